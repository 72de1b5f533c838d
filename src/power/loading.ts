import { InputError } from "../errors.ts";
import { IntList } from "../int-list.ts";
import type { LogicNetwork } from "../logic/logic-network.ts";
import { type InstanceId, NONE } from "../netlist/ids.ts";
import type { Levels } from "./circuit-states.ts";
import { describePins } from "./device/cell-circuit.ts";
import type { DeviceLibrary } from "./device/device-library.ts";
import { type LoadingSolution, LoadingSolver } from "./device/loading-solver.ts";
import { type MatchedCell, matchCell } from "./device/match-cell.ts";

/** The design as a circuit of device-level cells. It holds until the design is rewired or the model changes. */
export class LoadedCircuit {
  /** All but those with neither pins nor a model. A solution is in this order. */
  readonly instances: readonly InstanceId[];
  readonly cells: MatchedCell[];
  /** Entry `at` of `instances` has the pins from `firstPin[at]` up to `firstPin[at + 1]`, in its model's order. */
  readonly firstPin: Int32Array;
  readonly pinSignal: Int32Array;
  private readonly cellIds: Int32Array;
  private readonly solver: LoadingSolver;
  private readonly states: Int32Array;

  constructor(
    readonly network: LogicNetwork,
    private readonly devices: DeviceLibrary,
  ) {
    const { design } = network;
    const matched: (MatchedCell | undefined)[] = [];
    this.instances = design.instances().filter((instance) => {
      const [id, cell] = [design.instanceCell[instance], design.cellOf(instance)];
      if (!matched[id] && (cell.pins.length > 0 || devices.hasModel(cell))) {
        matched[id] = matchCell(cell, devices.modelOf(cell));
      }
      return matched[id];
    });
    this.cells = this.instances.map((instance) => matched[design.instanceCell[instance]] as MatchedCell);
    this.cellIds = design.instanceCell.slice();
    this.firstPin = new Int32Array(this.instances.length + 1);
    const signals = new IntList();
    this.instances.forEach((instance, at) => {
      for (const index of this.cells[at].pins) signals.push(network.pinSignal[design.firstPin[instance] + index]);
      this.firstPin[at + 1] = signals.length;
    });
    this.pinSignal = signals.toArray();
    this.states = new Int32Array(this.instances.length);
    this.solver = new LoadingSolver({
      netCount: design.netCount,
      cells: this.cells.map(({ device }) => device),
      firstPin: this.firstPin,
      pinNet: this.pinSignal.map((signal) => (signal < design.netCount ? signal : NONE)),
      netName: (net) => design.netName(net),
    });
  }

  /** Takes in the swaps made since. False if one changed more than values, and the circuit must be built again. */
  followSwaps(): boolean {
    const { design } = this.network;
    const { instances, cellIds, devices } = this;
    for (let at = 0; at < instances.length; at++) {
      const instance = instances[at];
      if (cellIds[instance] === design.instanceCell[instance]) continue;
      const cell = design.cellOf(instance);
      const matched = cell.pins.length > 0 && matchCell(cell, devices.modelOf(cell));
      if (!matched || matched.pins.join() !== this.cells[at].pins.join()) return false;
      this.solver.replace(at, matched.device);
      this.cells[at] = matched;
      cellIds[instance] = design.instanceCell[instance];
    }
    return true;
  }

  /** For each of `instances`, an index into its model's states. */
  statesAt(levels: Levels): Int32Array {
    const { firstPin, pinSignal, states, cells } = this;
    for (let at = 0; at < states.length; at++) {
      let bits = 0;
      for (let pin = firstPin[at + 1] - 1; pin >= firstPin[at]; pin--) bits = (bits << 1) | levels[pinSignal[pin]];
      states[at] = cells[at].stateOf[bits];
      if (states[at] !== NONE) continue;
      const name = this.network.design.instanceName(this.instances[at]);
      const state = describePins(cells[at].pinNames, bits);
      throw new InputError(
        `${name} is forced into a state that its transistors cannot rest in: ${state}. ` +
          "Check what the vector and set_case_analysis hold, and keep set and clear from acting together.",
      );
    }
    return states;
  }

  solve(levels: Levels, singlePass?: boolean): LoadingSolution {
    return this.solver.solve(this.statesAt(levels), singlePass);
  }
}
