import { InputError } from "../errors.ts";
import { rowItems } from "../int-list.ts";
import type { LibCell } from "../library/library.ts";
import type { Problem } from "../optimize/problem.ts";
import { alternate, type SleepChoice, type SleepProblem } from "./alternate.ts";
import type { StateCircuit } from "./circuit.ts";
import { partOf } from "./find-vector.ts";
import type { Shortlist, Weigh } from "./gates.ts";
import type { Effort } from "./hunt.ts";
import { branchingOrder, PartialVector, type StateTree, searchStateTree } from "./partial-vector.ts";

/** Heuristic 2 visits this many vectors if it has no deadline. */
const USUAL_VECTORS = 64;
const MOST_FOR_EXACT = { bits: 12, cells: 24 };

const isOverdue = ({ deadline }: Effort): boolean => deadline !== undefined && performance.now() >= deadline;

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

  /** True if no branch was left. */
  search(tree: Omit<StateTree, "order">): boolean {
    return searchStateTree(this.partial, { ...tree, order: this.order }) >= tree.cutoff();
  }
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
  let total = problem.fixedWatts;
  for (const cell of order) {
    const { instance, variants } = problem.cells[cell];
    const watts = variants.map((option) => weigh(instance, option));
    const fast = problem.reference[cell];
    const byWatts = [...watts.keys()]
      .filter((at) => watts[at] < watts[fast])
      .sort((a, b) => watts[a] - watts[b] || b - a);
    const taken = byWatts.find((at) => {
      problem.choose(cell, at);
      return isAllowed();
    });
    problem.choose(cell, taken ?? fast);
    total += watts[taken ?? fast];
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
    tree.search({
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

/** Every vector that might win, each with branch and bound over every variant and pin order. */
export function searchBothTrees(sleep: SleepProblem, effort: Effort): SleepChoice & { isProved: boolean } {
  const { gates, space } = sleep;
  const cellCount = gates.subject.linked.design.instances().length;
  if (space.circuit.freeCount > MOST_FOR_EXACT.bits || cellCount > MOST_FOR_EXACT.cells) {
    const [has, most] = [`${space.circuit.freeCount} and ${cellCount}`, MOST_FOR_EXACT];
    throw new InputError(`-method exact is for at most ${most.bits} inputs and ${most.cells} cells, not ${has}`);
  }
  let best = alternate(sleep, 1, partOf(effort, 0.2, [0, 0.2]));
  let isProved = space.isExact;
  const tree = new SleepTree(sleep);
  const everyOrder: Shortlist = (_, __, others) => others;
  let vectors = 0;
  const isComplete = tree.search({
    cutoff: () => best.watts,
    isOver: () => isOverdue(effort),
    visit() {
      const done = 0.2 + (0.8 * vectors++) / 2 ** space.circuit.freeCount;
      const found = gates.assign(tree.weigh, everyOrder, "exact", partOf(effort, 1, [done, done]));
      isProved &&= found.isProved;
      if (found.watts < best.watts) best = { ...found, bits: tree.partial.bits };
    },
  });
  return { ...best, isProved: isProved && isComplete && !gates.hasDroppedOrders };
}
