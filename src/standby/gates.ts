import { type LibCell, perCell } from "../library/library.ts";
import { inputPins, movedState, reordered, reorderingOf, symmetriesOf } from "../library/pin-orders.ts";
import type { StateProbabilities } from "../logic/state-probabilities.ts";
import type { InstanceId } from "../netlist/ids.ts";
import { wireOf } from "../netlist/wires.ts";
import { isOverdue } from "../optimize/method.ts";
import { type Goal, Problem, type Subject, variantLister } from "../optimize/problem.ts";
import { solve } from "../optimize/solve.ts";
import type { StateTable } from "../power/state-tables.ts";
import { type Measure, partOf, tableOf } from "./find-vector.ts";
import { descendFromBoth } from "./gate-tree.ts";
import type { Effort } from "./hunt.ts";
import { isRewirable } from "./rewirable.ts";

/** A problem's choices are bytes. */
const MOST_OPTIONS = 255;
/** A pin order must save this share of its cell's leakage. Less is the rounding of a library's values. */
const LEAST_SAVING = 1e-4;
/** Up to this many, options are tried on the real timer too: a linear model of so few cells is coarse. */
const MOST_CELLS_TO_DESCEND = 2000;

export interface GateRules {
  /** Those that a cell may move to. */
  readonly thresholds: readonly string[];
  /** Seconds of setup slack to keep. */
  readonly margin: number;
}

/** What each instance is to become: a variant of its cell, perhaps a stand-in for one with its pins reordered. */
export interface Assignment {
  readonly cells: readonly LibCell[];
  readonly watts: number;
}

/** Watts for an instance as one of its options. */
export type Weigh = (instance: InstanceId, option: LibCell) => number;

/** Which of a variant's pin orders are worth timing: some of `others`, which leaves out its present one. */
export type Shortlist = (instance: InstanceId, variant: LibCell, others: readonly LibCell[]) => readonly LibCell[];

/** The choice of a variant and a pin order for every instance. It holds until the design is edited. */
export class Gates {
  /** An option's watts in each state of the instance as it is wired now. */
  readonly table: StateTable;
  /** Whether some shortlist has been too long to keep whole. */
  hasDroppedOrders = false;
  private readonly variantsOf: (instance: InstanceId) => readonly LibCell[];
  private readonly mayReorder: Uint8Array;
  private readonly ordersOf = perCell((cell) => symmetriesOf(cell).map((order) => reordered(cell, order)));
  private readonly leastOverOrders = perCell((cell) => least([cell, ...this.ordersOf(cell)].map(this.table)));

  constructor(
    readonly subject: Subject,
    measure: Measure,
    readonly rules: GateRules,
  ) {
    const plain = tableOf(measure);
    this.table = perCell((option) => {
      const { cell, order } = reorderingOf(option) ?? { cell: option };
      const watts = plain(subject.libraries.atCorner(cell, measure.linked.corner));
      return order ? watts.map((_, state) => watts[movedState(state, order)]) : watts;
    });
    this.variantsOf = variantLister(subject, { ...rules, clockTrees: false });
    const { design } = subject.linked;
    this.mayReorder = new Uint8Array(design.instanceCount).map((_, instance) =>
      Number(symmetriesOf(design.cellOf(instance)).length > 0 && isRewirable(subject, instance)),
    );
  }

  get hasChoices(): boolean {
    return this.mayReorder.some((may, instance) => may || this.variantsOf(instance).length > 1);
  }

  /** An instance's watts in each state if timing were no object. */
  optimistic(instance: InstanceId): Float64Array {
    return least(this.variantsOf(instance).map(this.inBestOrder(instance)));
  }

  /** The same for its fastest variant alone. */
  atFastest(instance: InstanceId): Float64Array {
    return this.inBestOrder(instance)(this.variantsOf(instance).at(-1) as LibCell);
  }

  private inBestOrder(instance: InstanceId): StateTable {
    return this.mayReorder[instance] ? this.leastOverOrders : this.table;
  }

  weighing({ first, weights }: Pick<StateProbabilities, "first" | "weights">): Weigh {
    return (instance, option) =>
      this.table(option).reduce((sum, watts, state) => sum + watts * weights[first[instance] + state], 0);
  }

  /** Keeps the `count` orders that save most. */
  leastLeaky(weigh: Weigh, count: number): Shortlist {
    return (instance, variant, others) =>
      others
        .map((option) => ({ option, watts: weigh(instance, option) }))
        .filter(({ watts }) => watts < weigh(instance, variant) * (1 - LEAST_SAVING))
        .sort((a, b) => a.watts - b.watts)
        .slice(0, count)
        .map(({ option }) => option);
  }

  /** Lets `work` try options on the real timer. The design is as it was afterwards. */
  explore<T>(weigh: Weigh, shortlist: Shortlist, work: (problem: Problem) => T): T {
    const widen: Goal["widen"] = (instance, variants) => {
      if (!this.mayReorder[instance]) return variants;
      const room = Math.floor(MOST_OPTIONS / variants.length) - 1;
      return variants.flatMap((variant) => {
        const orders = shortlist(instance, variant, this.ordersOf(variant));
        this.hasDroppedOrders ||= orders.length > room;
        return [...orders.slice(0, room), variant];
      });
    };
    const goal = { ...this.rules, mostFast: 1, clockTrees: false, wattsAs: weigh, widen };
    return this.subject.linked.editor.explore((swap) => work(new Problem(this.subject, goal, swap)));
  }

  /** What the design is at this point of `explore`. */
  present(): LibCell[] {
    const { design } = this.subject.linked;
    return Array.from(design.instanceCell, (cell) => design.cells[cell]);
  }

  /** The least leakage found that keeps timing. */
  assign(weigh: Weigh, shortlist: Shortlist, effort: Effort): Assignment {
    return this.explore(weigh, shortlist, (problem) => {
      problem.adopt(Uint8Array.from(problem.cells, ({ watts }) => watts.lastIndexOf(Math.min(...watts))));
      if (!problem.meetsTargets() || !problem.guards.hold()) {
        problem.adopt(problem.start);
        const descends = problem.cells.length <= MOST_CELLS_TO_DESCEND;
        const { seed, deadline, tick } = partOf(effort, descends ? 0.8 : 1, [0, 1]);
        const { stop } = solve(problem, { method: "lagrangian", seed, deadline, watch: ({ done }) => tick(done) });
        if (stop) throw stop.reason;
        const isOver = (): boolean => {
          tick(1);
          return isOverdue(effort);
        };
        if (descends) descendFromBoth(problem, isOver);
      }
      return { cells: this.present(), watts: problem.watts() };
    });
  }

  /** Edits the design, as one step for undo. */
  apply(cells: readonly LibCell[]): { swapped: number; reordered: number } {
    const { design, editor } = this.subject.linked;
    const counts = { swapped: 0, reordered: 0 };
    editor.group(() => {
      cells.forEach((option, instance) => {
        const { cell, order } = reorderingOf(option) ?? { cell: option };
        if (cell !== design.cellOf(instance)) counts.swapped++;
        editor.replaceCell(instance, cell);
        if (!order) return;
        counts.reordered++;
        const pins = inputPins(cell).map(({ index }) => design.firstPin[instance] + index);
        const moves = pins.flatMap((pin, at) =>
          order[at] === at ? [] : { from: pin, to: pins[order[at]], wire: wireOf(design, pin) },
        );
        for (const { from, wire } of moves) editor.disconnect(from, wire);
        for (const { to, wire } of moves) editor.connect(to, wire);
      });
    });
    return counts;
  }
}

function least(tables: readonly Float64Array[]): Float64Array {
  return tables.reduce((lowest, table) => lowest.map((watts, state) => Math.min(watts, table[state])));
}
