import { NONE } from "../../netlist/ids.ts";
import type { Breach } from "../guards.ts";
import { CriticalPath } from "../methods/critical-path.ts";
import { ringsAround } from "../methods/rings.ts";
import type { Problem } from "../problem.ts";
import type { Costs } from "./costs.ts";

/** For a check that failed from the start, the rings of cells around it that are worth trying. */
const RINGS_FOR_OLD_FAILURES = 1;

/**
 * Mends the guards on the real timer, by taking cells back toward the start, where they held. What it takes away is
 * restricted, so that the search meets setup some other way.
 */
export class Restrictor {
  private setupSlacks: number[] = [];
  private count = 0;

  constructor(
    private readonly problem: Problem,
    private readonly costs: Costs,
    private readonly tick: () => void,
  ) {}

  /** False if there was nothing to do, or nothing more that could be done. */
  mend({ withCap }: { withCap: boolean }): boolean {
    const { guards, cells, setup } = this.problem;
    const breaches = guards.breaches();
    const trims = withCap && guards.excessFast() > 0;
    if (breaches.length === 0 && !trims) return false;
    this.count = 0;
    this.setupSlacks = cells.map(({ instance }) => Math.min(...setup.map((one) => one.instanceSlack(instance))));
    if (trims) this.trimFast();
    for (const breach of breaches) {
      this.tick();
      if (guards.depthOf(breach) > 0) this.mendBreach(breach);
    }
    return this.count > 0;
  }

  private byMostSlack(cells: readonly number[]): number[] {
    return cells.toSorted((a, b) => this.setupSlacks[b] - this.setupSlacks[a] || a - b);
  }

  private trimFast(): void {
    const { problem, costs } = this;
    const { guards, choices } = problem;
    const isFast = (cell: number): boolean => choices[cell] === guards.fastVariant[cell];
    for (const cell of this.byMostSlack([...choices.keys()].filter(isFast)).slice(0, guards.excessFast())) {
      problem.choose(cell, choices[cell] - 1);
      this.count++;
    }
    guards.fastVariant.forEach((variant, cell) => {
      if (variant >= 0 && !isFast(cell)) costs.restrict(cell, variant, "forbid");
    });
  }

  /** The instances that decide a check: first those on its path or net, then those further off. */
  private *suspectsOf(breach: Breach): Generator<number[]> {
    const analysis = this.problem.guards.analysisOf(breach);
    const { design, endpoints } = analysis.model;
    if (breach.kind !== "hold") return yield* ringsAround(analysis.model, [breach.pin]);
    const { pins } = new CriticalPath(analysis, breach.corner, endpoints.indexOf(breach.pin), 0);
    yield [...new Set(pins.map((pin) => design.pinInstance[pin]))].filter((instance) => instance !== NONE);
    yield* ringsAround(analysis.model, pins);
  }

  private mendBreach(breach: Breach): void {
    const { problem } = this;
    const { guards, choices, start } = problem;
    const isNew = breach.floor === 0;
    const tried: number[][] = [];
    for (const ring of this.suspectsOf(breach)) {
      const cells = ring.map((instance) => problem.indexOf[instance]);
      const changed = this.byMostSlack(cells.filter((cell) => cell !== NONE && choices[cell] !== start[cell]));
      for (const cell of changed) {
        if (!isNew && this.costs.isRestricted(cell, choices[cell])) continue;
        if (this.stepBack(cell, breach) <= 0) return;
      }
      if (tried.push(changed) === RINGS_FOR_OLD_FAILURES && !isNew) return;
      this.tick();
    }
    // No cell helps alone, so they go back together.
    for (const cell of isNew ? [...tried.flat(), ...choices.keys()] : []) {
      if (choices[cell] !== start[cell]) this.moveBack(cell, start[cell], breach);
      if (guards.depthOf(breach) <= 0) return;
    }
  }

  /** Takes a cell toward its start, as far as that helps and no further than is needed. Gives the depth left. */
  private stepBack(cell: number, breach: Breach): number {
    const { problem } = this;
    const [present, start] = [problem.choices[cell], problem.start[cell]];
    let best = { variant: present, depth: problem.guards.depthOf(breach) };
    for (let variant = present; variant !== start && best.depth > 0; ) {
      variant += Math.sign(start - present);
      if (this.costs.of(cell, variant) === Infinity) continue;
      problem.choose(cell, variant);
      const depth = problem.guards.depthOf(breach);
      if (depth < best.depth) best = { variant, depth };
    }
    problem.choose(cell, present);
    if (best.variant !== present) this.moveBack(cell, best.variant, breach);
    return best.depth;
  }

  private moveBack(cell: number, to: number, breach: Breach): void {
    const { floor, pin } = breach;
    if (floor < 0) this.problem.guards.shielded.set(pin, breach);
    const away = Math.sign(this.problem.choices[cell] - to);
    for (let variant = to + away; variant >= 0 && variant < this.costs.countOf(cell); variant += away)
      if (this.costs.restrict(cell, variant, floor === 0 ? "forbid" : "discourage")) this.count++;
    this.problem.choose(cell, to);
  }
}
