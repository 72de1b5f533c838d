import type { Dataflow } from "../formats/dataflow/dataflow.ts";
import { meanLeakage } from "../library/cell-states.ts";
import { adder, multiplexer, multiplier } from "./gates/arithmetic.ts";
import type { CellKit } from "./gates/cell-kit.ts";
import { finishCircuit, port } from "./gates/circuit.ts";
import { GateList, LOW, type Word } from "./gates/gate-list.ts";
import { Netlist, type Workshop } from "./netlist.ts";
import { type ByKind, byKind, type Kind, type Task } from "./plan.ts";
import { wire } from "./wiring.ts";

/** What a piece of logic costs, at each threshold. Every state of a cell is taken as equally likely. */
export interface Size {
  readonly watts: readonly number[];
  /** The sum of the squares of its cells' watts, which their variances are in proportion to. */
  readonly squares: readonly number[];
  readonly area: number;
}

export type Sizes = Readonly<
  Record<"adder" | "inverter" | "multiplier" | "products" | "register" | "input" | "select" | "flipFlop", Size>
>;

/** Seconds from register to register, with every cell at one threshold. */
export interface Speed {
  readonly threshold: number;
  /** Through a unit that has no multiplexers, and what each doubling of their inputs adds. */
  readonly direct: ByKind<number>;
  readonly perDoubling: ByKind<number>;
  /** Through no unit. */
  readonly control: number;
}

/** The parts at one width, as built from the loaded cells and timed. */
export interface Catalog {
  readonly sizes: Sizes;
  /** Slowest first. Each threshold is faster and leakier than the one before, and the last is the kit's fastest. */
  readonly speeds: readonly Speed[];
}

const SHARED_BY = 4;

function sizeOf(kit: CellKit, build: (list: GateList) => Word, share = 1): Size {
  const list = new GateList(kit);
  const { gates } = finishCircuit(list, [port("y", "output", build(list))]);
  const sum = (figure: (at: number) => number): number => share * gates.reduce((all, _, at) => all + figure(at), 0);
  const moment = (power: number): number[] =>
    kit.thresholds.map((_, rank) => sum((at) => meanLeakage(kit.inThreshold(gates[at].cell, rank)) ** power));
  return { watts: moment(1), squares: moment(2), area: sum((at) => gates[at].cell.area) };
}

function sizesOf(kit: CellKit, width: number): Sizes {
  const bitwise = (make: (list: GateList) => number, share = 1): Size => sizeOf(kit, (list) => [make(list)], share);
  const flipFlop = (list: GateList): number => {
    const [output, next, clock] = list.newWord(3);
    list.flipFlop(output, next ^ Number(kit.flipFlop.inverts), clock);
    return output;
  };
  const choices = (list: GateList): { select: number; word: Word }[] =>
    [...list.newWord(SHARED_BY)].map((select) => ({ select, word: list.newWord(width) }));
  return {
    adder: sizeOf(kit, (list) => adder(list, list.newWord(width), list.newWord(width), LOW)),
    inverter: bitwise((list) => list.xor(list.newSignal(), list.newSignal()), width),
    multiplier: sizeOf(kit, (list) => multiplier(list, list.newWord(width), list.newWord(width))),
    products: bitwise((list) => list.and(...list.newWord(2)) ^ 1, (width * (width + 1)) / 2),
    register: bitwise(flipFlop, width),
    input: sizeOf(kit, (list) => multiplexer(list, choices(list)), 1 / SHARED_BY),
    select: bitwise((list) => list.and(...list.newWord(2))),
    flipFlop: bitwise(flipFlop),
  };
}

/** A datapath in which one unit does `count` separate operations, the last of which may subtract. */
function rig(shop: Workshop, task: Task, kind: Kind, count: number, threshold: number): Netlist {
  const each = [...Array(count).keys()];
  const operators = kind === "mul" ? ["*" as const] : task.graph.operations.map(({ operator }) => operator);
  const last = kind === "mul" ? "*" : count > 1 && operators.includes("-") ? "-" : "+";
  const graph: Dataflow = {
    ...task.graph,
    operations: each.map((at) => ({
      operator: kind === "add" && at < count - 1 ? "+" : last,
      operands: [count + 2 * at, count + 2 * at + 1],
      name: "",
    })),
    inputs: each.flatMap((at) => [`a${at}`, `b${at}`]),
    constants: [],
    outputs: each.map((value) => ({ name: `y${value}`, value })),
  };
  const own = { ...task, graph, limit: count, interval: undefined };
  const units = [{ kind, threshold, cycles: 1 }];
  const plan = { step: each, unit: each.map(() => 0), swapped: each.map(() => false), units, threshold };
  return new Netlist(shop, { task: own, plan, wiring: wire(own, plan) });
}

function speedAt(shop: Workshop, task: Task, threshold: number): Speed {
  const direct = byKind((kind) => rig(shop, task, kind, 1, threshold).unitDelays()[0]);
  const shared = byKind((kind) => rig(shop, task, kind, SHARED_BY, threshold));
  const perDoubling = byKind((kind) => Math.max(0, shared[kind].unitDelays()[0] - direct[kind]) / Math.log2(SHARED_BY));
  return { threshold, direct, perDoubling, control: shared.add.controlDelay() };
}

export function characterize(shop: Workshop, task: Task): Catalog {
  const sizes = sizesOf(shop.kit, task.graph.width);
  const { watts } = sizes.multiplier;
  const speeds = [speedAt(shop, task, shop.kit.fastest)];
  for (let threshold = shop.kit.fastest - 1; threshold >= 0; threshold--) {
    if (watts[threshold] >= watts[speeds[0].threshold]) continue;
    const speed = speedAt(shop, task, threshold);
    while (speeds.length > 1 && speed.direct.mul <= speeds[0].direct.mul) speeds.shift();
    speeds.unshift(speed);
  }
  return { sizes, speeds };
}
