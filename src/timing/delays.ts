import { FALL, type Library, MAX, type Mode, RISE, TRANSITIONS, type Transition } from "../library/library.ts";
import { lookUp, type Table } from "../library/table.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { Driven, Wire } from "../parasitics/parasitics.ts";
import { allows } from "./clock-network.ts";
import { LAUNCH } from "./graph.ts";
import { Loads } from "./loads.ts";
import type { TimingModel } from "./timing-model.ts";
import { WireTimes } from "./wire-times.ts";

export const NEVER = Number.NEGATIVE_INFINITY;

/**
 * Slews and arc delays for one mode.
 *
 * Times here and in the passes that follow are multiplied by `sign`, which is -1 for hold. The worst time is then
 * always the greatest, and one piece of code serves both modes. Minus infinity means that there is none.
 */
export class Delays {
  readonly sign: 1 | -1;
  /** At the driver: `node * 2 + transition`. Not signed. */
  readonly slew: Float64Array;
  /** The wire to the edge's input and then its worst arc, at `edge * 4 + from * 2 + to`. */
  readonly delay: Float64Array;
  readonly loads: Loads;
  private readonly wires: WireTimes | undefined;
  /** What a port's driver takes for its load, signed, at `port * 2 + transition`. */
  private readonly portDelay: Float64Array;
  private readonly worstSlew = new Float64Array(2);
  /** The wire of the driver being worked on, by transition. */
  private readonly wire: (Wire | undefined)[] = [undefined, undefined];
  private portDelayChanged = false;
  /** False until a query needs this mode. */
  isStarted = false;

  constructor(
    private readonly model: TimingModel,
    readonly mode: Mode,
  ) {
    const { graph, design, parasitics } = model;
    this.sign = mode === MAX ? 1 : -1;
    this.slew = new Float64Array(graph.nodeCount * 2);
    this.delay = new Float64Array(graph.edgeCount * 4);
    this.portDelay = new Float64Array((design.sparePort + 1) * 2);
    this.loads = new Loads(model, mode);
    this.wires = parasitics.isEmpty ? undefined : new WireTimes(model, mode);
  }

  /** Recomputes a node's slews and the delays into it. True if anything changed that its loads can see. */
  update(node: number): boolean {
    const { worstSlew, slew, sign, wires } = this;
    const { firstEdge, edgeToPin } = this.model.graph;
    worstSlew[RISE] = worstSlew[FALL] = NEVER;
    this.portDelayChanged = false;
    this.isStarted = true;
    this.driveFromPorts(node);
    if (firstEdge[node] < firstEdge[node + 1]) this.loads.sum(node);
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
      if (wires && (edge === firstEdge[node] || edgeToPin[edge] !== edgeToPin[edge - 1]))
        this.findWire(edgeToPin[edge]);
      this.updateEdge(edge);
    }
    let changed = this.portDelayChanged;
    for (let to = 0; to < 2; to++) {
      const value = worstSlew[to] === NEVER ? 0 : Math.max(0, sign * worstSlew[to]);
      changed ||= slew[node * 2 + to] !== value;
      slew[node * 2 + to] = value;
    }
    return wires?.store(node, slew) || changed;
  }

  /** Takes over what goes by pin, since edits leave pins their ids. */
  adoptPinTimes({ wires, portDelay }: Delays): void {
    this.portDelay.set(portDelay);
    if (!wires) return;
    this.wires?.delay.set(wires.delay);
    this.wires?.slew.set(wires.slew);
  }

  pinSlew(pin: PinId, transition: number): number {
    return this.wires
      ? this.wires.slew[pin * 2 + transition]
      : this.slew[this.model.graph.pinNode[pin] * 2 + transition];
  }

  /** From the net's driver to this pin, signed. */
  wireDelay(pin: PinId, transition: number): number {
    return this.wires ? this.wires.delay[pin * 2 + transition] : 0;
  }

  driveDelay(pin: PinId, transition: number): number {
    return this.portDelay[pin * 2 + transition] ?? 0;
  }

  /** Everything on the net, wires included. */
  loadAt(node: number, transition: Transition): number {
    const { design, graph } = this.model;
    const net = graph.nodeNet[node];
    const driver = this.wires && net !== NONE ? design.driversOf(net).at(0) : undefined;
    return (
      (driver === undefined ? undefined : this.loads.wire(driver, transition)?.totalLoad) ??
      this.loads.sum(node)[transition]
    );
  }

  /** The slew that a register sees at its clock pin: an ideal clock's stated one, whatever the tree does. */
  clockSlew(node: number, transition: number, pin: PinId = NONE): number {
    const events = this.model.clocks.events(node);
    let worst = NEVER;
    for (let at = 0; at < events.length; at++) {
      const { clock } = events[at];
      if (!clock.propagated) worst = Math.max(worst, this.sign * clock.slew[this.mode * 2 + transition]);
    }
    if (worst !== NEVER) return this.sign * worst;
    return pin === NONE ? this.slew[node * 2 + transition] : this.pinSlew(pin, transition);
  }

  /** An ideal clock skips the wire too. */
  clockWireDelay(pin: PinId, transition: number): number {
    const { clocks, graph } = this.model;
    if (!this.wires || !clocks.events(graph.pinNode[pin]).some(({ clock }) => clock.propagated)) return 0;
    return this.wireDelay(pin, transition);
  }

  private findWire(driver: PinId): void {
    for (const to of TRANSITIONS) this.wire[to] = this.loads.wire(driver, to);
  }

  /** One arc's delay into the present load. Its slews are merged on the way. */
  private drive(delay: Table, slew: Table | undefined, inputSlew: number, to: number, library: Library): number {
    const wire = this.wire[to];
    if (wire) return this.merge(wire, wire.drive(delay, slew, inputSlew, library), to).delay;
    const load = this.loads.lumped[to];
    if (slew) this.worstSlew[to] = Math.max(this.worstSlew[to], this.sign * lookUp(slew, inputSlew, load));
    return lookUp(delay, inputSlew, load);
  }

  private merge(wire: Wire, driven: Driven, to: number): Driven {
    this.worstSlew[to] = Math.max(this.worstSlew[to], this.sign * driven.slew);
    this.wires?.merge(wire, driven, to);
    return driven;
  }

  private driveFromPorts(node: number): void {
    const { design, graph, derates, clocks } = this.model;
    const net = graph.nodeNet[node];
    if (net === NONE) return;
    const { first, items } = design.netPins;
    // Ports have the lowest ids, so they come first.
    for (let at = first[net]; at < first[net + 1] && design.isPort(items[at]); at++) {
      const port = items[at];
      if (!design.drivesNet(port)) continue;
      if (this.wires) this.findWire(port);
      for (const to of TRANSITIONS) {
        const delay =
          this.sign * this.driveFromPort(port, to) * derates.ofNet(net, clocks.has(node), this.mode * 2 + to);
        this.portDelayChanged ||= this.portDelay[port * 2 + to] !== delay;
        this.portDelay[port * 2 + to] = delay;
      }
    }
  }

  /** Only the part of a driving cell's delay that is due to its load counts; the rest is in the input delay. */
  private driveFromPort(port: PinId, to: Transition): number {
    const { constraints, graph, design } = this.model;
    const at = this.mode * 2 + to;
    const node = graph.pinNode[port];
    const driver = constraints.drivingCells.get(port)?.[at];
    if (driver) {
      const { cell, from: input, inputSlew } = driver;
      let worst = NEVER;
      this.loads.sum(node);
      for (const { sense, delay, slew } of cell.pins[driver.to].arcSets.flatMap((set) =>
        set.from === input ? set.arcs : [],
      )) {
        for (const from of TRANSITIONS) {
          const table = delay[to];
          if (!table || !allows(sense, from, to)) continue;
          const loaded = this.drive(table, slew[to], inputSlew[from], to, cell.library);
          worst = Math.max(worst, this.sign * (loaded - lookUp(table, inputSlew[from], 0)));
        }
      }
      return worst === NEVER ? 0 : this.sign * worst;
    }
    const wire = this.wire[to];
    const resistance = constraints.quad("driveResistance", port, at);
    const delay = resistance && resistance * (wire?.totalLoad ?? this.loads.sum(node)[to]);
    const slew = delay || constraints.quad("inputSlew", port, at);
    const library = design.cells.find((cell) => !cell.blackBox)?.library;
    if (wire && library) this.merge(wire, wire.driveFromPort(slew, library), to);
    else this.worstSlew[to] = Math.max(this.worstSlew[to], this.sign * slew);
    return delay;
  }

  /** An arc's slew counts even where constants stop its paths, unless its own input is the constant. */
  private updateEdge(edge: number): void {
    const { graph, live, design, derates, clocks } = this.model;
    const { delay, sign } = this;
    const { arcs, sense } = graph.arcSetOf(edge);
    const source = graph.edgeSource[edge];
    const fromPin = graph.edgeFromPin[edge];
    const instance = design.pinInstance[fromPin];
    const { library } = design.cellOf(instance);
    const launches = graph.edgeKind[edge] === LAUNCH;
    const liveSenses = live.senses(edge);
    const possible = liveSenses && live.isConstant(fromPin) ? 0 : sense;
    for (let pair = 0; pair < 4; pair++) {
      let worst = NEVER;
      if ((possible & (1 << pair)) !== 0) {
        const from = pair >> 1;
        const to = pair & 1;
        const inputSlew = launches ? this.clockSlew(source, from, fromPin) : this.pinSlew(fromPin, from);
        for (let index = 0; index < arcs.length; index++) {
          const arc = arcs[index];
          if ((arc.sense & (1 << pair)) === 0) continue;
          const own = sign * this.drive(arc.delay[to] as Table, arc.slew[to], inputSlew, to, library);
          if (own > worst && (!liveSenses || (liveSenses[index] & (1 << pair)) !== 0)) worst = own;
        }
        if (!derates.isEmpty && worst !== NEVER) {
          // As in OpenSTA, a rise or fall derate goes by the transition at the input.
          worst *= derates.ofCell("cell_delay", instance, !launches && clocks.has(source), this.mode * 2 + from);
        }
        if (this.wires) worst += launches ? this.clockWireDelay(fromPin, from) : this.wireDelay(fromPin, from);
      }
      delay[edge * 4 + pair] = worst;
    }
  }
}
