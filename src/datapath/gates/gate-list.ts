import { InputError } from "../../errors.ts";
import { GateBuilder, type GateOperator } from "../../library/gate-builder.ts";
import type { LibCell } from "../../library/library.ts";
import type { CellKit } from "./cell-kit.ts";

/** Twice a net's number, plus one for its complement. An inverter is made only when a cell needs that. */
export type Signal = number;
/** Lowest bit first. */
export type Word = readonly Signal[];

export const LOW: Signal = 0;
export const HIGH: Signal = 1;
/** Nets 0 and 1 are the constants of those values. */
export const FIRST_NET = 2;
const MOST_GATES = 500_000;

export const not = (signal: Signal): Signal => signal ^ 1;
export const isConstant = (signal: Signal): boolean => signal <= HIGH;
export const isInverted = (signal: Signal): boolean => (signal & 1) === 1;

export function constantWord(value: bigint, width: number): Word {
  return Array.from({ length: width }, (_, bit) => Number((value >> BigInt(bit)) & 1n));
}

export interface Gate {
  readonly cell: LibCell;
  /** The unit, register or controller that it belongs to. */
  readonly part: string;
  /** The net on each input pin. */
  readonly inputs: Map<string, number>;
  readonly outputPin: string;
  readonly output: number;
}

const NAND3 = Uint8Array.of(1, 1, 1, 1, 1, 1, 1, 0);
const NOR3 = Uint8Array.of(1, 0, 0, 0, 0, 0, 0, 0);
const AND_OR_INVERT = Uint8Array.from({ length: 16 }, (_, row) => Number((row & 3) !== 3 && row >> 2 !== 3));

/** Logic as inverting cells. Constants are folded, and a part never builds the same gate twice. */
export class GateList {
  readonly gates: Gate[] = [];
  /** Where new gates belong. */
  part = "control";
  private netCount = FIRST_NET;
  private readonly partOfNet = new Map<number, string>();
  private readonly known = new Map<string, Signal>();
  private readonly builder: GateBuilder<number>;

  constructor(readonly kit: CellKit) {
    this.builder = new GateBuilder(kit.finder, {
      newNet: () => this.netCount++,
      constant: (level) => level,
      addCell: (cell, connections) => {
        const inputs = [...connections];
        const [outputPin, output] = inputs.pop() as [string, number];
        this.add(cell, inputs, outputPin, output);
      },
    });
  }

  /** For a port, or a flip-flop that is placed later. */
  newSignal(): Signal {
    this.partOfNet.set(this.netCount, this.part);
    return 2 * this.netCount++;
  }

  newWord(width: number): Word {
    return Array.from({ length: width }, () => this.newSignal());
  }

  add(cell: LibCell, inputs: Iterable<readonly [string, number]>, outputPin: string, output: number): void {
    if (this.gates.length >= MOST_GATES) throw new InputError(`the datapath would have more than ${MOST_GATES} cells`);
    this.gates.push({ cell, part: this.part, inputs: new Map(inputs), outputPin, output });
    this.partOfNet.set(output, this.part);
  }

  within<T>(part: string, build: () => T): T {
    const outer = this.part;
    this.part = part;
    const built = build();
    this.part = outer;
    return built;
  }

  /** An inverter belongs with the gate that drives it, whoever needs it first. */
  netOf(signal: Signal): number {
    if (isConstant(signal)) return signal;
    if (!isInverted(signal)) return signal >> 1;
    return this.within(this.partOfNet.get(signal >> 1) as string, () => this.gate("and", true, [not(signal)])) >> 1;
  }

  and(...signals: Signal[]): Signal {
    const open = [...new Set(signals)].filter((signal) => signal !== HIGH);
    if (open.some((signal) => signal === LOW || open.includes(not(signal)))) return LOW;
    if (open.length < 2) return open[0] ?? HIGH;
    const byNor = open.filter(isInverted).length * 2 > open.length;
    if (open.length > 3 || (open.length === 3 && !this.kit.finder.gate(byNor ? NOR3 : NAND3))) {
      const half = open.length >> 1;
      return this.and(this.and(...open.slice(0, half)), this.and(...open.slice(half)));
    }
    return byNor ? this.gate("or", true, open.map(not)) : not(this.gate("and", true, open));
  }

  or(...signals: Signal[]): Signal {
    return not(this.and(...signals.map(not)));
  }

  /** The result is inverted if `a` is, so that a chain keeps one polarity. */
  xor(a: Signal, b: Signal): Signal {
    if (isConstant(a) || isConstant(b) || a >> 1 === b >> 1) return a ^ b;
    return this.gate("xor", isInverted(b), [a & ~1, b & ~1]) ^ (a & 1);
  }

  /** The OR of each pair's AND. */
  anyOf(pairs: readonly (readonly [Signal, Signal])[]): Signal {
    const match = this.kit.finder.gate(AND_OR_INVERT);
    const whole = pairs.filter(([a, b]) => match && !isConstant(a) && !isConstant(b));
    const joined = whole.slice(whole.length % 2);
    const terms = pairs.filter((pair) => !joined.includes(pair)).map((pair) => this.and(...pair));
    for (let at = 0; match && at < joined.length; at += 2) {
      const nets = [...joined[at], ...joined[at + 1]].map((signal) => this.netOf(signal));
      const output = this.newSignal();
      const inputs = match.inputs.map((pin, index) => [pin, nets[index]] as const);
      this.add(match.cell, inputs, match.output, output >> 1);
      terms.push(not(output));
    }
    return this.or(...terms);
  }

  /** Makes `output`, from `newSignal`, take `next` at each rising edge. */
  flipFlop(output: Signal, next: Signal, clock: Signal): void {
    const { cell, inputs, inverts, ties, output: pin } = this.kit.flipFlop;
    const data = this.netOf(inverts ? not(next) : next);
    this.add(cell, [[inputs[0], data], [inputs[1], clock >> 1], ...ties], pin, output >> 1);
  }

  /** The gates that these nets depend on. */
  reaching(nets: readonly number[]): Gate[] {
    const driverOf = new Map(this.gates.map((gate) => [gate.output, gate]));
    const needed = new Set(nets);
    for (const net of needed) for (const input of driverOf.get(net)?.inputs.values() ?? []) needed.add(input);
    return this.gates.filter(({ output }) => needed.has(output));
  }

  /** A copy of a net, made by the part that drives it. */
  buffer(net: number): Gate[] {
    const [first, { buffer }] = [this.gates.length, this.kit];
    this.within(this.partOfNet.get(net) as string, () => {
      if (buffer) this.add(buffer.cell, [[buffer.inputs[0], net]], buffer.output, this.netCount++);
      else this.builder.gate("and", false, [net]);
    });
    return this.gates.slice(first);
  }

  private gate(operator: GateOperator, inverted: boolean, inputs: readonly Signal[]): Signal {
    const key = `${this.part} ${operator} ${inverted} ${inputs.toSorted()}`;
    if (!this.known.has(key)) {
      const nets = inputs.map((signal) => this.netOf(signal));
      this.known.set(key, 2 * this.builder.gate(operator, inverted, nets));
    }
    return this.known.get(key) as Signal;
  }
}
