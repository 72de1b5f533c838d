import { truthTableWord } from "../library/expression.ts";
import { type InstanceId, NONE } from "../netlist/ids.ts";
import { AND, CONSTANT, COPY, type Formula, logicOf, NOT, OR } from "./cell-logic.ts";
import type { LogicNetwork } from "./logic-network.ts";
import { RandomBits } from "./random-bits.ts";

/** Registers start at random, and are clocked this often before any state counts. */
export const WARM_UP_CYCLES = 32;
const MOST_WORDS = 16;

export interface Sampling {
  /** Rounded up to whole batches. */
  readonly samples: number;
  readonly seed: number;
  /** Draw the samples even where there are enough of them to take every combination. */
  readonly atRandom?: boolean;
  /** Sets inputs in `values` before a cycle settles, in place of random ones. Cycles of the warm-up are negative. */
  readonly drive?: (simulator: Simulator, cycle: number) => void;
  /** Called often; it may throw to stop the work. */
  readonly poll: () => void;
}

/** Runs many copies of the design at once, one in each bit of a few words. */
export class Simulator {
  readonly words: number;
  /** At `signal * words + word`. Scratch space for formulas follows the signals. */
  readonly values: Int32Array;
  /** Whether the samples are every combination of the free inputs, each equally often. */
  readonly exhaustive: boolean;
  /** How many different states the samples can be; infinite if they are drawn at random. */
  readonly distinctStates: number;
  readonly batches: number;
  private readonly free: Int32Array;
  private readonly random: RandomBits;
  private readonly nextValues: Int32Array;

  constructor(
    readonly network: LogicNetwork,
    private readonly sampling: Sampling,
  ) {
    const { probability, sources, clocked, signalCount } = network;
    this.free = sources.filter((signal) => probability[signal] > 0 && probability[signal] < 1);
    const combinations = 2 ** this.free.length;
    this.exhaustive =
      !sampling.atRandom &&
      clocked.length === 0 &&
      combinations <= sampling.samples &&
      this.free.every((signal) => probability[signal] === 0.5);
    this.distinctStates = this.exhaustive ? combinations : Number.POSITIVE_INFINITY;
    const wordsNeeded = Math.ceil(Math.min(this.distinctStates, sampling.samples) / 32);
    this.words = Math.min(MOST_WORDS, wordsNeeded);
    this.batches = Math.ceil(wordsNeeded / this.words);
    this.random = new RandomBits(sampling.seed);
    let longest = 0;
    for (const gate of network.gates) longest = Math.max(longest, network.formulaOf(gate).steps.length / 3);
    for (let at = 0; at < clocked.length; at++) longest = Math.max(longest, network.nextOf(at).steps.length / 3);
    for (const formula of network.design.cells.flatMap((cell) => logicOf(cell).present))
      longest = Math.max(longest, (formula?.steps.length ?? 0) / 3);
    this.values = new Int32Array((signalCount + longest) * this.words);
    this.nextValues = new Int32Array(clocked.length * this.words);
    for (const signal of sources) this.draw(signal, probability[signal]);
    for (const signal of clocked) this.draw(signal, 0.5);
  }

  get sampleCount(): number {
    return this.batches * this.words * 32;
  }

  /** Calls `sample` with `values` holding each batch in turn. */
  run(sample: () => void): void {
    const warmUp = this.network.clocked.length > 0 ? WARM_UP_CYCLES : 0;
    for (let batch = -warmUp; batch < this.batches; batch++) {
      this.sampling.poll();
      if (batch > -warmUp) this.clock();
      this.applyInputs(batch);
      this.sampling.drive?.(this, batch);
      this.settle();
      if (batch >= 0) sample();
    }
  }

  valueOf(signal: number, lane: number): number {
    return (this.values[signal * this.words + (lane >> 5)] >>> (lane & 31)) & 1;
  }

  /** Lets set, clear and open latches act on the bits that nothing holds. Gives an instance that changed, or NONE. */
  applyPresent(): InstanceId {
    const { network, values, words } = this;
    let changed: InstanceId = NONE;
    for (let instance = 0; instance < network.design.instanceCount; instance++) {
      const { present, outputs } = network.logicAt(instance);
      for (let bit = 0; bit < present.length; bit++) {
        const [formula, signal] = [present[bit], network.signalOf(instance, outputs.length + bit)];
        if (!formula || network.probability[signal] === 0 || network.probability[signal] === 1) continue;
        const result = this.evaluate(instance, formula);
        for (let word = 0; word < words; word++) {
          if (values[signal * words + word] !== values[result + word]) changed = instance;
          values[signal * words + word] = values[result + word];
        }
      }
    }
    if (changed !== NONE) this.settle();
    return changed;
  }

  private draw(signal: number, probability: number): void {
    for (let word = 0; word < this.words; word++)
      this.values[signal * this.words + word] = this.random.word(probability);
  }

  private applyInputs(batch: number): void {
    const { words, values } = this;
    this.free.forEach((signal, position) => {
      if (!this.exhaustive) this.draw(signal, this.network.probability[signal]);
      else
        for (let word = 0; word < words; word++)
          values[signal * words + word] = truthTableWord(position, batch * words + word);
    });
  }

  private settle(): void {
    const { network, values, words } = this;
    const { gates, pinSignal, design } = network;
    for (let at = 0; at < gates.length; at++) {
      const gate = gates[at];
      const result = this.evaluate(design.pinInstance[gate], network.formulaOf(gate));
      const target = pinSignal[gate] * words;
      const kept = at > 0 && pinSignal[gates[at - 1]] === pinSignal[gate] ? -1 : 0;
      for (let word = 0; word < words; word++)
        values[target + word] = (values[target + word] & kept) | values[result + word];
    }
  }

  private clock(): void {
    const { network, values, nextValues, words } = this;
    const { clocked, clockedInstance } = network;
    for (let at = 0; at < clocked.length; at++) {
      const result = this.evaluate(clockedInstance[at], network.nextOf(at));
      for (let word = 0; word < words; word++) nextValues[at * words + word] = values[result + word];
    }
    for (let at = 0; at < clocked.length; at++) {
      for (let word = 0; word < words; word++) values[clocked[at] * words + word] = nextValues[at * words + word];
    }
  }

  /** Returns where in `values` the result is. */
  private evaluate(instance: InstanceId, { steps }: Formula): number {
    const { network, values, words } = this;
    const scratch = network.signalCount;
    let out = scratch * words;
    for (let step = 0; step < steps.length; step += 3, out += words) {
      const operation = steps[step];
      if (operation === CONSTANT) {
        values.fill(-steps[step + 1], out, out + words);
        continue;
      }
      const a =
        words * (steps[step + 1] < 0 ? scratch + ~steps[step + 1] : network.signalOf(instance, steps[step + 1]));
      const b =
        words * (steps[step + 2] < 0 ? scratch + ~steps[step + 2] : network.signalOf(instance, steps[step + 2]));
      if (operation === NOT) for (let word = 0; word < words; word++) values[out + word] = ~values[a + word];
      else if (operation === OR || operation === COPY)
        for (let word = 0; word < words; word++) values[out + word] = values[a + word] | values[b + word];
      else if (operation === AND)
        for (let word = 0; word < words; word++) values[out + word] = values[a + word] & values[b + word];
      else for (let word = 0; word < words; word++) values[out + word] = values[a + word] ^ values[b + word];
    }
    return out - words;
  }
}
