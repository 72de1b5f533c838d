import { type GateList, HIGH, LOW, not, type Signal } from "./gate-list.ts";

export interface ControlInputs {
  readonly clk: Signal;
  readonly rst: Signal;
  readonly start: Signal;
}

/**
 * Counts phases from 0, where `start` puts it. A pipeline's count wraps, and any other stops at its last phase.
 * It is a Johnson counter: that takes one flip-flop for two phases, and a run of phases is decoded from two bits
 * without a glitch, which a multicycle path needs of its selects.
 */
export class Controller {
  readonly done: Signal;
  private readonly part: string;
  private readonly bits: readonly Signal[];

  constructor(
    private readonly list: GateList,
    { clk, rst, start }: ControlInputs,
    private readonly phases: number,
    latency: number,
    isPipelined: boolean,
  ) {
    this.part = list.part;
    const bits = list.newWord(phases > 1 ? Math.ceil(phases / 2) : 0);
    this.bits = bits;
    const wraps = isPipelined ? this.during((phase) => phase === phases - 1) : LOW;
    const counts = list.and(not(rst), not(start), phases % 2 === 1 ? not(wraps) : HIGH);
    bits.forEach((bit, at) => {
      const before = at > 0 ? bits[at - 1] : not(bits[bits.length - 1]);
      const stays = !isPipelined && bits.length + at + 1 >= phases;
      list.flipFlop(bit, list.and(counts, list.or(before, stays ? bit : LOW)), clk);
    });
    // One bit a stage says that it holds a sample. A start out of turn drops those that are under way.
    const valid = list.newWord(Math.floor(latency / phases) + 1);
    valid.forEach((bit, stage) => {
      const kept = list.and(bit, not(wraps), stage > 0 ? not(start) : HIGH);
      const entering = stage > 0 ? list.and(valid[stage - 1], wraps) : start;
      list.flipFlop(bit, list.and(not(rst), list.or(kept, entering)), clk);
    });
    const isLast = this.during((phase) => phase === latency % phases);
    this.done = list.and(valid[valid.length - 1], isLast);
  }

  /** High in the phases for which `holds`, and then only while `also` is. */
  during(holds: (phase: number) => boolean, also: Signal = HIGH): Signal {
    const { list, phases } = this;
    const pattern = Array.from({ length: phases }, (_, phase) => holds(phase));
    if (!pattern.includes(false)) return also;
    return list.within(this.part, () => {
      const runs = pattern.flatMap((isHigh, from) => {
        if (!isHigh || pattern.at(from - 1)) return [];
        const end = pattern.indexOf(false, from);
        return this.between(from, end < 0 ? pattern.indexOf(false) : end);
      });
      return list.and(list.or(...runs), also);
    });
  }

  /** From one phase up to another, which may be in the next round. */
  private between(from: number, to: number): Signal {
    const { list, bits } = this;
    const round = 2 * bits.length;
    /** High for half a round from this phase on. */
    const since = (phase: number): Signal => {
      const at = (phase + round - 1) % round;
      return at < bits.length ? bits[at] : not(bits[at - bits.length]);
    };
    const ends = [since(from), not(since(to))];
    return (to - from + round) % round <= bits.length ? list.and(...ends) : list.or(...ends);
  }
}
