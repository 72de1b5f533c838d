import { rowItems } from "../int-list.ts";
import { MAX, type Mode } from "../library/library.ts";
import { NONE } from "../netlist/ids.ts";
import type { Driven, Wire } from "../parasitics/parasitics.ts";
import type { TimingModel } from "./timing-model.ts";

/** With parasitics, each pin has a delay from its driver and a slew of its own: the worst over the driver's arcs. */
export class WireTimes {
  /** Both at `pin * 2 + transition`. Delays are signed and slews are not. */
  readonly delay: Float64Array;
  readonly slew: Float64Array;
  private readonly sign: number;
  /** The signed worst so far for the net being worked on, by the same index. */
  private readonly pending = new Map<number, { delay: number; slew: number }>();

  constructor(
    private readonly model: TimingModel,
    private readonly mode: Mode,
  ) {
    this.sign = mode === MAX ? 1 : -1;
    this.delay = new Float64Array(model.design.pinNet.length * 2);
    this.slew = new Float64Array(model.design.pinNet.length * 2);
  }

  merge({ loads }: Wire, { loadDelay, loadSlew }: Driven, transition: number): void {
    const { pending, sign } = this;
    loads.forEach((pin, at) => {
      const known = pending.get(pin * 2 + transition);
      const delay = Math.max(known?.delay ?? -Infinity, sign * loadDelay[at]);
      pending.set(pin * 2 + transition, { delay, slew: Math.max(known?.slew ?? -Infinity, sign * loadSlew[at]) });
    });
  }

  /** Ends the work on a node. A pin that no wire reached has the driver's slew. True if anything changed. */
  store(node: number, nodeSlews: Float64Array): boolean {
    const { design, graph, derates, clocks } = this.model;
    const net = graph.nodeNet[node];
    const pins =
      net === NONE
        ? graph.edgeToPin.subarray(graph.firstEdge[node], graph.firstEdge[node + 1])
        : rowItems(design.netPins, net);
    let changed = false;
    for (const pin of pins) {
      for (let transition = 0; transition < 2; transition++) {
        const at = pin * 2 + transition;
        const known = this.pending.get(at);
        const delay = known ? known.delay * derates.ofNet(net, clocks.has(node), this.mode * 2 + transition) : 0;
        const slew = known ? this.sign * known.slew : nodeSlews[node * 2 + transition];
        changed ||= this.delay[at] !== delay || this.slew[at] !== slew;
        this.delay[at] = delay;
        this.slew[at] = slew;
      }
    }
    this.pending.clear();
    return changed;
  }
}
