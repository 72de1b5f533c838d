import type { StateProbabilities } from "../logic/state-probabilities.ts";
import type { Levels, StateIndex } from "./circuit-states.ts";
import type { LoadedCircuit } from "./loading.ts";

export interface Loading {
  /** Watts for each instance. */
  readonly loaded: Float64Array;
  /** For each net, the furthest it sat from its rail: positive volts on a low net, negative on a high one. */
  readonly worstOffset: Float64Array;
  /** The most that any state took. */
  readonly passes: number;
}

/** The design's watts in one state. */
export interface Totals {
  readonly total: number;
  readonly unloaded: number;
}

export function keepFurthest(worstOffset: Float64Array, offset: Float64Array): void {
  for (let net = 0; net < offset.length; net++) {
    if (Math.abs(offset[net]) > Math.abs(worstOffset[net])) worstOffset[net] = offset[net];
  }
}

export interface SumsSetup {
  readonly index: StateIndex;
  /** Each instance's watts by state. */
  readonly tableAt: (instance: number) => Float64Array;
  /** Missing without loading. */
  readonly circuit: LoadedCircuit | undefined;
  readonly singlePass: boolean | undefined;
}

/** Adds up leakage over states of the whole design. Loading scales a value by its cell's loaded-to-isolated ratio. */
export class StateSums {
  private count = 0;
  private passes = 0;
  private readonly visits: Pick<StateProbabilities, "first" | "weights">;
  private readonly watts: Float64Array;
  private readonly before: Float64Array;
  private readonly added: Float64Array;
  private readonly worstOffset: Float64Array;

  constructor(private readonly setup: SumsSetup) {
    this.visits = setup.index.emptyTable();
    const instances = this.visits.first.length - 1;
    [this.watts, this.before, this.added] = [0, 1, 2].map(() => new Float64Array(instances));
    this.worstOffset = new Float64Array(setup.circuit?.network.design.netCount ?? 0);
  }

  add(levels: Levels): Totals {
    const { index, tableAt, circuit, singlePass } = this.setup;
    const { watts, before, added } = this;
    const { first, weights } = this.visits;
    const states = index.statesAt(levels);
    let [unloaded, change] = [0, 0];
    for (let instance = 0; instance < states.length; instance++) {
      weights[first[instance] + states[instance]]++;
      watts[instance] = tableAt(instance)[states[instance]];
      before[instance] += watts[instance];
      unloaded += watts[instance];
    }
    this.count++;
    if (!circuit) return { total: unloaded, unloaded };
    const { isolated, loaded, offset, iterations } = circuit.solve(levels, singlePass);
    for (let at = 0; at < isolated.length; at++) {
      const instance = circuit.instances[at];
      const more = isolated[at] > 0 ? watts[instance] * (loaded[at] / isolated[at] - 1) : 0;
      added[instance] += more;
      change += more;
    }
    keepFurthest(this.worstOffset, offset);
    this.passes = Math.max(this.passes, iterations);
    return { total: unloaded + change, unloaded };
  }

  /** How often each instance was in each state. Nothing can be added after this. */
  probabilities(method: StateProbabilities["method"]): StateProbabilities {
    const { first, weights } = this.visits;
    if (this.count > 1) for (let at = 0; at < weights.length; at++) weights[at] /= this.count;
    return { first, weights, method, samples: this.count };
  }

  /** Applies each instance's ratio over these states to `unloaded`, which may be a mean over many more. */
  loadingOf(unloaded: Float64Array): Loading | undefined {
    if (!this.setup.circuit) return undefined;
    const { before, added, worstOffset, passes } = this;
    const loaded = unloaded.slice();
    for (let at = 0; at < loaded.length; at++) if (before[at] > 0) loaded[at] *= 1 + added[at] / before[at];
    return { loaded, worstOffset, passes };
  }
}
