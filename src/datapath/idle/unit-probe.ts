import { constantOf } from "../../formats/dataflow/dataflow.ts";
import type { RandomBits } from "../../logic/random-bits.ts";
import type { Vector } from "../../power/vector.ts";
import { searchVector } from "../../standby/search.ts";
import { VectorSpace } from "../../standby/vector-space.ts";
import type { Linked } from "../../workspace.ts";
import { adder, multiplier } from "../gates/arithmetic.ts";
import type { Layout } from "../gates/build-datapath.ts";
import { finishCircuit, port } from "../gates/circuit.ts";
import { constantWord, GateList, isConstant } from "../gates/gate-list.ts";
import { linkCircuit, type Workshop } from "../netlist.ts";
import { operationsOn } from "../plan.ts";
import { portSources } from "../wiring.ts";
import { type Box, boxesOf, type Pair } from "./intervals.ts";

/** A pair of operands is low if it leaks at most this share more than the least known. */
const TOLERANCE = 0.1;
const SAMPLES = 800;
/** Of the usual work of a vector search. */
const SEARCH_SCALE = 0.05;

export function randomValue(random: RandomBits, width: number): bigint {
  const [high, low] = [0, 1].map(() => BigInt(random.word(0.5) >>> 0));
  return BigInt.asUintN(width, (high << 32n) | low);
}

/** One unit on its own, to find the operands with which it leaks least. A mixed one is taken at its slowest. */
export class UnitProbe {
  private readonly linked: Linked;
  private readonly width: number;
  /** By side: the bits that every source of the port has high. */
  private readonly ones: readonly bigint[];
  /** The side and the bit of each input port. Bits that are the same in every source have none. */
  private readonly free: readonly (readonly [number, bigint])[];

  constructor(
    private readonly shop: Workshop,
    { task: { graph }, plan, wiring }: Layout,
    unit: number,
    subtracts: boolean,
  ) {
    const { kind, threshold } = plan.units[unit];
    const list = new GateList(shop.kit);
    this.width = graph.width;
    const [a, b] = [0, 1].map((side) => {
      const words = portSources(wiring, operationsOn(plan)[unit], side).map((source) =>
        source < 0 ? constantWord(constantOf(graph, ~source) as bigint, graph.width) : list.newWord(graph.width),
      );
      return words[0].map((first, bit) => (words.every((word) => word[bit] === first) ? first : list.newSignal()));
    });
    this.ones = [a, b].map((word) => word.reduceRight((value, bit) => 2n * value + BigInt(bit === 1), 0n));
    this.free = [a, b].flatMap((word, side) =>
      word.flatMap((signal, bit) => (isConstant(signal) ? [] : [[side, BigInt(bit)] as const])),
    );
    const inputs = this.free.map(([side, bit], at) => port(`in${at}`, "input", [a, b][side][Number(bit)]));
    const result = kind === "mul" ? multiplier(list, a, b) : adder(list, a, b, Number(subtracts));
    const circuit = finishCircuit(list, [...inputs, port("result", "output", result)]);
    const cells = circuit.gates.map(({ cell }) => shop.kit.inThreshold(cell, Math.max(0, threshold)));
    const scratch = shop.workspace.scratch();
    linkCircuit(scratch, circuit, cells, graph);
    [this.linked] = scratch.corners;
  }

  /** As near to zero as the ports' constants allow. */
  get zero(): Pair {
    return this.pairOf(() => false);
  }

  wattsAt(pair: Pair): number {
    const vector: Vector = new Map(this.free.map(([side, bit], at) => [at, (pair[side] >> bit) & 1n ? 1 : 0]));
    return this.linked.leakage.analyse({ vector }).unloaded.reduce((sum, watts) => sum + watts, 0);
  }

  lowest(seed: number): Pair {
    const { poll } = this.shop.workspace;
    const space = new VectorSpace(this.linked, false, poll);
    const watts = space.watts(this.linked.leakage.stateTable());
    const { bits } = searchVector(space.circuit, watts, { goal: "min", seed, scale: SEARCH_SCALE, tick: poll });
    const vector = space.vectorOf(bits);
    return this.pairOf((at) => vector.get(at) === 1);
  }

  /** Half of the samples are uniform, and the rest spread out from the low pairs among them and from the lowest. */
  lowBoxes(random: RandomBits): Box[] {
    const known = new Map<string, { pair: Pair; watts: number }>();
    let least = Infinity;
    const sample = (pair: Pair): void => {
      const fitted = this.pairOf((_, side, bit) => ((pair[side] >> bit) & 1n) === 1n);
      const watts = known.get(`${fitted}`)?.watts ?? this.wattsAt(fitted);
      known.set(`${fitted}`, { pair: fitted, watts });
      least = Math.min(least, watts);
    };
    const isLow = ({ watts }: { watts: number }): boolean => watts <= (1 + TOLERANCE) * least;
    sample(this.lowest(1));
    while (known.size < Math.min(SAMPLES, 2 ** this.free.length) / 2)
      sample([randomValue(random, this.width), randomValue(random, this.width)]);
    for (const one of known.values()) {
      if (known.size >= SAMPLES) break;
      const [a, b] = one.pair;
      for (const step of isLow(one) ? [-1n, 1n] : []) {
        sample([a + step, b]);
        sample([a, b + step]);
      }
    }
    return boxesOf([...known.values()].filter(isLow).map(({ pair }) => pair));
  }

  private pairOf(isHigh: (port: number, side: number, bit: bigint) => boolean): Pair {
    const [...values] = this.ones;
    for (const [at, [side, bit]] of this.free.entries()) if (isHigh(at, side, bit)) values[side] |= 1n << bit;
    return [values[0], values[1]];
  }
}
