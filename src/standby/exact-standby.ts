import { InputError } from "../errors.ts";
import type { LibCell } from "../library/library.ts";
import { topologySignature } from "../library/signatures.ts";
import type { InstanceId } from "../netlist/ids.ts";
import { isOverdue } from "../optimize/method.ts";
import type { Problem } from "../optimize/problem.ts";
import { alternate, type SleepChoice, type SleepProblem } from "./alternate.ts";
import type { Bits } from "./circuit.ts";
import { partOf } from "./find-vector.ts";
import type { Effort } from "./hunt.ts";
import { idealCell } from "./ideal-cell.ts";

const MOST = { bits: 10, cells: 24 };
/** Timings to do when there is no deadline: about ten seconds' worth. */
const USUAL_TIMINGS = 2e6;
const TIE = 1e-12;
const HEURISTIC_SHARE = 0.2;

/** A vector that may still win, with each instance's state and the watts of those that are decided. */
interface Contender {
  readonly bits: Bits;
  readonly states: Int32Array;
  readonly watts: number;
}

interface OpenGate {
  readonly instance: InstanceId;
  readonly options: readonly LibCell[];
  /** What it is timed as while it is undecided. */
  readonly ideal: LibCell;
}

/**
 * Branch and bound over the gates, for all vectors at once, since timing does not depend on the vector. An undecided
 * gate leaks as little and is as fast as any option that it has left.
 */
class GateSearch {
  timings = 0;

  constructor(
    private readonly sleep: SleepProblem,
    private readonly problem: Problem,
    private readonly swap: (instance: InstanceId, to: LibCell) => void,
    private readonly isOver: () => boolean,
    public best: SleepChoice,
  ) {}

  /** Drops the options that fail even when every other gate is ideal, until none does. */
  narrowed(gates: readonly Omit<OpenGate, "ideal">[]): OpenGate[] {
    const open = gates.map((gate) => ({ ...gate, ideal: idealCell(gate.options) }));
    for (const { instance, ideal } of open) this.swap(instance, ideal);
    const fewer = open.map((gate) => this.inTime(gate));
    const hasShrunk = fewer.some(({ options }, at) => options.length < open[at].options.length);
    return hasShrunk && fewer.every(({ options }) => options.length > 0) ? this.narrowed(fewer) : fewer;
  }

  /** False if it was stopped. */
  visit(given: readonly OpenGate[], all: readonly Contender[]): boolean {
    if (this.isOver()) return false;
    if (given.length === 0) {
      const { bits, watts } = all.reduce((a, b) => (b.watts < a.watts ? b : a));
      if (watts < this.best.watts && this.problem.guards.hold())
        this.best = { bits, watts, cells: this.sleep.gates.present() };
      return true;
    }
    const open = [...given];
    let contenders = all;
    for (let at = 0; at < open.length; at++) {
      const bounds = contenders.map((one) => open.reduce((sum, gate) => sum + this.least(gate, one), one.watts));
      const room = bounds.map((bound, which) => this.cutoff - bound + this.least(open[at], contenders[which]));
      const mayWin = (option: LibCell): boolean =>
        contenders.some((one, which) => this.wattsOf(open[at], option, one) < room[which]);
      open[at] = this.inTime({ ...open[at], options: open[at].options.filter(mayWin) });
      if (open[at].options.length === 0) return true;
      contenders = contenders.filter((_, which) => bounds[which] < this.cutoff);
    }
    const [gate, ...rest] = open.sort((a, b) => a.options.length - b.options.length);
    const lowest = (option: LibCell): number =>
      Math.min(...contenders.map((one) => one.watts + this.wattsOf(gate, option, one)));
    const isComplete = gate.options
      .toSorted((a, b) => lowest(a) - lowest(b))
      .every((option) => {
        this.swap(gate.instance, option);
        return this.visit(
          rest,
          contenders.map((one) => ({ ...one, watts: one.watts + this.wattsOf(gate, option, one) })),
        );
      });
    this.swap(gate.instance, gate.ideal);
    return isComplete;
  }

  private get cutoff(): number {
    return this.best.watts * (1 - TIE);
  }

  private inTime(gate: OpenGate): OpenGate {
    const options = gate.options.filter((option) => {
      this.timings++;
      this.swap(gate.instance, option);
      return this.problem.meetsTargets();
    });
    this.swap(gate.instance, gate.ideal);
    return { ...gate, options };
  }

  private wattsOf({ instance }: OpenGate, option: LibCell, { states }: Contender): number {
    return this.sleep.gates.table(option)[states[instance]];
  }

  private least(gate: OpenGate, contender: Contender): number {
    return gate.options.reduce((least, option) => Math.min(least, this.wattsOf(gate, option, contender)), Infinity);
  }
}

function checkSmall({ gates: { subject }, space }: SleepProblem): void {
  const { design } = subject.linked;
  const [bits, instances] = [space.circuit.freeCount, design.instances()];
  if (bits > MOST.bits || instances.length > MOST.cells) {
    const has = `${bits} and ${instances.length}`;
    throw new InputError(`-method exact is for at most ${MOST.bits} inputs and ${MOST.cells} cells, not ${has}`);
  }
  if (subject.corners.length > 1 || instances.some((instance) => design.cellOf(instance).storage.length > 0))
    throw new InputError("-method exact is for one corner and no registers");
}

/** Every vector, variant and pin order. Like the published search, it takes delays to grow with slew and load. */
export function searchExactly(sleep: SleepProblem, effort: Effort): SleepChoice & { isProved: boolean } {
  checkSmall(sleep);
  const { gates, space } = sleep;
  const { design, editor } = gates.subject.linked;
  const { freeCount, instanceNode } = space.circuit;
  const start = alternate(sleep, 1, partOf(effort, HEURISTIC_SHARE, [0, HEURISTIC_SHARE]));
  const work = (problem: Problem): SleepChoice & { isProved: boolean } => {
    const unlike = problem.cells.find(({ variants }) => new Set(variants.map(topologySignature)).size > 1);
    if (unlike) throw new InputError(`the variants of ${design.cellOf(unlike.instance).name} differ in their arcs`);
    const fixed = design.instances().filter((instance) => problem.indexOf[instance] < 0);
    const contenders = Array.from({ length: 2 ** freeCount }, (_, count): Contender => {
      const bits = new Uint8Array(freeCount).map((_, bit) => (count >> bit) & 1);
      const { rows } = space.walkerAt(bits);
      const states = instanceNode.map((node) => rows[node]);
      return { bits, states, watts: fixed.reduce((sum, one) => sum + gates.table(design.cellOf(one))[states[one]], 0) };
    });
    return editor.explore((swap) => {
      const isOver = (): boolean => {
        const done = effort.deadline === undefined ? search.timings / USUAL_TIMINGS : 0;
        effort.tick(HEURISTIC_SHARE + (1 - HEURISTIC_SHARE) * Math.min(1, done));
        return done >= 1 || isOverdue(effort);
      };
      const search: GateSearch = new GateSearch(sleep, problem, swap, isOver, start);
      const open = search.narrowed(problem.cells.map(({ instance, variants }) => ({ instance, options: variants })));
      const isComplete = search.visit(open, contenders);
      return { ...search.best, isProved: isComplete && space.isExact && !gates.hasDroppedOrders };
    });
  };
  return gates.explore(
    () => 0,
    (_, __, others) => others,
    work,
  );
}
