import type { Constraints } from "../constraints/constraints.ts";
import { InputError } from "../errors.ts";
import { LogicNetwork } from "../logic/logic-network.ts";
import { type Sampling, Simulator } from "../logic/simulator.ts";
import { emptyTable, type StateProbabilities } from "../logic/state-probabilities.ts";
import type { Design } from "../netlist/design.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import { type Vector, vectorActivity } from "./vector.ts";

/** A chain of resets or open latches takes a round for each link. */
const MOST_ROUNDS_TO_REST = 1000;

/** One state of the whole design: a bit for each signal of a logic network. */
export type Levels = Uint8Array;

function readLane(simulator: Simulator, lane: number, levels: Levels): Levels {
  for (let signal = 0; signal < levels.length; signal++) levels[signal] = simulator.valueOf(signal, lane);
  return levels;
}

function comeToRest(simulator: Simulator, poll: () => void): void {
  for (let round = 0, moved = simulator.applyPresent(); moved !== NONE; moved = simulator.applyPresent()) {
    poll();
    if (++round < MOST_ROUNDS_TO_REST) continue;
    const fault = `${simulator.network.design.instanceName(moved)} is in a loop that does not come to rest`;
    throw new InputError(`${fault}. Hold its clocks or resets with set_case_analysis.`);
  }
}

/** Visits `samples` states that the design can rest in, or every state if there are no more than that. */
export function sampleStates(network: LogicNetwork, sampling: Sampling, visit: (levels: Levels) => void): void {
  const simulator = new Simulator(network, sampling);
  const levels = new Uint8Array(network.signalCount);
  let left = Math.min(sampling.samples, simulator.distinctStates);
  simulator.run(() => {
    comeToRest(simulator, sampling.poll);
    for (let lane = 0; lane < simulator.words * 32 && left > 0; lane++, left--) {
      sampling.poll();
      visit(readLane(simulator, lane, levels));
    }
  });
}

/** Simulates one vector after another, as long as they name the same pins. */
export class VectorSimulator {
  readonly network: LogicNetwork;
  private readonly simulator: Simulator;
  private readonly pins: ReadonlySet<PinId>;
  /** Signals that a tie or case analysis holds, whatever a vector says. */
  private readonly held: ReadonlySet<number>;
  private readonly levels: Levels;

  constructor(
    private readonly design: Design,
    private readonly constraints: Constraints,
    first: Vector,
  ) {
    this.network = new LogicNetwork(design, constraints, vectorActivity(design, constraints, first));
    this.simulator = new Simulator(this.network, { samples: 1, seed: 1, poll: () => {} });
    this.pins = new Set(first.keys());
    const underCase = [...constraints.caseValues.keys()].map((pin) => this.network.sourceOf(pin).signal);
    this.held = new Set([...underCase, ...design.tied.keys()]);
    this.levels = new Uint8Array(this.network.signalCount);
  }

  serves(vector: Vector): boolean {
    return vector.size === this.pins.size && [...vector.keys()].every((pin) => this.pins.has(pin));
  }

  /** Nothing if the vector leaves a register or an undriven net open. The next call overwrites the result. */
  levelsUnder(vector: Vector): Levels | undefined {
    const { simulator, network } = this;
    vectorActivity(this.design, this.constraints, vector);
    if (simulator.distinctStates > 1) return undefined;
    for (const [pin, bit] of vector) {
      const { signal, inverted } = network.sourceOf(pin);
      if (!this.held.has(signal)) simulator.values[signal] = -(bit ^ Number(inverted));
    }
    simulator.run(() => readLane(simulator, 0, this.levels));
    return this.levels;
  }
}

/** Finds which of its cell's states each instance is in. */
export class StateIndex {
  private readonly firstVariable: Int32Array;
  private readonly variableSignal: Int32Array;
  private readonly first: Int32Array;
  private readonly states: Int32Array;

  constructor(network: LogicNetwork) {
    const count = network.design.instanceCount;
    this.firstVariable = new Int32Array(count + 1);
    const signals: number[] = [];
    for (let instance = 0; instance < count; instance++) {
      for (const local of network.logicAt(instance).stateLocals) signals.push(network.signalOf(instance, local));
      this.firstVariable[instance + 1] = signals.length;
    }
    this.variableSignal = Int32Array.from(signals);
    this.first = emptyTable(network).first;
    this.states = new Int32Array(count);
  }

  /** By instance, numbered as in `statesOf`. The next call overwrites the result. */
  statesAt(levels: Levels): Int32Array {
    const { firstVariable, variableSignal, states } = this;
    for (let instance = 0; instance < states.length; instance++) {
      let state = 0;
      for (let at = firstVariable[instance + 1] - 1; at >= firstVariable[instance]; at--) {
        state = (state << 1) | levels[variableSignal[at]];
      }
      states[instance] = state;
    }
    return states;
  }

  emptyTable(): Pick<StateProbabilities, "first" | "weights"> {
    return { first: this.first, weights: new Float64Array(this.first[this.states.length]) };
  }
}
