import { rowItems } from "../int-list.ts";
import { LinearProgram, solveProgram } from "../solver/linear-program.ts";
import { possibleCosts, sumOfLeast } from "./dual-bound.ts";
import type { Allowance, Hunt } from "./hunt.ts";
import { kicks } from "./kicks.ts";

/** The greatest cost in the program, which keeps small differences well above the solver's tolerances. */
const GREATEST_COST = 1e3;
/** What those tolerances may hide of the bound, in the same units. */
const TOLERANCE = 1e-4;
const SLICE_MILLISECONDS = 200;

/**
 * The state indicators of Abdollahi, Fallah and Pedram (2002), as an integer program: a column for each node's
 * value, and one for each of its rows. Each node is in one row, which agrees with its inputs and its value.
 */
export function solveExactly(hunt: Hunt, allowance: Allowance, mostBranches?: number): void {
  const { circuit, walker } = hunt;
  const { firstRow, truth, nodeCount, freeCount } = circuit;
  const costs = possibleCosts(circuit, hunt.costs);
  const floor = sumOfLeast(circuit, costs);
  for (let node = 0; node < nodeCount; node++) {
    const rows = costs.subarray(firstRow[node], firstRow[node + 1]);
    const least = Math.min(...rows);
    rows.set(rows.map((cost) => cost - least));
  }
  hunt.raiseBound(floor);
  if (hunt.isProved) return;
  const unit = costs.reduce((most, cost) => (cost < Infinity ? Math.max(most, cost) : most), 0) / GREATEST_COST;

  const program = new LinearProgram();
  walker.set(hunt.best);
  const start = [...walker.values];
  for (let node = 0; node < nodeCount; node++) program.addColumn(0, 0, 1, true);
  for (let node = 0; node < nodeCount; node++) {
    const columns = new Map<number, number>();
    for (let row = 0; row < firstRow[node + 1] - firstRow[node]; row++) {
      if (costs[firstRow[node] + row] === Infinity) continue;
      columns.set(row, program.addColumn(costs[firstRow[node] + row] / unit, 0, 1));
      start.push(Number(row === walker.rows[node]));
    }
    const sumOf = (counts: (row: number) => number): [number, number][] =>
      [...columns].filter(([row]) => counts(row)).map(([, column]) => [column, 1]);
    program.addRow(
      sumOf(() => 1),
      1,
    );
    program.addRow([...sumOf((row) => truth[firstRow[node] + row]), [node, -1]], 0);
    for (const [at, input] of rowItems(circuit.inputs, node).entries())
      program.addRow([...sumOf((row) => (row >> at) & 1), [input, -1]], 0);
  }

  // The start is all but certain to be the answer, so the solver's own heuristics would be wasted.
  const options = {
    mip_rel_gap: 0,
    mip_heuristic_effort: 0,
    mip_heuristic_run_rins: false,
    mip_heuristic_run_rens: false,
    mip_heuristic_run_root_reduced_cost: false,
    mip_heuristic_run_feasibility_jump: false,
    ...(mostBranches && { mip_max_nodes: mostBranches }),
  };
  // With a deadline the result depends on the clock anyway, so the search may as well go on beside the solver.
  const beside = hunt.effort.deadline === undefined ? undefined : kicks(hunt, allowance);
  const searchOn = (): void => {
    for (const until = performance.now() + SLICE_MILLISECONDS; performance.now() < until; )
      if (!beside || beside.next().done) return;
  };
  const isOver = (): boolean => allowance.usedNow() >= 1;
  const { solution, bound, isOptimal } = solveProgram({ program, options, start }, isOver, searchOn);
  if (solution) hunt.offerBits(Uint8Array.from(solution.subarray(0, freeCount), Math.round));
  hunt.raiseBound(isOptimal ? hunt.cost : floor + (bound - TOLERANCE) * unit);
}
