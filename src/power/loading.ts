import { InputError, listSome } from "../errors.ts";
import { IntList } from "../int-list.ts";
import { statesOf } from "../library/cell-states.ts";
import { type LibCell, perCell } from "../library/library.ts";
import type { LogicNetwork } from "../logic/logic-network.ts";
import { type Sampling, Simulator } from "../logic/simulator.ts";
import type { Design } from "../netlist/design.ts";
import { type InstanceId, NONE } from "../netlist/ids.ts";
import { LoadingSolver } from "./device/loading-solver.ts";
import type { DeviceCell, LeakageModel } from "./device/model.ts";
import { readLeakageModel } from "./device/model-file.ts";

/** Cell states to solve for a mean. The change is small and steady, so it needs far fewer than leakage itself. */
const SOLVING_WORK = 2 ** 19;
const FEWEST_SOLVES = 16;
const MOST_SOLVES = 512;

export interface Loading {
  /** Watts for each instance. */
  readonly loaded: Float64Array;
  /** For each net, the furthest it sat from its rail: positive volts on a low net, negative on a high one. */
  readonly worstOffset: Float64Array;
}

interface MatchedCell {
  readonly device: DeviceCell;
  /** The library's index for each of the device's pins. */
  readonly pins: readonly number[];
  readonly stateOf: ReadonlyMap<number, number>;
}

const models = new WeakMap<LibCell["library"], LeakageModel>();

const matchCell = perCell((cell): MatchedCell | undefined => {
  const { library } = cell;
  if (!library.leakageModelFile) return undefined;
  if (!models.has(library)) models.set(library, readLeakageModel(library.leakageModelFile));
  const device = models.get(library)?.cells.get(cell.name);
  if (!device) return undefined;
  const pins = [...device.inputs, ...device.outputs].map((name) => cell.pins.findIndex((pin) => pin.name === name));
  if (pins.includes(NONE) || pins.length !== cell.pins.length) {
    throw new InputError(`${cell.name} has other pins in ${library.leakageModelFile} than in its library`, cell.where);
  }
  return { device, pins, stateOf: new Map(device.states.map((state, index) => [state.pins, index])) };
});

function matchAll(design: Design, instances: readonly InstanceId[]): MatchedCell[] {
  const lacking = [...new Set(instances.map((instance) => design.cellOf(instance)))].filter((cell) => !matchCell(cell));
  if (lacking.length > 0) {
    throw new InputError(
      `loading needs a device-level model, with each cell's pin currents and output resistance, and there is none for ` +
        `${listSome(
          lacking.map(({ name }) => name),
          3,
        )}. Liberty data alone cannot give it. The bundled sw45 libraries have one.`,
    );
  }
  return instances.map((instance) => matchCell(design.cellOf(instance)) as MatchedCell);
}

function buildSolver(
  { design, pinSignal }: LogicNetwork,
  instances: readonly InstanceId[],
  matched: readonly MatchedCell[],
): LoadingSolver {
  const firstPin = new Int32Array(instances.length + 1);
  const pinNet = new IntList();
  instances.forEach((instance, at) => {
    for (const index of matched[at].pins) {
      const signal = pinSignal[design.firstPin[instance] + index];
      pinNet.push(signal < design.netCount ? signal : NONE);
    }
    firstPin[at + 1] = pinNet.length;
  });
  const cells = matched.map(({ device }) => device);
  return new LoadingSolver({
    netCount: design.netCount,
    cells,
    firstPin,
    pinNet: pinNet.toArray(),
    netName: (net) => design.netName(net),
  });
}

/** Scales each instance's library leakage by its loaded-to-isolated ratio, weighted over sampled states. */
export function loadingOf(
  network: LogicNetwork,
  sampling: Sampling,
  oneState: boolean,
  unloaded: Float64Array,
): Loading {
  const { design } = network;
  const instances = design.instances().filter((instance) => design.cellOf(instance).pins.length > 0);
  const matched = matchAll(design, instances);
  const solver = buildSolver(network, instances, matched);
  const affordable = Math.max(FEWEST_SOLVES, Math.min(MOST_SOLVES, Math.floor(SOLVING_WORK / instances.length)));
  const simulator = new Simulator(network, { ...sampling, samples: affordable });
  const solves = oneState ? 1 : Math.min(affordable, simulator.distinctStates);

  const states = new Int32Array(instances.length);
  const watts = new Float64Array(instances.length);
  const before = new Float64Array(instances.length);
  const after = new Float64Array(instances.length);
  const worstOffset = new Float64Array(design.netCount);
  const bitsOf = (instance: InstanceId, locals: readonly number[], lane: number): number =>
    locals.reduce((bits, local, at) => bits | (simulator.valueOf(network.signalOf(instance, local), lane) << at), 0);
  const solveLane = (lane: number): void => {
    sampling.poll();
    instances.forEach((instance, at) => {
      states[at] = matched[at].stateOf.get(bitsOf(instance, matched[at].pins, lane)) ?? NONE;
      if (states[at] === NONE) {
        throw new InputError(
          `${design.instanceName(instance)} is forced into a state that its transistors cannot rest in`,
        );
      }
      watts[at] = statesOf(design.cellOf(instance)).leakage[
        bitsOf(instance, network.logicAt(instance).stateLocals, lane)
      ];
    });
    const { isolated, loaded, offset } = solver.solve(states);
    for (let at = 0; at < instances.length; at++) {
      before[at] += watts[at];
      after[at] += isolated[at] > 0 ? (watts[at] * loaded[at]) / isolated[at] : watts[at];
    }
    for (let net = 0; net < design.netCount; net++) {
      if (Math.abs(offset[net]) > Math.abs(worstOffset[net])) worstOffset[net] = offset[net];
    }
  };
  simulator.run(() => {
    for (let lane = 0; lane < solves; lane++) solveLane(lane);
  });

  const loaded = unloaded.slice();
  instances.forEach((instance, at) => {
    if (before[at] > 0) loaded[instance] *= after[at] / before[at];
  });
  return { loaded, worstOffset };
}
