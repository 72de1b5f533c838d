import { type Activity, withoutNets } from "../constraints/activity.ts";
import type { Constraints } from "../constraints/constraints.ts";
import { InputError, listSome, type Notify } from "../errors.ts";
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
import { type Levels, sampleStates } from "./circuit-states.ts";
import type { DeviceLibrary } from "./device/device-library.ts";
import type { Conditions } from "./device/model.ts";
import { LoadedCircuit } from "./loading.ts";
import { type Loading, StateSums, type Totals } from "./state-sums.ts";
import { type Component, isDeviceLevel, type LeakageSource, type StateTable, StateTables } from "./state-tables.ts";
import { StateWalk, VectorWalk } from "./state-walk.ts";
import { type Vector, vectorActivity } from "./vector.ts";

/** Cell states to simulate by default. A bigger design gets fewer samples, as its cells' errors average out. */
const SAMPLING_WORK = 2 ** 27;
const FEWEST_SAMPLES = 1024;
const MOST_SAMPLES = 65_536;
const SAMPLES_UNDER_A_VECTOR = 512;
const DEFAULT_SEED = 1;
/** Cell states to solve for a loaded mean. The change is small and steady, so it needs far fewer than leakage itself. */
const SOLVING_WORK = 2 ** 19;
const FEWEST_SOLVES = 16;
const MOST_SOLVES = 512;

export interface LeakageQuery extends LeakageSource {
  /** Without one, the result is the mean over states. */
  readonly vector?: Vector;
  /** Take this many random states, and keep each one's totals. */
  readonly random?: number;
  readonly method?: "simulation" | "propagation";
  readonly samples?: number;
  readonly seed?: number;
  readonly loading?: boolean;
  /** Stop the loading solve after its first step. */
  readonly singlePass?: boolean;
}

export interface LeakageResult {
  /** Watts for each instance, with ideal inputs and open outputs. */
  readonly unloaded: Float64Array;
  readonly loading: Loading | undefined;
  readonly method: StateProbabilities["method"];
  readonly samples: number;
  readonly recorded: RecordedCounts | undefined;
  readonly source: LeakageSource;
  readonly states: StateProbabilities;
  /** Those of the device-level model, if it was used. */
  readonly conditions: Conditions | undefined;
  /** One for each vector, if there were many. */
  readonly totals?: readonly Totals[];
}

export interface LeakageSubject {
  readonly design: Design;
  readonly constraints: Constraints;
  readonly editor: Editor;
  readonly devices: DeviceLibrary;
}

/** The states that a query is about, and sums over some or all of them. */
interface Survey {
  readonly states: StateProbabilities;
  readonly sums?: StateSums;
  readonly totals?: readonly Totals[];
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

export function cellsInUse(design: Design): LibCell[] {
  const isUsed = new Uint8Array(design.cells.length);
  for (const id of design.instanceCell) isUsed[id] = 1;
  return design.cells.filter((_, id) => isUsed[id]);
}

const isDefinite = ({ weights }: StateProbabilities): boolean =>
  weights.every((weight) => weight === 0 || weight === 1);

function dot({ first, weights }: StateProbabilities, instance: InstanceId, leakage: Float64Array): number {
  let watts = 0;
  for (let state = 0; state < leakage.length; state++) watts += weights[first[instance] + state] * leakage[state];
  return watts;
}

/** State-dependent leakage. The usual state probabilities are kept, so after a swap a query costs one dot product. */
export class Leakage {
  private readonly design: Design;
  private readonly constraints: Constraints;
  private readonly devices: DeviceLibrary;
  private readonly tables: StateTables;
  private usual: { activity: Activity; version: number; states: StateProbabilities } | undefined;
  private vectorWalk: VectorWalk | undefined;
  private readonly checked = new Set<LibCell>();
  private warnedOfVector = false;

  constructor(
    { design, constraints, editor, devices }: LeakageSubject,
    private readonly notify: Notify,
    private readonly poll: () => void,
  ) {
    [this.design, this.constraints, this.devices] = [design, constraints, devices];
    this.tables = new StateTables(devices);
    const forget = (): void => {
      this.usual = this.vectorWalk = undefined;
    };
    editor.onSwap(({ from, to }) => {
      if ((this.usual || this.vectorWalk) && !sameStates(from, to)) forget();
    });
    editor.onRewire(forget);
  }

  /** Watts, averaged over states. */
  ofInstance(instance: InstanceId): number {
    return this.ofVariant(instance, this.design.cellOf(instance));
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
    return dot(this.usualStates(), instance, this.libraryTable(cell));
  }

  /** The same under a query. Loading keeps each instance's present ratio. It holds until the design is rewired. */
  variantLeakage(query: LeakageQuery): (instance: InstanceId, cell: LibCell) => number {
    const { unloaded, loading, states } = this.analyse(query);
    const table = this.stateTable(query);
    const ratio = unloaded.map((watts, instance) => (loading && watts > 0 ? loading.loaded[instance] / watts : 1));
    return (instance, cell) => ratio[instance] * dot(states, instance, table(cell));
  }

  /** Any cell's watts in each of its states, whole or for one component. */
  stateTable(source: LeakageSource = {}, component?: Component): StateTable {
    return isDeviceLevel(source) || component ? this.tables.of(source, component) : this.libraryTable;
  }

  /** Each instance's part of a device-level result's unloaded watts. NaN where its model does not split them. */
  componentOf({ source, states }: LeakageResult, component: Component): Float64Array {
    return this.weigh(states, this.tablesByInstance(source, component));
  }

  /** How many instances `ofInstance` takes from a VCD or SAIF file, if one was read. */
  recordedCounts(): RecordedCounts | undefined {
    return this.constraints.activity.recording && this.usualStates().recorded;
  }

  /** `repeats` says that this is one of many vectors, so that a warning is not given again. */
  analyse(query: LeakageQuery = {}, repeats = false): LeakageResult {
    if (!repeats) this.warnedOfVector = false;
    const { model, estimator } = query;
    const needsDevices = query.loading || isDeviceLevel(query);
    const conditions = needsDevices ? this.devices.sharedConditions(cellsInUse(this.design)) : undefined;
    const tableAt = this.tablesByInstance(query);
    const { states, sums, totals } = this.survey(query, tableAt);
    const unloaded = this.weigh(states, tableAt);
    const definite = states.samples === 1 || isDefinite(states);
    if (query.vector) this.warnAboutVector(query, states, definite);
    const { method, recorded } = states;
    const samples = definite && !totals ? 1 : states.samples;
    const loading = sums?.loadingOf(unloaded);
    return { unloaded, loading, method, samples, recorded, source: { model, estimator }, states, conditions, totals };
  }

  /** The transistors under a vector, which must leave nothing open. */
  circuitUnder(vector: Vector): { circuit: LoadedCircuit; levels: Levels } {
    this.devices.sharedConditions(cellsInUse(this.design));
    const network = new LogicNetwork(
      this.design,
      this.constraints,
      vectorActivity(this.design, this.constraints, vector),
    );
    const sampling = this.sampling({ vector });
    const states = simulateStates(network, sampling);
    if (!isDefinite(states)) throw new InputError(`this needs one state, but ${this.whatIsOpen(states)}`);
    const levels = new Uint8Array(network.signalCount);
    sampleStates(network, { ...sampling, samples: 1 }, (found) => levels.set(found));
    return { circuit: new LoadedCircuit(network, this.devices), levels };
  }

  private walkFor(vector: Vector): VectorWalk {
    if (!this.vectorWalk?.serves(vector)) {
      this.vectorWalk = new VectorWalk(this.design, this.constraints, this.devices, vector);
    }
    return this.vectorWalk;
  }

  private survey(query: LeakageQuery, tableAt: (instance: InstanceId) => Float64Array): Survey {
    const { design, constraints } = this;
    const { vector, random, loading, singlePass } = query;
    const sumsOn = (walk: StateWalk): StateSums =>
      new StateSums({ index: walk.index, tableAt, circuit: loading ? walk.circuit : undefined, singlePass });
    const levels = vector && query.method !== "propagation" && this.walkFor(vector).simulator.levelsUnder(vector);
    if (levels) {
      const sums = sumsOn(this.walkFor(vector));
      sums.add(levels);
      return { states: sums.probabilities("exhaustive"), sums };
    }
    const activity = vector ? vectorActivity(design, constraints, vector) : constraints.activity;
    const sample = (choices: Partial<Sampling>): { sums: StateSums; totals: Totals[] } => {
      const network = new LogicNetwork(design, constraints, withGatesFree(design, activity));
      const [sums, totals] = [sumsOn(new StateWalk(network, this.devices)), [] as Totals[]];
      sampleStates(network, { ...this.sampling(query), ...choices }, (state) => totals.push(sums.add(state)));
      return { sums, totals };
    };
    if (random !== undefined) {
      const { sums, totals } = sample({ samples: random, atRandom: true });
      return { states: sums.probabilities("simulation"), sums, totals };
    }
    const states = this.statesFor(query, activity);
    if (!loading) return { states };
    const affordable = Math.max(FEWEST_SOLVES, Math.min(MOST_SOLVES, Math.floor(SOLVING_WORK / design.instanceCount)));
    return { states, sums: sample({ samples: isDefinite(states) ? 1 : affordable }).sums };
  }

  private statesFor(query: LeakageQuery, activity: Activity): StateProbabilities {
    const { vector, method, samples, seed } = query;
    if ([vector, method, samples, seed].every((choice) => choice === undefined)) return this.usualStates();
    const network = new LogicNetwork(this.design, this.constraints, activity);
    return withRecordedStates(network, () =>
      method === "propagation" ? propagateStates(network, this.poll) : simulateStates(network, this.sampling(query)),
    );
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

  private readonly libraryTable: StateTable = (cell) => {
    const { leakage, overlapping } = statesOf(cell);
    if (overlapping && !this.checked.has(cell)) {
      this.checked.add(cell);
      this.notify(
        "warning",
        `several leakage_power groups of ${cell.name} hold in one state; the first of them is used`,
      );
    }
    return leakage;
  };

  private tablesByInstance(source: LeakageSource, component?: Component): (instance: InstanceId) => Float64Array {
    const { cells, instanceCell } = this.design;
    const table = this.stateTable(source, component);
    const byCell = new Array<Float64Array | undefined>(cells.length).fill(undefined);
    return (instance) => (byCell[instanceCell[instance]] ??= table(cells[instanceCell[instance]]));
  }

  private weigh(states: StateProbabilities, tableAt: (instance: InstanceId) => Float64Array): Float64Array {
    const watts = new Float64Array(this.design.instanceCount);
    for (let instance = 0; instance < watts.length; instance++)
      watts[instance] = dot(states, instance, tableAt(instance));
    return watts;
  }

  private warnAboutVector(source: LeakageSource, states: StateProbabilities, definite: boolean): void {
    const isStateless = (cell: LibCell): boolean => cell.leakageGroups.every(({ when }) => !when);
    const warnings = [
      !isDeviceLevel(source) &&
        this.design.cells.every(isStateless) &&
        "these cells have no per-state leakage, so every vector gives the same result",
      !definite && this.whatIsOpen(states, ", and they are averaged"),
    ].filter((warning) => warning !== false);
    if (!this.warnedOfVector) for (const warning of warnings) this.notify("warning", warning);
    this.warnedOfVector ||= warnings.length > 0;
  }

  private whatIsOpen({ first, weights }: StateProbabilities, consequence = ""): string {
    const { design } = this;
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
    return `the vector leaves the state of ${open.length} cells open${consequence}: ${cause}`;
  }
}
