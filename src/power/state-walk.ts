import type { Constraints } from "../constraints/constraints.ts";
import type { LogicNetwork } from "../logic/logic-network.ts";
import type { Design } from "../netlist/design.ts";
import { StateIndex, VectorSimulator } from "./circuit-states.ts";
import type { DeviceLibrary } from "./device/device-library.ts";
import { LoadedCircuit } from "./loading.ts";
import type { Vector } from "./vector.ts";

/** What it takes to go through states of a network one at a time. Each part is built when first needed. */
export class StateWalk {
  readonly index: StateIndex;
  private loaded: { circuit: LoadedCircuit; version: number } | undefined;

  constructor(
    readonly network: LogicNetwork,
    private readonly devices: DeviceLibrary,
  ) {
    this.index = new StateIndex(network);
  }

  get circuit(): LoadedCircuit {
    const { version } = this.devices;
    if (this.loaded?.version !== version || !this.loaded.circuit.followSwaps())
      this.loaded = { circuit: new LoadedCircuit(this.network, this.devices), version };
    return this.loaded.circuit;
  }
}

/** A walk that is kept from one vector to the next. */
export class VectorWalk extends StateWalk {
  readonly simulator: VectorSimulator;
  private readonly version: number;

  constructor(
    design: Design,
    private readonly constraints: Constraints,
    devices: DeviceLibrary,
    first: Vector,
  ) {
    const simulator = new VectorSimulator(design, constraints, first);
    super(simulator.network, devices);
    this.simulator = simulator;
    this.version = constraints.version;
  }

  serves(vector: Vector): boolean {
    return this.version === this.constraints.version && this.simulator.serves(vector);
  }
}
