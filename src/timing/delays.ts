import { FALL, MAX, type Mode, quadIndex, RISE, type Transition } from "../library/library.ts";
import { lookUp } from "../library/table.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import { LAUNCH } from "./graph.ts";
import type { TimingModel } from "./timing-model.ts";

/**
 * Slews and arc delays for one mode.
 *
 * Times here and in the passes that follow are multiplied by `sign`, which is -1 for hold. The worst time is then
 * always the greatest, and one piece of code serves both modes. Minus infinity means that there is none.
 */
export class Delays {
  readonly sign: 1 | -1;
  /** At `node * 2 + transition`. Not signed. */
  readonly slew: Float64Array;
  /** The worst arc's, at `edge * 4 + from * 2 + to`. */
  readonly delay: Float64Array;
  private readonly load = new Float64Array(2);
  private readonly worstSlew = new Float64Array(2);

  constructor(
    private readonly model: TimingModel,
    readonly mode: Mode,
  ) {
    this.sign = mode === MAX ? 1 : -1;
    this.slew = new Float64Array(model.graph.nodeCount * 2);
    this.delay = new Float64Array(model.graph.edgeCount * 4);
  }

  /** Recomputes a node's slews and the delays into it. True if a slew changed. */
  update(node: number): boolean {
    const { worstSlew, slew, sign } = this;
    const { firstEdge } = this.model.graph;
    worstSlew[RISE] = worstSlew[FALL] = Number.NEGATIVE_INFINITY;
    this.mergePortSlews(node);
    if (firstEdge[node] < firstEdge[node + 1]) this.sumLoad(node);
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) this.updateEdge(edge);
    let changed = false;
    for (let to = 0; to < 2; to++) {
      const value = worstSlew[to] === Number.NEGATIVE_INFINITY ? 0 : Math.max(0, sign * worstSlew[to]);
      changed ||= slew[node * 2 + to] !== value;
      slew[node * 2 + to] = value;
    }
    return changed;
  }

  pinSlew(pin: PinId, transition: number): number {
    return this.slew[this.model.graph.pinNode[pin] * 2 + transition];
  }

  loadAt(node: number, transition: Transition): number {
    this.sumLoad(node);
    return this.load[transition];
  }

  /** The slew that a register sees at its clock pin: an ideal clock's stated one, whatever the tree does. */
  clockSlew(node: number, transition: number): number {
    const events = this.model.tags.clockEvents(node);
    let worst = Number.NEGATIVE_INFINITY;
    for (const { clock } of events) {
      if (!clock.propagated) worst = Math.max(worst, this.sign * clock.slew[this.mode * 2 + transition]);
    }
    return worst === Number.NEGATIVE_INFINITY ? this.slew[node * 2 + transition] : this.sign * worst;
  }

  private mergePortSlews(node: number): void {
    const { design, graph, constraints } = this.model;
    const net = graph.nodeNet[node];
    if (net === NONE) return;
    const { first, items } = design.netPins;
    // Ports have the lowest ids, so they come first.
    for (let at = first[net]; at < first[net + 1] && design.isPort(items[at]); at++) {
      if (!design.drivesNet(items[at])) continue;
      for (let to = 0; to < 2; to++) {
        const stated = constraints.quad("inputSlew", items[at], this.mode * 2 + to);
        this.worstSlew[to] = Math.max(this.worstSlew[to], this.sign * stated);
      }
    }
  }

  private sumLoad(node: number): void {
    const { design, graph, constraints } = this.model;
    const net = graph.nodeNet[node];
    const [riseAt, fallAt] = [quadIndex(this.mode, RISE), quadIndex(this.mode, FALL)];
    if (net === NONE) {
      const { capacitance } = design.libPinOf(graph.edgeToPin[graph.firstEdge[node]]);
      this.load[RISE] = capacitance[riseAt];
      this.load[FALL] = capacitance[fallAt];
      return;
    }
    let rise = constraints.quad("netLoad", net, riseAt);
    let fall = constraints.quad("netLoad", net, fallAt);
    const { first, items } = design.netPins;
    for (let at = first[net]; at < first[net + 1]; at++) {
      const pin = items[at];
      if (design.isPort(pin)) {
        rise += constraints.quad("portPinLoad", pin, riseAt) + constraints.quad("portWireLoad", pin, riseAt);
        fall += constraints.quad("portPinLoad", pin, fallAt) + constraints.quad("portWireLoad", pin, fallAt);
      } else {
        const { capacitance } = design.libPinOf(pin);
        rise += capacitance[riseAt];
        fall += capacitance[fallAt];
      }
    }
    this.load[RISE] = rise;
    this.load[FALL] = fall;
  }

  /** An arc's slew counts even where constants stop its paths, unless its own input is the constant. */
  private updateEdge(edge: number): void {
    const { graph, live } = this.model;
    const { delay, load, worstSlew, sign } = this;
    const { arcs } = graph.arcSetOf(edge);
    const source = graph.edgeSource[edge];
    const kind = graph.edgeKind[edge];
    const liveSenses = live.senses(edge);
    if (liveSenses && live.isConstant(graph.edgeFromPin[edge])) {
      delay.fill(Number.NEGATIVE_INFINITY, edge * 4, edge * 4 + 4);
      return;
    }
    for (let pair = 0; pair < 4; pair++) {
      const from = pair >> 1;
      const to = pair & 1;
      const inputSlew = kind === LAUNCH ? this.clockSlew(source, from) : this.slew[source * 2 + from];
      let worstDelay = Number.NEGATIVE_INFINITY;
      for (let index = 0; index < arcs.length; index++) {
        const arc = arcs[index];
        const delayTable = arc.delay[to];
        if (!delayTable || (arc.sense & (1 << pair)) === 0) continue;
        const slewTable = arc.slew[to];
        if (slewTable) worstSlew[to] = Math.max(worstSlew[to], sign * lookUp(slewTable, inputSlew, load[to]));
        if (liveSenses && (liveSenses[index] & (1 << pair)) === 0) continue;
        worstDelay = Math.max(worstDelay, sign * lookUp(delayTable, inputSlew, load[to]));
      }
      delay[edge * 4 + pair] = worstDelay;
    }
  }
}
