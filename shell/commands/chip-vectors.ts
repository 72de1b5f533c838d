import { InputError } from "../../src/errors.ts";
import { writeTextAtomically } from "../../src/formats/files.ts";
import { READING, readMeasurements } from "../../src/formats/measurements.ts";
import type { PlacedVector } from "../../src/power/many-vectors.ts";
import type { Bits } from "../../src/standby/circuit.ts";
import { ASSUMED_CHIP_SIGMA, ChipModel } from "../../src/variation/chip-model.ts";
import { studyChips } from "../../src/variation/chip-study.ts";
import { findChipVector, simulateReadings } from "../../src/variation/measured-chip.ts";
import type { Context } from "../context.ts";
import { type Arguments, action, flag, optional, required } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { choice, file, integer, number } from "../declare/value-types.ts";
import { chipStudyReport, chipVectorReport, vectorTable } from "../reports/chip-vectors.ts";
import { tableCsv } from "../reports/table.ts";
import { atCorner, oneCorner } from "./corners.ts";
import { vectorsIn, vectorsOn } from "./vectors.ts";

const CHIPS = 100;
const READINGS = 1000;
/** The paper's, which would cover all the vectors of a design with few inputs. */
const DISTANCE = 5;
/** A fit that leaves more than this share of one factor's error has learnt next to nothing. */
const WEAK_FIT = 0.95;

const SHARED = {
  registers: flag("A vector sets the registers too, as a scan chain could."),
  model: optional(choice("library", "device"), "Where each state's nominal leakage comes from; Liberty by default."),
  corner: oneCorner,
  seed: optional(integer(0, 2 ** 31 - 1), "Seeds whatever is random; 1 by default."),
};

const sigmaOption = optional(
  number("SIGMA", 0, 3),
  `Of the logarithm of each cell's scale factor; ${ASSUMED_CHIP_SIGMA} is assumed by default.`,
);

function chipModel({ registers, model, corner }: Arguments<typeof SHARED>, context: Context): ChipModel {
  return new ChipModel(atCorner(context, corner), { model }, registers, context.workspace.poll);
}

function ticker({ host, workspace }: Context): (doing: string, done: number) => void {
  return (doing, done) => {
    workspace.poll();
    host.progress(doing, done);
  };
}

function bitsOf(model: ChipModel, vectors: Iterable<PlacedVector>): Bits[] {
  return Array.from(vectors, ({ vector, where }) => {
    try {
      return model.bitsOf(vector);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, where) : error;
    }
  });
}

export const reportChipVectors = report(
  {
    name: "report_chip_vectors",
    summary: "Samples chips, chooses representative sleep vectors, and shows what a vector for each chip would gain.",
    example: "report_chip_vectors -chips 10",
    options: {
      chips: optional(
        integer(1, 2000),
        `Chips to choose the representatives on, and as many to try them on; ${CHIPS} by default.`,
      ),
      sigma: sigmaOption,
      distance: optional(
        integer(0),
        `Bits by which a chip's vector may differ from its representative; by default ${DISTANCE}, or a quarter of the inputs if that is less.`,
      ),
      ...SHARED,
    },
    csv: true,
  },
  (args, context) => {
    const model = chipModel(args, context);
    const { chips = CHIPS, sigma = ASSUMED_CHIP_SIGMA, seed = 1 } = args;
    const distance = args.distance ?? Math.min(DISTANCE, model.circuit.freeCount >> 2);
    const study = studyChips(model, { chips, sigma, distance, seed, tick: ticker(context) });
    return chipStudyReport(model, study, { sigma, isSigmaAssumed: args.sigma === undefined, distance });
  },
);

export const writeChipMeasurements = action(
  {
    name: "write_chip_measurements",
    summary: "Writes a simulated chip's leakage under random vectors, in the form that find_chip_vector reads.",
    example: "write_chip_measurements -readings 100 -noise 0.1 chip.txt",
    options: {
      readings: optional(integer(1, 100_000), `How many vectors; ${READINGS} by default.`),
      noise: optional(number("PERCENT", 0, 100), "The standard deviation of each reading's error; none by default."),
      sigma: sigmaOption,
      ...SHARED,
    },
    operands: { file: required(file, "A CSV file.") },
  },
  (args, context) => {
    const model = chipModel(args, context);
    const { readings: count = READINGS, noise = 0, sigma = ASSUMED_CHIP_SIGMA, seed = 1 } = args;
    const tick = ticker(context);
    const { readings } = simulateReadings(model, { count, sigma, noise: noise / 100, seed }, (done) =>
      tick("Simulating readings", done / count),
    );
    const { columns, rows } = vectorTable(
      model,
      readings.map(({ bits }) => bits),
    );
    const table = {
      columns: [...columns, { key: READING, heading: READING }],
      rows: rows.map((row, at) => ({ ...row, [READING]: readings[at].watts })),
    };
    writeTextAtomically(args.file, tableCsv(table));
  },
);

export const findChipVectorCommand = report(
  {
    name: "find_chip_vector",
    summary: "Recovers one chip's scale factors from measurements of its leakage, and finds its own sleep vector.",
    example: "set chip chip.txt; write_chip_measurements -readings 100 $chip; find_chip_vector $chip",
    options: {
      representatives: optional(
        file,
        "In place of a full search, make one round of flips from each of these vectors, as report_chip_vectors -format csv writes them.",
      ),
      ...SHARED,
    },
    operands: { file: required(file, `CSV with a column for each input, and one named ${READING}, in watts.`) },
    csv: true,
  },
  (args, context) => {
    const model = chipModel(args, context);
    const measurements = readMeasurements(args.file);
    const readings = bitsOf(model, vectorsOn(measurements, context)).map((bits, at) => ({
      bits,
      watts: measurements[at].watts,
    }));
    const representatives =
      args.representatives === undefined ? undefined : bitsOf(model, vectorsIn(args.representatives, context));
    const found = findChipVector(model, readings, { seed: args.seed ?? 1, representatives, tick: ticker(context) });
    if (found.fit.error > WEAK_FIT * found.fit.uniformError) {
      context.notify(
        "warning",
        "the readings say next to nothing about single cells. Take more, or more precise ones.",
      );
    }
    return chipVectorReport(model, found, readings.length);
  },
);
