import { NONE } from "../../netlist/ids.ts";
import { isOverdue, type Method, type Search } from "../method.ts";
import type { Problem } from "../problem.ts";
import { CriticalPath } from "./critical-path.ts";
import { ringsAround } from "./rings.ts";

/** Loads and slews from further off a path than this many nets hardly move it. */
const RINGS_TRIED = 2;
/** Prices this close differ only by rounding. */
const SAME_PRICE = 1e-9;

interface Move {
  readonly cell: number;
  readonly variant: number;
  /** Watts added for each second gained. */
  readonly price: number;
}

function priced({ cells, choices }: Problem, cell: number, variant: number, gain: number): Move {
  const { watts } = cells[cell];
  return { cell, variant, price: (watts[variant] - watts[choices[cell]]) / gain };
}

/**
 * Ties go to the larger fanout, then to the cell nearer the inputs, then to the smaller step. Variants need no order in
 * speed, since each is judged on this path's own pin and edge. A cell only moves up its family, so the search ends.
 */
function cheapestOnPath(problem: Problem, path: CriticalPath, settled: ReadonlySet<number>): Move | undefined {
  const { libraries, corners } = problem.subject;
  let best: (Move & { fanout: number }) | undefined;
  for (const [at, { instance, fanout }] of path.stages.entries()) {
    const cell = problem.indexOf[instance];
    if (cell === NONE || settled.has(cell)) continue;
    const { variants } = problem.cells[cell];
    const delayAs = (variant: number): number =>
      path.delayAround(at, libraries.atCorner(variants[variant], corners[path.corner].corner));
    const present = delayAs(problem.choices[cell]);
    for (let variant = problem.choices[cell] + 1; variant < variants.length; variant++) {
      const gain = present - delayAs(variant);
      if (!(gain > 0)) continue;
      const move = { ...priced(problem, cell, variant, gain), fanout };
      const isTie = best !== undefined && Math.abs(move.price - best.price) <= SAME_PRICE * Math.abs(best.price);
      if (!best || (isTie ? fanout > best.fanout : move.price < best.price)) best = move;
    }
  }
  return best;
}

/** The cheapest of these cells to return to the reference design, by trial on the timer. */
function cheapestToRestore(problem: Problem, path: CriticalPath, cells: readonly number[]): Move | undefined {
  const slack = (): number => problem.setup[path.corner].endpointSlacks()[path.endpoint];
  const before = slack();
  let best: Move | undefined;
  for (const cell of cells) {
    const [present, variant] = [problem.choices[cell], problem.reference[cell]];
    problem.choose(cell, variant);
    const gain = slack() - before;
    problem.choose(cell, present);
    const move = priced(problem, cell, variant, gain);
    if (gain > 0 && (!best || move.price < best.price)) best = move;
  }
  return best;
}

/**
 * A path whose own cells have nothing to gain is held back by the loads and slews of the cells around it. These are
 * the ones to return to the reference design, which meets every target.
 */
function cellsInTheWay(problem: Problem, path: CriticalPath): number[] {
  const rings: number[][] = [];
  for (const ring of ringsAround(path.analysis.model, path.pins)) {
    const cells = ring.map((instance) => problem.indexOf[instance]);
    const changed = cells.filter((cell) => cell !== NONE && problem.choices[cell] !== problem.reference[cell]);
    if (changed.length === 0) continue;
    const move = cheapestToRestore(problem, path, changed);
    if (move) return [move.cell];
    if (rings.push(changed) === RINGS_TRIED) break;
  }
  return rings[0] ?? [...problem.cells.keys()];
}

/** Changes one cell at a time, on the real timer, until every setup target is met. */
export function speedUpUntilMet(problem: Problem, search: Search): void {
  const settled = new Set<number>();
  const firstShortfall = problem.shortfall();
  for (let path = CriticalPath.of(problem); path; path = CriticalPath.of(problem)) {
    if (isOverdue(search)) {
      problem.adopt(problem.reference);
      break;
    }
    search.tick(Math.max(0, 1 - path.shortfall / firstShortfall));
    const move = cheapestOnPath(problem, path, settled);
    if (move) problem.choose(move.cell, move.variant);
    for (const cell of move ? [] : cellsInTheWay(problem, path)) {
      problem.choose(cell, problem.reference[cell]);
      settled.add(cell);
    }
  }
}

/**
 * Sultania, Sylvester and Sapatnekar, 2004. From the least leaky design, speed up the cell on the critical path that
 * gains most delay for its leakage, retime, and repeat until timing is met.
 */
export const sensitivity: Method = (problem, search) => {
  problem.adopt(Uint8Array.from(problem.cells, ({ watts }) => watts.indexOf(Math.min(...watts))));
  speedUpUntilMet(problem, search);
  return false;
};
