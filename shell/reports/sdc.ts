import { type Clock, mastersFirst, UNCLOCKED } from "../../src/constraints/clock.ts";
import type { Derate, Disabled, PathPoints, PathRule } from "../../src/constraints/rules.ts";
import { FALL, type LibCell, MAX, MODES } from "../../src/library/library.ts";
import { unitName } from "../../src/library/units.ts";
import type { PinId } from "../../src/netlist/ids.ts";
import { resistanceUnit } from "../commands/boundary.ts";
import type { Context } from "../context.ts";
import { queryFor, scriptWord } from "./tcl-words.ts";

const MODE_FLAGS = ["-max", "-min"];
const CHECK_FLAGS = ["-setup", "-hold"];
const EDGE_FLAGS = ["-rise", "-fall"];
const SIDE_FLAGS = ["-late", "-early"];

type Word = string | false | undefined;

/**
 * Values indexed by two-way choices, the first choice highest, as few sets of flags: a choice on which they do not
 * depend needs none.
 */
function byFlags<T>(
  values: readonly (T | undefined)[],
  choices: readonly (readonly string[])[],
): [flags: string, value: T][] {
  if (choices.length === 0) return values[0] === undefined ? [] : [["", values[0]]];
  const half = values.length / 2;
  const halves = [values.slice(0, half), values.slice(half)];
  if (halves[0].every((value, at) => value === halves[1][at])) return byFlags(halves[0], choices.slice(1));
  return halves.flatMap((part, at) =>
    byFlags(part, choices.slice(1)).map(([flags, value]): [string, T] => [`${choices[0][at]} ${flags}`.trim(), value]),
  );
}

class SdcWriter {
  readonly lines: string[] = [];

  constructor(
    private readonly context: Context,
    private readonly digits: number | undefined,
  ) {}

  write(): void {
    const { constraints } = this.context.linked;
    const { time, capacitance } = this.context.units;
    const { rules, clocks } = constraints;
    this.say("set_units -time", unitName(time, "s"), "-capacitance", unitName(capacitance, "F"));
    for (const clock of mastersFirst(clocks)) this.clock(clock);
    for (const { from, fromEdge, to, toEdge, mode, margin } of rules.uncertainties) {
      const between = `${EDGE_FLAGS[fromEdge]}_from ${this.clocks([from])} ${EDGE_FLAGS[toEdge]}_to ${this.clocks([to])}`;
      if (clocks.includes(from) && clocks.includes(to))
        this.say("set_clock_uncertainty", CHECK_FLAGS[mode], between, this.time(margin));
    }
    for (const { name, kind, groups } of rules.clockGroups) {
      this.say(
        "set_clock_groups",
        name !== undefined && `-name ${scriptWord(name)}`,
        `-${kind}`,
        ...groups.map((group) => `-group ${this.clocks(group)}`),
      );
    }
    for (const mode of MODES)
      if (rules.gatingMargin[mode])
        this.say("set_clock_gating_check", CHECK_FLAGS[mode], this.time(rules.gatingMargin[mode]));
    this.boundary();
    for (const rule of rules.paths) this.pathRule(rule);
    for (const derate of rules.derates) this.derate(derate);
    for (const disabled of rules.disabled) this.disabled(disabled);
    for (const { kind, port, clock, value } of rules.limits) {
      const owner = clock ? this.clocks([clock]) : port === undefined ? "[current_design]" : this.pins([port]);
      this.say(`set_max_${kind}`, this.number(value / { transition: time, capacitance, fanout: 1 }[kind]), owner);
    }
    this.wireLoads();
  }

  private say(...words: Word[]): void {
    this.lines.push(words.filter(Boolean).join(" "));
  }

  private number(value: number): string {
    return this.digits === undefined ? String(Number(value.toPrecision(12))) : value.toFixed(this.digits);
  }

  private time(seconds: number): string {
    return this.number(seconds / this.context.units.time);
  }

  private wireLoads(): void {
    const { wireLoadModels } = this.context.linked.parasitics;
    if (wireLoadModels.some(Boolean)) this.say("set_wire_load_mode top");
    for (const [flags, { name, library }] of byFlags(wireLoadModels, [MODE_FLAGS]))
      this.say("set_wire_load_model", flags, "-name", scriptWord(name), "-library", scriptWord(library.name));
  }

  private clocks(clocks: Iterable<Clock>): string {
    const { constraints } = this.context.linked;
    return queryFor(
      "get_clocks",
      [...clocks].filter((clock) => constraints.clocks.includes(clock)).map(({ name }) => name),
    );
  }

  private pins(pins: Iterable<PinId>, clocks: ReadonlySet<Clock> = new Set()): string {
    const { design } = this.context.linked;
    const part = (command: string, ports: boolean): Word => {
      const names = [...pins].filter((pin) => design.isPort(pin) === ports).map((pin) => design.pinName(pin));
      return names.length > 0 && queryFor(command, names);
    };
    const parts = [clocks.size > 0 && this.clocks(clocks), part("get_ports", true), part("get_pins", false)].filter(
      Boolean,
    );
    return parts.length === 1 ? String(parts[0]) : `[concat ${parts.join(" ")}]`;
  }

  private cell(instance: number | undefined, cell: LibCell | undefined): Word {
    if (cell) return queryFor("get_lib_cells", [`${cell.library.name}/${cell.name}`]);
    return instance !== undefined && queryFor("get_cells", [this.context.linked.design.instanceName(instance)]);
  }

  private clock(clock: Clock): void {
    const { name, sources, generation } = clock;
    const shares = this.context.linked.constraints.clocks.some(
      (other) => other !== clock && other.sources.some((pin) => sources.includes(pin)),
    );
    const common = [`-name ${scriptWord(name)}`, shares && "-add"];
    const times = (values: readonly number[]): string => `{${values.map((value) => this.time(value)).join(" ")}}`;
    if (generation) {
      const { master, source, divideBy, multiplyBy, dutyCycle, edges, edgeShift, invert, combinational } = generation;
      const rate = edges
        ? `-edges {${edges.join(" ")}}`
        : multiplyBy
          ? `-multiply_by ${multiplyBy}`
          : `-divide_by ${divideBy}`;
      const shape = [
        edgeShift && `-edge_shift ${times(edgeShift)}`,
        dutyCycle !== undefined && `-duty_cycle ${this.number(dutyCycle * 100)}`,
      ];
      const origin = `-source ${this.pins([source])} -master_clock ${this.clocks([master])}`;
      this.say(
        "create_generated_clock",
        ...common,
        origin,
        rate,
        ...shape,
        invert && "-invert",
        combinational && "-combinational",
        this.pins(sources),
      );
    } else
      this.say(
        "create_clock",
        ...common,
        "-period",
        this.time(clock.period),
        "-waveform",
        times(clock.waveform),
        sources.length > 0 && this.pins(sources),
      );
    const setting = (command: string, values: readonly (number | undefined)[], choices: readonly string[][]): void => {
      for (const [flags, value] of byFlags(values, choices))
        this.say(command, flags, this.time(value), this.clocks([clock]));
    };
    const unlessZero = (values: readonly number[]): (number | undefined)[] => values.map((value) => value || undefined);
    setting("set_clock_latency", unlessZero(clock.networkLatency), [MODE_FLAGS, EDGE_FLAGS]);
    setting("set_clock_latency -source", clock.sourceLatency, [MODE_FLAGS, EDGE_FLAGS, SIDE_FLAGS]);
    setting("set_clock_transition", unlessZero(clock.slew), [MODE_FLAGS, EDGE_FLAGS]);
    setting("set_clock_uncertainty", unlessZero(clock.uncertainty), [CHECK_FLAGS]);
    for (const mode of MODES) setting(`set_clock_gating_check ${CHECK_FLAGS[mode]}`, [clock.gatingMargin[mode]], []);
    if (clock.propagated) this.say("set_propagated_clock", this.clocks([clock]));
  }

  private boundary(): void {
    const { linked, units } = this.context;
    const { constraints, design } = linked;
    const quad = [MODE_FLAGS, EDGE_FLAGS];
    for (const [side, delays] of Object.entries(constraints.portDelays)) {
      for (const [port, entries] of delays) {
        for (const { clock, edge, delay } of entries) {
          const from = clock !== UNCLOCKED && `-clock ${this.clocks([clock])}${edge === FALL ? " -clock_fall" : ""}`;
          for (const [flags, value] of byFlags(delay, quad))
            this.say(`set_${side}_delay`, this.time(value), from, flags, "-add_delay", this.pins([port]));
        }
      }
    }
    const settings = [
      ["inputSlew", "set_input_transition", units.time],
      ["driveResistance", "set_drive", resistanceUnit(this.context)],
      ["portPinLoad", "set_load -pin_load", units.capacitance],
      ["portWireLoad", "set_load -wire_load", units.capacitance],
      ["netLoad", "set_load", units.capacitance],
    ] as const;
    for (const [kind, command, unit] of settings) {
      for (const [id, values] of constraints.quads[kind]) {
        const owner = kind === "netLoad" ? queryFor("get_nets", [design.netName(id)]) : this.pins([id]);
        for (const [flags, value] of byFlags(values, quad)) this.say(command, flags, this.number(value / unit), owner);
      }
    }
    for (const [port, drivers] of constraints.drivingCells) {
      for (const [flags, { cell, from, to, inputSlew }] of byFlags(drivers, quad)) {
        const names = { library: cell.library, lib_cell: cell, pin: cell.pins[to], from_pin: cell.pins[from] };
        const slews = `-input_transition_rise ${this.time(inputSlew[0])} -input_transition_fall ${this.time(inputSlew[1])}`;
        this.say(
          "set_driving_cell",
          flags,
          ...Object.entries(names).map(([option, { name }]) => `-${option} ${scriptWord(name)}`),
          slews,
          this.pins([port]),
        );
      }
    }
    for (const [pin, value] of constraints.caseValues) this.say("set_case_analysis", String(value), this.pins([pin]));
  }

  private pathRule({ from, through, to, endTransition, mode, effect }: PathRule): void {
    const points = (side: string, at: PathPoints | undefined): Word =>
      at &&
      `${at.transition === undefined ? "-" : `${EDGE_FLAGS[at.transition]}_`}${side} ${this.pins(at.pins, at.clocks)}`;
    const route = [
      endTransition !== undefined && EDGE_FLAGS[endTransition],
      points("from", from),
      ...through.map((at) => points("through", at)),
      points("to", to),
    ];
    if (effect.kind === "false") this.say("set_false_path", CHECK_FLAGS[mode], ...route);
    if (effect.kind === "group" && mode === MAX) this.say("group_path -name", scriptWord(effect.name), ...route);
    if (effect.kind === "cycles")
      this.say(
        "set_multicycle_path",
        String(effect.cycles),
        CHECK_FLAGS[mode],
        effect.of === "launch" ? "-start" : "-end",
        ...route,
      );
    if (effect.kind === "delay") {
      this.say(
        mode === MAX ? "set_max_delay" : "set_min_delay",
        this.time(effect.delay),
        effect.ignoresLatency && "-ignore_clock_latency",
        ...route,
      );
    }
  }

  private derate({ instance, cell, net, kind, onClock, quad, factor }: Derate): void {
    const owner =
      net === undefined ? this.cell(instance, cell) : queryFor("get_nets", [this.context.linked.design.netName(net)]);
    this.say(
      "set_timing_derate",
      `-${kind}`,
      onClock ? "-clock" : "-data",
      SIDE_FLAGS[quad >> 1],
      EDGE_FLAGS[quad & 1],
      String(factor),
      owner,
    );
  }

  private disabled({ pin, instance, cell, from, to }: Disabled): void {
    const ends = [from !== undefined && `-from ${scriptWord(from)}`, to !== undefined && `-to ${scriptWord(to)}`];
    this.say("set_disable_timing", ...ends, pin === undefined ? this.cell(instance, cell) : this.pins([pin]));
  }
}

export function sdcText(context: Context, digits: number | undefined): string {
  const writer = new SdcWriter(context, digits);
  writer.write();
  return `${writer.lines.join("\n")}\n`;
}
