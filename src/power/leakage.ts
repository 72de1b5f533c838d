import { type Activity, withoutNets } from "../constraints/activity.ts";
import type { Constraints } from "../constraints/constraints.ts";
import { listSome, type Notify } from "../errors.ts";
import { statesOf } from "../library/cell-states.ts";
import type { LibCell } from "../library/library.ts";
import { logicSignature } from "../library/signatures.ts";
import { LogicNetwork } from "../logic/logic-network.ts";
import { withRecordedStates } from "../logic/recorded-states.ts";
import type { Sampling } from "../logic/simulator.ts";
import {
  propagateStates,
  type RecordedCounts,
  type StateProbabilities,
  simulateStates,
} from "../logic/state-probabilities.ts";
import type { Design } from "../netlist/design.ts";
import type { Editor } from "../netlist/editor.ts";
import type { InstanceId, PinId } from "../netlist/ids.ts";
import { type Loading, loadingOf } from "./loading.ts";
import { type Vector, vectorActivity } from "./vector.ts";

/** Cell states to simulate by default. A bigger design gets fewer samples, as its cells' errors average out. */
const SAMPLING_WORK = 2 ** 27;
const FEWEST_SAMPLES = 1024;
const MOST_SAMPLES = 65_536;
const SAMPLES_UNDER_A_VECTOR = 512;
const DEFAULT_SEED = 1;

export interface LeakageQuery {
  readonly model?: "library" | "device";
  /** Without one, the result is the mean over states. */
  readonly vector?: Vector;
  readonly method?: "simulation" | "propagation";
  readonly samples?: number;
  readonly seed?: number;
  readonly loading?: boolean;
}

export interface LeakageResult {
  /** Watts for each instance, as the library has it. */
  readonly unloaded: Float64Array;
  readonly loading: Loading | undefined;
  readonly method: StateProbabilities["method"];
  readonly samples: number;
  readonly recorded: RecordedCounts | undefined;
}

const sameStates = (a: LibCell, b: LibCell): boolean =>
  logicSignature(a) === logicSignature(b) && statesOf(a).variables.join() === statesOf(b).variables.join();

/** Loading needs states that the circuit can be in, so gates must follow their inputs and not their recorded duties. */
function withGatesFree(design: Design, activity: Activity): Activity {
  if (!activity.recording) return activity;
  const isGateOutput = (pin: PinId): boolean =>
    !design.isPort(pin) && design.drivesNet(pin) && design.cellOf(design.pinInstance[pin]).storage.length === 0;
  const nets = [...design.pinNet.filter((_, pin) => isGateOutput(pin))];
  return { ...activity, recording: withoutNets(activity.recording, nets) };
}

/** State-dependent leakage. The usual state probabilities are kept, so after a swap a query costs one dot product. */
export class Leakage {
  private usual: { activity: Activity; version: number; states: StateProbabilities } | undefined;
  private readonly checked = new Set<LibCell>();

  constructor(
    private readonly design: Design,
    private readonly constraints: Constraints,
    editor: Editor,
    private readonly notify: Notify,
    private readonly poll: () => void,
  ) {
    editor.onSwap(({ from, to }) => {
      if (this.usual && !sameStates(from, to)) this.usual = undefined;
    });
    editor.onRewire(() => {
      this.usual = undefined;
    });
  }

  /** Watts, averaged over states. */
  ofInstance(instance: InstanceId): number {
    return this.weigh(instance, this.usualStates());
  }

  /** Whether `ofInstance` can answer without simulating. */
  get hasStates(): boolean {
    const { activity, version } = this.constraints;
    return this.usual?.activity === activity && this.usual.version === version;
  }

  /** The probability of each of the states that `statesOf` gives its cell. */
  stateProbabilities(instance: InstanceId): ArrayLike<number> {
    const { first, weights } = this.usualStates();
    return weights.subarray(first[instance], first[instance + 1]);
  }

  /** Mean watts if the instance were another cell with the same states, such as a threshold sibling. */
  ofVariant(instance: InstanceId, cell: LibCell): number {
    return this.weigh(instance, this.usualStates(), cell);
  }

  /** The same under a query. It holds until the design is rewired. */
  variantLeakage(query: LeakageQuery): (instance: InstanceId, cell: LibCell) => number {
    const { unloaded, loading } = this.analyse(query);
    const states = this.statesFor(query);
    const ratio = unloaded.map((watts, instance) => (loading && watts > 0 ? loading.loaded[instance] / watts : 1));
    return (instance, cell) => ratio[instance] * this.weigh(instance, states, cell);
  }

  private statesFor(query: LeakageQuery): StateProbabilities {
    const { design, constraints } = this;
    const { vector, loading, ...choices } = query;
    if (!vector && Object.values(choices).every((choice) => choice === undefined)) return this.usualStates();
    const activity = vector ? vectorActivity(design, constraints, vector) : this.constraints.activity;
    const network = new LogicNetwork(design, constraints, activity);
    return withRecordedStates(network, () =>
      query.method === "propagation"
        ? propagateStates(network, this.poll)
        : simulateStates(network, this.sampling(query)),
    );
  }

  /** How many instances `ofInstance` takes from a VCD or SAIF file, if one was read. */
  recordedCounts(): RecordedCounts | undefined {
    return this.constraints.activity.recording && this.usualStates().recorded;
  }

  analyse(query: LeakageQuery = {}): LeakageResult {
    const { design, constraints } = this;
    const { vector, loading, ...choices } = query;
    const activity = vector ? vectorActivity(design, constraints, vector) : this.constraints.activity;
    const isUsual = !vector && Object.values(choices).every((choice) => choice === undefined);
    const sampling = this.sampling(query);
    const compute = (): StateProbabilities => {
      const network = new LogicNetwork(design, constraints, activity);
      return withRecordedStates(network, () =>
        query.method === "propagation" ? propagateStates(network, this.poll) : simulateStates(network, sampling),
      );
    };
    const consistent = (): LogicNetwork => new LogicNetwork(design, constraints, withGatesFree(design, activity));
    const states = isUsual ? this.usualStates() : compute();
    const unloaded = Float64Array.from(design.instanceCell, (_, instance) => this.weigh(instance, states));
    const definite = states.weights.every((weight) => weight === 0 || weight === 1);
    if (vector) this.warnAboutVector(states, definite);
    return {
      unloaded,
      loading: loading ? loadingOf(consistent(), sampling, definite, unloaded) : undefined,
      method: states.method,
      samples: definite ? 1 : states.samples,
      recorded: states.recorded,
    };
  }

  private sampling({ vector, samples, seed = DEFAULT_SEED }: LeakageQuery): Sampling {
    const affordable = 2 ** Math.floor(Math.log2(SAMPLING_WORK / Math.max(1, this.design.instanceCount)));
    const usual = vector ? SAMPLES_UNDER_A_VECTOR : Math.max(FEWEST_SAMPLES, Math.min(MOST_SAMPLES, affordable));
    return { samples: samples ?? usual, seed, poll: this.poll };
  }

  private usualStates(): StateProbabilities {
    const { design, constraints } = this;
    const { activity } = constraints;
    if (!this.usual || !this.hasStates) {
      const network = new LogicNetwork(design, constraints, activity);
      const states = withRecordedStates(network, () => simulateStates(network, this.sampling({})));
      this.usual = { activity, version: constraints.version, states };
    }
    return this.usual.states;
  }

  private weigh(
    instance: InstanceId,
    { first, weights }: StateProbabilities,
    cell = this.design.cellOf(instance),
  ): number {
    const { leakage, overlapping } = statesOf(cell);
    if (overlapping && !this.checked.has(cell)) {
      this.checked.add(cell);
      this.notify(
        "warning",
        `several leakage_power groups of ${cell.name} hold in one state; the first of them is used`,
      );
    }
    let watts = 0;
    for (let state = 0; state < leakage.length; state++) watts += weights[first[instance] + state] * leakage[state];
    return watts;
  }

  private warnAboutVector({ first, weights }: StateProbabilities, definite: boolean): void {
    const { design } = this;
    if (design.cells.every((cell) => cell.leakageGroups.every(({ when }) => !when))) {
      this.notify("warning", "these cells have no per-state leakage, so every vector gives the same result");
    }
    if (definite) return;
    const open = design
      .instances()
      .filter((instance) => !weights.subarray(first[instance], first[instance + 1]).includes(1));
    const registers = open.filter((instance) => design.cellOf(instance).storage.length > 0);
    const names = listSome(
      (registers.length > 0 ? registers : open).map((instance) => design.instanceName(instance)),
      3,
    );
    const cause =
      registers.length > 0
        ? `registers ${names} do not settle; name their outputs in it`
        : `${names} have undriven inputs`;
    this.notify("warning", `the vector leaves the state of ${open.length} cells open, and they are averaged: ${cause}`);
  }
}
