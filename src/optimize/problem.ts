import { type LibCell, MAX } from "../library/library.ts";
import type { LibrarySet } from "../library/library-set.ts";
import { type InstanceId, NONE } from "../netlist/ids.ts";
import type { Analysis } from "../timing/analysis.ts";
import type { Linked } from "../workspace.ts";
import { Guards } from "./guards.ts";

/** A variant for each free cell. */
export type Choices = Uint8Array;

export interface Goal {
  /** Seconds of setup slack to keep. */
  readonly margin: number;
  /** The share of all cells that may be at the fastest threshold. */
  readonly mostFast: number;
  readonly clockTrees: boolean;
  readonly thresholds: readonly string[];
  readonly wattsAs: (instance: InstanceId, cell: LibCell) => number;
  /** Gives an instance more choices than its thresholds. It must keep those, with the fastest last. */
  readonly widen?: (instance: InstanceId, variants: readonly LibCell[]) => readonly LibCell[];
}

export interface Subject {
  readonly libraries: LibrarySet;
  readonly linked: Linked;
  readonly corners: readonly Linked[];
  readonly poll: () => void;
}

/** An instance that may change. Its variants are in threshold order: slowest first, fastest last. */
export interface FreeCell {
  readonly instance: InstanceId;
  readonly variants: readonly LibCell[];
  readonly watts: readonly number[];
}

/**
 * Threshold assignment on the real timer, which every method shares. Methods change the design through `choose`,
 * and it goes back to how it was when they end.
 */
export class Problem {
  readonly cells: readonly FreeCell[];
  /** Each instance's index in `cells`, or `NONE`. */
  readonly indexOf: Int32Array;
  /** Watts of the instances that cannot change. */
  readonly fixedWatts: number;
  /** What the design has now. Only `choose` writes it. */
  readonly choices: Choices;
  /** Rises with every change of them. */
  version = 0;
  readonly start: Choices;
  readonly fastest: Choices;
  /** All-fastest, or the start if that is faster. It meets every target. */
  readonly reference: Choices;
  /** For each corner, the setup slack that each endpoint must keep: the margin, or the reference's if that is less. */
  targets: readonly Float64Array[];
  /** The reference's worst slack, or the margin if that is less. */
  readonly reachableSlack: number;
  readonly startMeetsTargets: boolean;
  /** What must not be broken on the way: hold, slew, capacitance and the cap on fast cells. */
  readonly guards: Guards;
  /** Called during long work; it may throw to stop it. A search puts its own here, so that it keeps its best. */
  poll: () => void;

  constructor(
    readonly subject: Subject,
    readonly goal: Goal,
    private readonly swap: (instance: InstanceId, to: LibCell) => void,
  ) {
    const { design } = subject.linked;
    const cells: FreeCell[] = [];
    this.poll = subject.poll;
    this.indexOf = new Int32Array(design.instanceCount).fill(NONE);
    this.fixedWatts = 0;
    const variantsOf = variantLister(subject, goal);
    for (const instance of design.instances()) {
      const variants = goal.widen?.(instance, variantsOf(instance)) ?? variantsOf(instance);
      const watts = variants.map((cell) => goal.wattsAs(instance, cell));
      if (variants.length > 1) this.indexOf[instance] = cells.push({ instance, variants, watts }) - 1;
      else this.fixedWatts += watts[0];
    }
    this.cells = cells;
    this.start = Uint8Array.from(cells, ({ instance, variants }) => variants.indexOf(design.cellOf(instance)));
    this.fastest = Uint8Array.from(cells, ({ variants }) => variants.length - 1);
    this.choices = this.start.slice();
    this.guards = new Guards(this);

    const [atStart, atFastest] = [this.start, this.fastest].map((choices) => {
      this.adopt(choices);
      const targets = this.timed().map((one) => one.endpointSlacks().map((slack) => Math.min(slack, goal.margin)));
      return { choices, targets, worst: Math.min(goal.margin, this.worstSlack()) };
    });
    ({
      choices: this.reference,
      targets: this.targets,
      worst: this.reachableSlack,
    } = atStart.worst > atFastest.worst ? atStart : atFastest);
    this.startMeetsTargets = atStart.targets.every((slacks, corner) =>
      slacks.every((slack, at) => slack >= this.targets[corner][at]),
    );
    this.adopt(this.start);
  }

  /** One for each corner. Ask again after a change, as a swap to a cell with other arcs replaces them. */
  get setup(): Analysis[] {
    return this.subject.corners.map(({ timer }) => timer.analysis(MAX));
  }

  choose(cell: number, variant: number): void {
    if (this.choices[cell] === variant) return;
    this.swap(this.cells[cell].instance, this.cells[cell].variants[variant]);
    this.choices[cell] = variant;
    this.version++;
  }

  adopt(choices: Choices): void {
    for (let cell = 0; cell < choices.length; cell++) this.choose(cell, choices[cell]);
  }

  /** Of the whole design. */
  watts(choices = this.choices): number {
    return this.cells.reduce((sum, { watts }, cell) => sum + watts[choices[cell]], this.fixedWatts);
  }

  worstSlack(): number {
    return Math.min(...this.timed().map((analysis) => analysis.worstSlack()));
  }

  /** Seconds by which the worst endpoint misses its target; zero if none does. */
  shortfall(byCorner = this.targets): number {
    let worst = 0;
    this.timed().forEach((analysis, corner) => {
      const [slacks, targets] = [analysis.endpointSlacks(), byCorner[corner]];
      for (let at = 0; at < slacks.length; at++) if (targets[at] - slacks[at] > worst) worst = targets[at] - slacks[at];
    });
    return worst;
  }

  /** Runs `work` with no target above the margin less `seconds`. */
  conceding(seconds: number, work: () => void): void {
    const { targets, goal } = this;
    this.targets = targets.map((slacks) => slacks.map((slack) => Math.min(slack, goal.margin - seconds)));
    try {
      work();
    } finally {
      this.targets = targets;
    }
  }

  meetsTargets(): boolean {
    return this.shortfall() === 0;
  }

  private timed(): Analysis[] {
    return this.setup.map((analysis) => analysis.propagate(this.poll));
  }
}

/** An instance may keep a `dont_use` cell that it has, but is never given one. */
export function variantLister(
  { libraries, linked }: Subject,
  goal: Pick<Goal, "clockTrees" | "thresholds">,
): (instance: InstanceId) => readonly LibCell[] {
  const known = new Map<LibCell, LibCell[]>();
  return (instance) => {
    const present = linked.design.cellOf(instance);
    const family = libraries.thresholds.familyOf(present);
    const isProtected =
      linked.editor.isDontTouch(instance) || (!goal.clockTrees && linked.timer.carriesClock(instance));
    if (!family || isProtected) return [present];
    if (!known.has(present)) {
      const usable = ([vt, cell]: [string, LibCell]): boolean =>
        cell === present || (goal.thresholds.includes(vt) && !libraries.isDontUse(cell) && !cell.untimable);
      known.set(
        present,
        [...family].filter(usable).map(([, cell]) => cell),
      );
    }
    return known.get(present) as LibCell[];
  };
}
