import { rowItems } from "../int-list.ts";
import type { LibCell } from "../library/library.ts";
import { isOverdue } from "../optimize/method.ts";
import type { Problem } from "../optimize/problem.ts";
import type { SleepChoice, SleepProblem } from "./alternate.ts";
import type { StateCircuit } from "./circuit.ts";
import { lowerGate } from "./gate-tree.ts";
import type { Shortlist, Weigh } from "./gates.ts";
import type { Effort } from "./hunt.ts";
import { branchingOrder, PartialVector, searchStateTree } from "./partial-vector.ts";

/** Heuristic 2 visits this many vectors if it has no deadline. */
const USUAL_VECTORS = 64;

/** The state tree of Lee, Blaauw and Sylvester (2005): the inputs of the leakiest gates are decided first. */
class SleepTree {
  readonly partial: PartialVector;
  readonly order: number[];

  constructor(private readonly problem: SleepProblem) {
    const { gates, space } = problem;
    const { circuit } = space;
    this.partial = new PartialVector(circuit, circuit.costsOf(circuit.tabulate((one) => gates.optimistic(one))));
    const present = circuit.costsOf(space.watts(gates.table));
    const mean = (node: number): number => {
      const rows = present.subarray(circuit.firstRow[node], circuit.firstRow[node + 1]);
      return rows.reduce((sum, watts) => sum + watts) / rows.length;
    };
    this.order = branchingOrder(circuit, mean);
  }

  /** The least over the states that the bits decided so far allow. */
  readonly weigh: Weigh = (instance, option) => {
    const node = this.partial.circuit.instanceNode[instance];
    return this.problem.gates
      .table(option)
      .reduce((least, watts, state) => (this.partial.allows(node, state) ? Math.min(least, watts) : least), Infinity);
  };
}

/** The free cells from the inputs on, and the leakier first within a level. */
function gateOrder({ inputs, nodeCount, instanceNode }: StateCircuit, { cells, reference }: Problem): number[] {
  const level = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++)
    level[node] = rowItems(inputs, node).reduce((most, input) => Math.max(most, level[input] + 1), 0);
  const levelOf = (cell: number): number => level[instanceNode[cells[cell].instance]];
  const wattsOf = (cell: number): number => cells[cell].watts[reference[cell]];
  return [...cells.keys()].sort((a, b) => levelOf(a) - levelOf(b) || wattsOf(b) - wattsOf(a));
}

/** One descent of the gate tree: from all fast, each gate in turn takes its least leaky option that keeps timing. */
function descend(problem: Problem, order: readonly number[], weigh: Weigh, isAllowed: () => boolean): number {
  problem.adopt(problem.reference);
  const { design } = problem.subject.linked;
  let total = 0;
  for (const instance of design.instances())
    if (problem.indexOf[instance] < 0) total += weigh(instance, design.cellOf(instance));
  for (const cell of order) {
    const { instance, variants } = problem.cells[cell];
    const watts = variants.map((option) => weigh(instance, option));
    lowerGate(problem, cell, watts, isAllowed);
    total += watts[problem.choices[cell]];
  }
  return total;
}

/** Heuristic 1 descends the state tree once, with a gate descent for each value of each bit. Heuristic 2 goes on. */
export function descendTrees(sleep: SleepProblem, goesOn: boolean, effort: Effort): SleepChoice {
  const { gates, space } = sleep;
  const tree = new SleepTree(sleep);
  const { partial, weigh } = tree;
  const bestInSomeState: Shortlist = (_, variant, others) => {
    const bestIn = (state: number): LibCell =>
      others.reduce((best, one) => (gates.table(one)[state] < gates.table(best)[state] ? one : best), variant);
    return [...new Set(Array.from(gates.table(variant).keys(), bestIn))].filter((one) => one !== variant);
  };
  return gates.explore(weigh, bestInSomeState, (problem) => {
    const order = gateOrder(space.circuit, problem);
    const mostVectors = !goesOn ? 1 : effort.deadline === undefined ? USUAL_VECTORS : Infinity;
    const began = performance.now();
    let [descents, vectors] = [0, 0];
    let best: SleepChoice | undefined;
    const keepsSetup = (): boolean => {
      const byTime = (performance.now() - began) / ((effort.deadline ?? Infinity) - began);
      effort.tick(Math.min(1, Math.max(byTime, descents / (2 * tree.order.length + mostVectors))));
      return problem.meetsTargets();
    };
    const descendOnce = (): number => {
      descents++;
      return descend(problem, order, weigh, keepsSetup);
    };
    searchStateTree(partial, {
      order: tree.order,
      cutoff: () => best?.watts ?? Infinity,
      isOver: () => vectors >= mostVectors || (best !== undefined && isOverdue(effort)),
      prefer(bit) {
        if (best || isOverdue(effort)) return undefined;
        const [low, high] = [0, 1].map((value) => {
          const { mark } = partial;
          partial.decide(bit, value);
          const watts = descendOnce();
          partial.retreat(mark);
          return watts;
        });
        return Number(high < low);
      },
      visit() {
        vectors++;
        let watts = descendOnce();
        if (best && watts >= best.watts) return;
        if (!problem.guards.hold()) watts = descend(problem, order, weigh, () => keepsSetup() && problem.guards.hold());
        if (!best || watts < best.watts) best = { cells: gates.present(), watts, bits: partial.bits };
      },
    });
    return best as SleepChoice;
  });
}
