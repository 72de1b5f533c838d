import type { LibertyGroup } from "../formats/liberty/group.ts";
import { LIMITS } from "../formats/limits.ts";
import { readExpression } from "./expression.ts";
import { senseOf } from "./function-sense.ts";
import * as model from "./library.ts";
import { CHECK_AXES, DELAY_AXES, type TableReader } from "./read-table.ts";
import type { Table } from "./table.ts";

const { FALL, FROM_FALL, FROM_RISE, MAX, MIN, NEGATIVE_UNATE, NON_UNATE, POSITIVE_UNATE, RISE, TO_FALL, TO_RISE } =
  model;

const SENSES = new Map([
  ["positive_unate", POSITIVE_UNATE],
  ["negative_unate", NEGATIVE_UNATE],
  ["non_unate", NON_UNATE],
]);

/** Each delay `timing_type`, and the transitions it is limited to. */
const ARC_TYPES = new Map<string, readonly [model.ArcKind, model.Sense]>([
  ["combinational", ["combinational", NON_UNATE]],
  ["combinational_rise", ["combinational", TO_RISE]],
  ["combinational_fall", ["combinational", TO_FALL]],
  ["three_state_enable", ["three-state", NON_UNATE]],
  ["three_state_enable_rise", ["three-state", TO_RISE]],
  ["three_state_enable_fall", ["three-state", TO_FALL]],
  ["three_state_disable", ["three-state", NON_UNATE]],
  ["three_state_disable_rise", ["three-state", TO_RISE]],
  ["three_state_disable_fall", ["three-state", TO_FALL]],
  ["rising_edge", ["launch", FROM_RISE]],
  ["falling_edge", ["launch", FROM_FALL]],
]);

const CHECK_TYPE = /^(?:non_seq_)?(setup|hold|recovery|removal)_(rising|falling)$/;
/** No bearing on setup or hold slack: paths do not run through set and clear, which get recovery and removal checks. */
const OTHER_TYPE = /^(preset|clear|min_pulse_width|minimum_period|(max|min)_clock_tree_path|skew_\w+|nochange_\w+)$/;

/** Reads the `timing` groups of one cell into its pins. */
export class TimingReader {
  /** Set when the cell has timing that we cannot model. */
  untimable: string | undefined;
  private arcCount = 0;
  /** Of the pin being read. */
  private readonly arcSets = new Map<string, model.ArcSet>();

  constructor(
    private readonly tables: TableReader,
    private readonly pins: readonly model.LibPin[],
    private readonly isLatchData: (from: model.LibPin, to: model.LibPin) => boolean,
    private readonly isInternal: (name: string) => boolean,
  ) {}

  read(pin: model.LibPin): void {
    this.arcSets.clear();
    for (const timing of pin.source.children("timing")) this.readGroup(timing, pin);
    pin.arcSets.sort((a, b) => a.from - b.from || (a.kind < b.kind ? -1 : 1));
  }

  private readGroup(timing: LibertyGroup, pin: model.LibPin): void {
    const type = timing.text("timing_type") ?? "combinational";
    const arcType = ARC_TYPES.get(type);
    const check = CHECK_TYPE.exec(type);
    if (arcType) this.readArc(timing, pin, ...arcType);
    else if (check) this.readCheck(timing, pin, check[1] as model.TimingCheck["role"], check[2] === "rising");
    else if (!OTHER_TYPE.test(type)) timing.fail(`unknown timing_type ${type}`, "timing_type");
  }

  private relatedPins(timing: LibertyGroup, pin: model.LibPin): readonly number[] {
    const related = pin.relatedPins?.(timing) ?? [];
    const names = [...timing.list("related_pin"), ...timing.list("related_bus_pins")];
    const internal = names.find(this.isInternal);
    if (internal) this.untimable = `it has timing from the internal pin ${internal}`;
    // With no table, or on a tie cell, such a group describes no path.
    const isIdle = timing.groups.length === 0 || pin.function?.op === "constant";
    if (names.length === 0 && !isIdle) this.untimable = `a timing group of its pin ${pin.name} has no related_pin`;
    this.arcCount += related.length;
    if (this.arcCount > LIMITS.cellArcs) timing.fail(`this cell has more than ${LIMITS.cellArcs} timing arcs`);
    return related;
  }

  private readTables(timing: LibertyGroup, types: readonly string[], axes: typeof DELAY_AXES): (Table | undefined)[] {
    return types.map((type) => {
      const group = timing.child(type);
      const table = group && this.tables.read(group, axes);
      if (typeof table !== "string") return table;
      this.untimable = `its ${type} table depends on ${table}`;
      return undefined;
    });
  }

  private sense(timing: LibertyGroup, pin: model.LibPin, from: number, kind: model.ArcKind): model.Sense {
    if (kind === "launch") return NON_UNATE;
    const text = timing.text("timing_sense");
    if (text === undefined) {
      const inferred = kind === "combinational" && pin.function && senseOf(pin.function, this.pins[from].name);
      return inferred || NON_UNATE;
    }
    const sense = SENSES.get(text) ?? timing.fail(`unknown timing_sense ${text}`, "timing_sense");
    // On an enable pin, the sense names the edge that acts; the output may then go either way.
    if (kind === "three-state" && sense !== NON_UNATE) return sense === POSITIVE_UNATE ? FROM_RISE : FROM_FALL;
    return sense;
  }

  private readArc(timing: LibertyGroup, pin: model.LibPin, kind: model.ArcKind, limit: model.Sense): void {
    const delay = this.readTables(timing, ["cell_rise", "cell_fall"], DELAY_AXES);
    const slew = this.readTables(timing, ["rise_transition", "fall_transition"], DELAY_AXES);
    const tabulated = (delay[RISE] ? TO_RISE : 0) | (delay[FALL] ? TO_FALL : 0);
    const when = readExpression(timing, "when");
    for (const from of this.relatedPins(timing, pin)) {
      if (tabulated === 0) this.untimable ??= `its arc to ${pin.name} has no cell_rise or cell_fall table`;
      const sense = this.sense(timing, pin, from, kind) & limit & tabulated;
      const role = kind === "combinational" && this.isLatchData(this.pins[from], pin) ? "latch-data" : kind;
      let set = this.arcSets.get(role + from);
      if (!set) {
        set = { from, kind: role, sense: 0, arcs: [] };
        pin.arcSets.push(set);
        this.arcSets.set(role + from, set);
      }
      set.sense |= sense;
      set.arcs.push({ sense, when, delay, slew });
    }
  }

  private readCheck(timing: LibertyGroup, pin: model.LibPin, role: model.TimingCheck["role"], rising: boolean): void {
    const margin = this.readTables(timing, ["rise_constraint", "fall_constraint"], CHECK_AXES);
    const mode = role === "setup" || role === "recovery" ? MAX : MIN;
    const when = readExpression(timing, "when");
    for (const clockPin of this.relatedPins(timing, pin)) {
      pin.checks.push({ role, mode, clockPin, clockTransition: rising ? RISE : FALL, when, margin });
    }
  }
}
