import { NONE } from "../../netlist/ids.ts";
import { isOverdue, type Search } from "../method.ts";
import type { Choices, Problem } from "../problem.ts";
import type { Circuit } from "./circuit.ts";
import { Dual } from "./dual.ts";

const STEPS_PER_ROUND = 20;
const STEPS_AT_ROOT = 200;
/** A try on the real timer, and a fit of the planes, each take about as long as this many steps. */
const STEPS_PER_TRY = 4;
/** Keeps cells apart by their leakage where the fractional assignment has made up its mind. */
const DOUBT = 0.01;
/** Leakages that differ by less than this share are equal but for rounding. */
const TIE = 1e-12;

/**
 * A depth-first search that splits the variants of one cell at a time. The dual rules out branches and single
 * options, and only the real timer and the guards accept an assignment. The problem's choices change on the way.
 */
export class BranchAndBound {
  /** The best legal assignment so far. */
  best: Choices | undefined;
  private readonly dual: Dual;
  /** Only what leaks less than this is of interest. */
  private cutoff: number;
  private work = 0;
  /** The share of the tree that is settled, as if all branches were of one size. */
  private settled = 0;

  constructor(
    private readonly problem: Problem,
    private readonly circuit: Circuit,
    private readonly search: Search,
    private readonly mostWork: number,
  ) {
    this.dual = new Dual(circuit);
    const most = problem.cells.reduce((sum, { watts }) => sum + Math.max(...watts), problem.fixedWatts);
    this.cutoff = most + Math.max(Math.abs(most), Number.MIN_VALUE);
  }

  /** Keeps the assignment, and offers it, if it is legal and the best so far. */
  consider(choices: Choices): void {
    const { problem } = this;
    const watts = problem.watts(choices);
    if (watts >= this.cutoff) return;
    this.work += STEPS_PER_TRY * this.dual.workPerStep;
    problem.adopt(choices);
    if (!problem.meetsTargets() || !problem.guards.hold()) return;
    this.best = choices.slice();
    this.cutoff = watts - Math.abs(watts) * TIE;
    this.search.offer();
  }

  /** True if it has settled the whole tree, so that nothing legal leaks less than `best`. */
  run(): boolean {
    return this.visit(new Uint8Array(this.circuit.watts.length).fill(1), 0);
  }

  private visit(allowed: Uint8Array, depth: number): boolean {
    const isOpen = this.narrow(allowed, depth === 0 ? STEPS_AT_ROOT : STEPS_PER_ROUND);
    if (isOpen) this.consider(this.likeliest());
    const halves = isOpen ? this.split(allowed) : [];
    if (halves.length === 0) {
      this.settled += 2 ** -depth;
      return true;
    }
    if (this.mustStop()) return false;
    const restore = this.dual.save();
    return halves.every((half) => {
      restore();
      return this.visit(half, depth + 1);
    });
  }

  private mustStop(): boolean {
    return this.work >= this.mostWork || isOverdue(this.search);
  }

  /** Takes out options for as long as any can go. False if nothing better than the best can be left. */
  private narrow(allowed: Uint8Array, steps: number): boolean {
    const { dual } = this;
    do {
      this.work += STEPS_PER_TRY * dual.workPerStep;
      dual.allow(allowed);
      if (dual.leastLateness() > 0) return false;
      for (let step = 0; step < steps && !this.mustStop(); step++) {
        this.search.tick(Math.min(1, Math.max(this.settled, this.work / this.mostWork)));
        this.work += dual.workPerStep;
        dual.step();
        if (dual.bound >= this.cutoff) return false;
      }
    } while (this.dropCostly(allowed));
    return true;
  }

  /** An option goes if forcing it would lift the bound past the cutoff. True if any went. */
  private dropCostly(allowed: Uint8Array): boolean {
    const { firstOption, cellCount } = this.circuit;
    const { bestCosts, bound } = this.dual;
    let hasDropped = false;
    for (let cell = 0; cell < cellCount; cell++) {
      const [first, end] = [firstOption[cell], firstOption[cell + 1]];
      let least = Infinity;
      for (let at = first; at < end; at++) if (allowed[at] === 1) least = Math.min(least, bestCosts[at]);
      for (let at = first; at < end; at++) {
        if (allowed[at] === 0 || bound + (bestCosts[at] - least) < this.cutoff) continue;
        allowed[at] = 0;
        hasDropped = true;
      }
    }
    return hasDropped;
  }

  private likeliest(): Choices {
    const { firstOption, cellCount } = this.circuit;
    const { mix } = this.dual;
    return new Uint8Array(cellCount).map((_, cell) => {
      let likeliest = firstOption[cell];
      for (let at = likeliest + 1; at < firstOption[cell + 1]; at++) if (mix[at] > mix[likeliest]) likeliest = at;
      return likeliest - firstOption[cell];
    });
  }

  /** Between the two variants where the most leakage is undecided, faster half first. None if all is decided. */
  private split(allowed: Uint8Array): Uint8Array[] {
    const { firstOption, cellCount, watts } = this.circuit;
    const { mix } = this.dual;
    let widest = { cell: NONE, option: NONE, stake: -Infinity };
    for (let cell = 0; cell < cellCount; cell++) {
      let [previous, below] = [NONE, 0];
      for (let option = firstOption[cell]; option < firstOption[cell + 1]; option++) {
        if (allowed[option] === 0) continue;
        const stake =
          previous === NONE
            ? -Infinity
            : (below + DOUBT) * (1 + DOUBT - below) * Math.abs(watts[option] - watts[previous]);
        if (stake > widest.stake) widest = { cell, option, stake };
        previous = option;
        below += mix[option];
      }
    }
    const { cell, option } = widest;
    if (cell === NONE) return [];
    const slower = allowed.slice().fill(0, option, firstOption[cell + 1]);
    const faster = allowed.slice().fill(0, firstOption[cell], option);
    return [faster, slower];
  }
}
