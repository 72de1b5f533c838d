import { InputError } from "../errors.ts";
import { truthTable, WIDEST_TRUTH_TABLE } from "../library/expression.ts";
import type { InstanceId } from "../netlist/ids.ts";
import type { Formula } from "./cell-logic.ts";
import type { LogicNetwork } from "./logic-network.ts";
import { type Sampling, Simulator, WARM_UP_CYCLES } from "./simulator.ts";

/** How many instances have their states from a file, and how many are left to an estimate. */
export interface RecordedCounts {
  /** From the time that a VCD shows them in each state. */
  readonly joint: number;
  /** From their nets' recorded duties, taken as independent. */
  readonly duties: number;
  readonly estimated: number;
}

/** How likely each instance is to be in each of its cell's states. It outlives swaps between thresholds. */
export interface StateProbabilities {
  /** Instance `i` has the entries from `first[i]` up to `first[i + 1]`. */
  readonly first: Int32Array;
  readonly weights: Float64Array;
  readonly method: "exhaustive" | "simulation" | "propagation" | "recording";
  /** How many states were looked at; none for propagation or a recording. */
  readonly samples: number;
  readonly recorded?: RecordedCounts;
}

export function emptyTable(network: LogicNetwork): Pick<StateProbabilities, "first" | "weights"> {
  const count = network.design.instanceCount;
  const first = new Int32Array(count + 1);
  for (let instance = 0; instance < count; instance++) {
    first[instance + 1] = first[instance] + (1 << network.logicAt(instance).stateLocals.length);
  }
  return { first, weights: new Float64Array(first[count]) };
}

function onesIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Inclusion and exclusion: from how often a set of signals is high, to how often the others are low as well. */
function setsToStates(counts: Float64Array, start: number, end: number): void {
  for (let bit = 1; bit < end - start; bit *= 2) {
    for (let set = 0; set < end - start; set++) if ((set & bit) === 0) counts[start + set] -= counts[start + set + bit];
  }
}

/** Counts states in simulation, which takes reconvergent paths and correlated registers as they are. */
export function simulateStates(network: LogicNetwork, sampling: Sampling): StateProbabilities {
  const { first, weights } = emptyTable(network);
  const simulator = new Simulator(network, sampling);
  const { values, words, sampleCount } = simulator;
  const address = new Int32Array(WIDEST_TRUTH_TABLE);
  /** By a set's size, the samples in which all its signals are high. The empty set has every sample. */
  const together = new Int32Array((WIDEST_TRUTH_TABLE + 1) * words).fill(-1);
  /** Counts those samples for each set that adds signals from `next` on to the one at `weights[entry]`. */
  const countSets = (entry: number, size: number, next: number, width: number): void => {
    for (let at = next; at < width; at++) {
      const signal = address[at];
      const fewer = size * words;
      let count = 0;
      for (let word = 0; word < words; word++) {
        const high = together[fewer + word] & values[signal + word];
        together[fewer + words + word] = high;
        count += onesIn(high);
      }
      weights[entry + (1 << at)] += count;
      if (count > 0 && at + 1 < width) countSets(entry + (1 << at), size + 1, at + 1, width);
    }
  };
  simulator.run(() => {
    for (let instance = 0; instance < first.length - 1; instance++) {
      const { stateLocals } = network.logicAt(instance);
      for (let at = 0; at < stateLocals.length; at++) address[at] = network.signalOf(instance, stateLocals[at]) * words;
      weights[first[instance]] += 32 * words;
      countSets(first[instance], 0, 0, stateLocals.length);
    }
  });
  for (let instance = 0; instance < first.length - 1; instance++)
    setsToStates(weights, first[instance], first[instance + 1]);
  for (let at = 0; at < weights.length; at++) weights[at] /= sampleCount;
  const method = simulator.exhaustive ? "exhaustive" : "simulation";
  return { first, weights, method, samples: Math.min(sampleCount, simulator.distinctStates) };
}

/** LEE's method: one pass that takes each cell's inputs as independent. Quick, but blind to reconvergence. */
export function propagateStates(network: LogicNetwork, poll: () => void): StateProbabilities {
  const { design, gates, pinSignal, clocked, clockedInstance } = network;
  const high = network.probability.slice();
  const rows = new Float64Array(1 << WIDEST_TRUTH_TABLE);
  const truthTables = new Map<Formula, Uint8Array>();
  const fillRows = (instance: InstanceId, locals: readonly number[]): Float64Array => {
    if (locals.length > WIDEST_TRUTH_TABLE) {
      throw new InputError(`${design.cellOf(instance).name} has too many inputs for propagation. Use simulation.`);
    }
    rows[0] = 1;
    locals.forEach((local, at) => {
      const probability = high[network.signalOf(instance, local)];
      for (let row = 0; row < 1 << at; row++) {
        rows[(1 << at) + row] = rows[row] * probability;
        rows[row] *= 1 - probability;
      }
    });
    return rows.subarray(0, 1 << locals.length);
  };
  const probabilityOf = (instance: InstanceId, formula: Formula): number => {
    const chances = fillRows(instance, formula.reads);
    const truth = truthTables.get(formula) ?? truthTable(formula.expression, formula.variables);
    truthTables.set(formula, truth);
    return chances.reduce((sum, chance, row) => sum + chance * truth[row], 0);
  };

  for (const signal of clocked) high[signal] = 0.5;
  for (let cycle = 0; ; cycle++) {
    poll();
    for (const gate of gates) high[pinSignal[gate]] = 0;
    for (const gate of gates) {
      const signal = pinSignal[gate];
      high[signal] = Math.min(1, high[signal] + probabilityOf(design.pinInstance[gate], network.formulaOf(gate)));
    }
    const next = Float64Array.from(clockedInstance, (instance, at) => probabilityOf(instance, network.nextOf(at)));
    if (cycle === WARM_UP_CYCLES || next.every((probability, at) => probability === high[clocked[at]])) break;
    for (let at = 0; at < clocked.length; at++) high[clocked[at]] = next[at];
  }
  const { first, weights } = emptyTable(network);
  for (let instance = 0; instance < design.instanceCount; instance++) {
    weights.set(fillRows(instance, network.logicAt(instance).stateLocals), first[instance]);
  }
  return { first, weights, method: "propagation", samples: 0 };
}
