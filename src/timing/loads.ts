import { FALL, type Mode, quadIndex, RISE, type Transition } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { Wire } from "../parasitics/parasitics.ts";
import type { TimingModel } from "./timing-model.ts";

/** The capacitance that drivers see, in one mode. */
export class Loads {
  /** By transition, for the node last summed. */
  readonly lumped = new Float64Array(2);

  constructor(
    private readonly model: TimingModel,
    private readonly mode: Mode,
  ) {}

  /** Pins, ports and `set_load`, but no parasitics. */
  sum(node: number): Float64Array {
    const { design, graph, constraints } = this.model;
    const net = graph.nodeNet[node];
    const riseAt = quadIndex(this.mode, RISE);
    const fallAt = quadIndex(this.mode, FALL);
    let rise = 0;
    let fall = 0;
    if (net === NONE) {
      const driver = graph.firstEdge[node] < graph.firstEdge[node + 1] ? graph.edgeToPin[graph.firstEdge[node]] : NONE;
      if (driver !== NONE) [rise, fall] = [this.ofPin(driver, RISE), this.ofPin(driver, FALL)];
    } else {
      const { first, items } = design.netPins;
      const { cells, instanceCell, pinInstance, firstPin } = design;
      if (constraints.quads.netLoad.size > 0) {
        [rise, fall] = [constraints.quad("netLoad", net, riseAt), constraints.quad("netLoad", net, fallAt)];
      }
      for (let at = first[net]; at < first[net + 1]; at++) {
        const pin = items[at];
        const instance = pinInstance[pin];
        if (instance === NONE) {
          rise += this.ofPin(pin, RISE);
          fall += this.ofPin(pin, FALL);
        } else {
          const { capacitance } = cells[instanceCell[instance]].pins[pin - firstPin[instance]];
          rise += capacitance[riseAt];
          fall += capacitance[fallAt];
        }
      }
    }
    this.lumped[RISE] = rise;
    this.lumped[FALL] = fall;
    return this.lumped;
  }

  ofPin(pin: PinId, transition: Transition): number {
    const { design, constraints } = this.model;
    const at = quadIndex(this.mode, transition);
    if (!design.isPort(pin)) return design.libPinOf(pin).capacitance[at];
    return constraints.quad("portPinLoad", pin, at) + constraints.quad("portWireLoad", pin, at);
  }

  /** Nothing if the net's wire is ideal. `set_load` on a net stands in for its parasitics. */
  wire(driver: PinId, transition: Transition): Wire | undefined {
    const { design, parasitics, constraints } = this.model;
    const net = design.pinNet[driver];
    if (parasitics.isEmpty || constraints.quads.netLoad.has(net)) return undefined;
    return parasitics.wireOf(net, driver, this.mode, transition, (pin) => this.ofPin(pin, transition));
  }
}
