import { didYouMean, InputError } from "../../src/errors.ts";
import { type DesignPopulation, populationOf } from "../../src/variation/design-yield.ts";
import { type SampledYield, sampleYield } from "../../src/variation/monte-carlo.ts";
import { ASSUMED_SIGMAS, PARAMETERS, type Parameter, type Sigma } from "../../src/variation/process.ts";
import type { GivenSensitivities } from "../../src/variation/sources.ts";
import { analyseYield, type YieldResult } from "../../src/variation/yield.ts";
import type { Context } from "../context.ts";
import { optional, type ValueType } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { choice, integer, listOf, number, quantity } from "../declare/value-types.ts";
import { PARAMETER_UNITS, yieldReport } from "../reports/yield.ts";
import { asList, asString } from "../tcl/index.ts";
import { atCorner, cornerName, oneCorner, timedCorners } from "./corners.ts";
import { vector } from "./vectors.ts";

/** Rao's limit, as a multiple of nominal leakage. */
const ASSUMED_LIMIT = 1.75;
/** In the units that are typed. At six sigma a length or a thickness must stay positive. */
const LARGEST_SIGMA = { length: 16, threshold: 100, oxide: 16 };
/** As local variance grows, rare cells come to set it, and a lognormal that matches it is nothing like the dies. */
const LOCAL_VARIANCE = { doubtful: 0.02, untrusted: 0.25 };

function sigma(parameter: Parameter): ValueType<Sigma> {
  return {
    label: "{GLOBAL LOCAL}",
    parse(value, context) {
      const both = listOf(number("SIGMA", 0, LARGEST_SIGMA[parameter])).parse(value, context);
      if (both.length !== 2) throw new InputError("it takes two sigmas: from die to die, and within a die");
      const [global, local] = both.map((one) => one * PARAMETER_UNITS[parameter].size);
      return { global, local };
    },
  };
}

const SENSITIVITY_NAMES = ["length", "curvature", "threshold", "oxide", "gate_share", "gate_oxide"];

const sensitivities: ValueType<GivenSensitivities> = {
  label: "{NAME VALUE ...}",
  parse(value, context) {
    const words = asList(value);
    if (words.length % 2 !== 0) throw new InputError("it takes pairs of a name and a value");
    const given = new Map<string, number>();
    for (let at = 0; at < words.length; at += 2) {
      const name = asString(words[at]);
      if (!SENSITIVITY_NAMES.includes(name)) {
        throw new InputError(
          `"${name}" is not one of ${SENSITIVITY_NAMES.join(", ")}.${didYouMean(name, SENSITIVITY_NAMES)}`,
        );
      }
      if (given.has(name)) throw new InputError(`${name} is given twice`);
      given.set(
        name,
        (name === "gate_share" ? number(name, 0, 1) : number(name, -Infinity)).parse(words[at + 1], context),
      );
    }
    if (!given.has("length") || !given.has("threshold")) throw new InputError("it needs length and threshold");
    if (given.has("gate_share") !== given.has("gate_oxide"))
      throw new InputError("gate_share and gate_oxide go together");
    const per = (name: string, parameter: Parameter, power = 1): number =>
      (given.get(name) ?? 0) / PARAMETER_UNITS[parameter].size ** power;
    return {
      subthreshold: {
        length: per("length", "length"),
        curvature: per("curvature", "length", 2),
        threshold: per("threshold", "threshold"),
        oxide: per("oxide", "oxide"),
      },
      gateShare: given.get("gate_share") ?? 0,
      gateOxide: per("gate_oxide", "oxide"),
    };
  },
};

function periodLimit(given: number | undefined, { clock, clockCount }: DesignPopulation): number {
  if (given !== undefined && clockCount > 1) {
    throw new InputError("-period cannot tell several clocks apart. Give each its period with create_clock.");
  }
  return given ?? clock.period;
}

function progressOf(doing: string, { host, workspace }: Context): (done: number, total: number) => void {
  return (done, total) => {
    workspace.poll();
    host.progress(`${doing}: ${done} of ${total}`, done / total);
  };
}

function checkClosedForm(
  { both, localVariance }: YieldResult,
  sampled: SampledYield | undefined,
  { notify }: Context,
): void {
  if (sampled) {
    const misses = Math.abs(sampled.both - both) > Math.max(0.01, 3 * sampled.standardError);
    if (misses) notify("warning", "the closed form misses the random dies' yield, which is the one to trust");
  } else if (localVariance > LOCAL_VARIANCE.untrusted) {
    throw new InputError("a few cells decide a die's leakage, so the closed form may be far off. Add -monte_carlo.");
  } else if (localVariance > LOCAL_VARIANCE.doubtful) {
    notify("warning", "local variation does not average out over these cells. Check with -monte_carlo.");
  }
}

export const reportYield = report(
  {
    name: "report_yield",
    summary: "Shows the share of dies that meet a period and a leakage limit, and the leakage of each speed bin.",
    example: "report_yield -period 540 -max_leakage 32000 -monte_carlo 200",
    options: {
      period: optional(quantity("time", 0), "The period that a die must meet; by default the clock's."),
      max_leakage: optional(
        quantity("power", 0),
        `The most that a die may leak; by default ${ASSUMED_LIMIT} times nominal.`,
      ),
      vector: optional(vector, "Leakage in this state, as for report_leakage; by default the mean over states."),
      model: optional(choice("library", "device"), "Where nominal leakage comes from; Liberty by default."),
      corner: oneCorner,
      length_sigma: optional(sigma("length"), "Of gate length, in percent: from die to die, and within a die."),
      threshold_sigma: optional(sigma("threshold"), "The same for threshold voltage, in millivolts."),
      oxide_sigma: optional(sigma("oxide"), "The same for oxide thickness, in percent."),
      sensitivities: optional(
        sensitivities,
        "Of ln(leakage), for all cells: length and oxide per percent, curvature per percent squared, threshold per millivolt; " +
          "gate_share, from 0 to 1, and that share's gate_oxide per percent. By default they come from the library or its model cards.",
      ),
      delay_sensitivity: optional(number("RATIO", 0.001), "Percent of period for each percent of gate length."),
      fit_corners: optional(
        { ...listOf(cornerName), label: "{FAST TYPICAL SLOW}" },
        "Fit the sensitivities to three corners, placed at -3, 0 and 3 sigma. They must share voltage and temperature.",
      ),
      monte_carlo: optional(integer(100, 10_000_000), "Check the result on this many random dies."),
      seed: optional(integer(0, 2 ** 31 - 1), "Seeds those dies; 1 by default."),
    },
    csv: true,
  },
  (args, context) => {
    const { fit_corners: names, monte_carlo: dies, seed = 1 } = args;
    if (names && (names.length !== 3 || new Set(names).size !== 3)) {
      throw new InputError("-fit_corners takes three different corners: fast, typical and slow");
    }
    const clash = names && (["corner", "sensitivities"] as const).find((name) => args[name] !== undefined);
    if (clash) throw new InputError(`-fit_corners and -${clash} cannot be used together`);
    if (args.seed !== undefined && !dies) throw new InputError("-seed needs -monte_carlo");
    timedCorners(context);
    const linked = atCorner(context, names?.[1] ?? args.corner);
    const [length, threshold, oxide] = PARAMETERS.map((name) => args[`${name}_sigma`] ?? ASSUMED_SIGMAS[name]);
    const population = populationOf(
      linked,
      {
        leakage: { vector: args.vector, model: args.model },
        sigmas: { length, threshold, oxide },
        given: args.sensitivities,
        delay: args.delay_sensitivity,
        corners: names && [atCorner(context, names[0]), atCorner(context, names[2])],
      },
      context.notify,
      progressOf("Sweeping the model cards", context),
    );
    const limits = {
      period: periodLimit(args.period, population),
      leakage: args.max_leakage ?? ASSUMED_LIMIT * population.nominal,
    };
    const result = analyseYield(population, limits, context.workspace.poll);
    const onDie = progressOf("Sampling dies", context);
    const sampled = dies ? sampleYield(population, limits, { dies, seed }, (done) => onDie(done, dies)) : undefined;
    checkClosedForm(result, sampled, context);
    const defaulted = [...PARAMETERS.map((name) => `${name}_sigma` as const), "max_leakage" as const];
    const assumed = defaulted.filter((name) => args[name] === undefined);
    return yieldReport({ name: linked.design.name, population, limits, result, sampled, assumed });
  },
);
