import { InputError } from "../errors.ts";
import type { CellMatch } from "../library/cell-finder.ts";
import { drives } from "../library/library.ts";
import { inputPins } from "../library/pin-orders.ts";
import { nameInUse } from "../netlist/find.ts";
import type { InstanceId, PinId } from "../netlist/ids.ts";
import type { ScopedBit } from "../netlist/scope.ts";
import { type Terminal, terminalsOn, traceNet, wireOf } from "../netlist/wires.ts";
import type { Linked } from "../workspace.ts";
import { type Control, LOADS_PER_INVERTER } from "./control-cells.ts";

/** A port is driven from outside, but a gate of ours must not take on more than this. */
const LOADS_PER_INPUT_GATE = 12;

class Refused extends Error {}

/** The input of that name if the design has one, which must then be unused. */
export function existingSleepPort({ design, constraints }: Linked, name: string): PinId | undefined {
  const port = design.ports.findIndex((one) => one.name === name);
  if (port < 0) return undefined;
  if (design.ports[port].direction !== "input" || design.pinsOn(design.pinNet[port]).length > 1)
    throw new InputError(`port ${name} is in use. Name a new port, or an input that drives nothing, with -sleep.`);
  if (constraints.mentions([port])) throw new InputError(`a constraint names port ${name}. Unset it first.`);
  return port;
}

/** The data input that an added sleep port is timed like: the first with an input delay, if any has one. */
function typicalInput({ design, constraints }: Linked): PinId | undefined {
  const inputs = [...design.ports.keys()].filter(
    (port) =>
      design.ports[port].direction === "input" && !constraints.clocks.some(({ sources }) => sources.includes(port)),
  );
  return inputs.find((port) => constraints.portDelays.input.get(port)?.length) ?? inputs[0];
}

/** The netlist edits of control points. They are all at the top level, where the sleep port is. */
export class SleepWiring {
  readonly port: PinId;
  private readonly sleep: ScopedBit;
  private readonly stem: string;
  private progress: { serial: number; complement?: ScopedBit; loads: number } = { serial: 0, loads: 0 };

  constructor(
    private readonly linked: Linked,
    name: string,
    private readonly inverter: CellMatch | undefined,
  ) {
    const { design, editor, constraints } = linked;
    const [existing, like] = [existingSleepPort(linked, name), typicalInput(linked)];
    this.port = existing ?? editor.makeInput(editor.makeNet(design.top, name));
    // Constraints on all inputs will reach it when the netlist is read again, so its paths must meet them.
    if (existing === undefined) constraints.copyBoundary(this.port, like);
    this.sleep = wireOf(design, this.port);
    this.stem = name.replace(/\W+/g, "_").replace(/_$/, "");
  }

  /** Keeps the edits if `edit` returns true. */
  attempt(edit: () => boolean): boolean {
    const before = { ...this.progress };
    try {
      this.linked.editor.group(() => {
        if (!edit()) throw new Refused();
      });
      return true;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.progress = before;
      return false;
    }
  }

  /** Puts gates between an input port and its cells, and returns their last outputs. */
  gateInput(port: PinId, control: Control): PinId[] {
    const { design, editor } = this.linked;
    const source = wireOf(design, port);
    const loads = traceNet(source)
      .wires.filter(({ scope }) => scope === design.top)
      .flatMap((wire) => terminalsOn(design, wire))
      .filter((terminal) => typeof terminal !== "number" || !design.isPort(terminal));
    const count = Math.ceil(loads.length / LOADS_PER_INPUT_GATE);
    return Array.from({ length: count }, (_, part) => {
      const gated = editor.makeNet(design.top, this.newName("net"));
      for (const load of loads.filter((_, at) => at % count === part)) this.move(load, gated);
      return this.placeControl(control, [source], gated);
    });
  }

  /** Puts a gate after an instance, and returns its output. */
  gateOutput(instance: InstanceId, control: Control): PinId {
    const { design, editor } = this.linked;
    const output = this.outputOf(instance);
    const [gated, inner] = [wireOf(design, output), editor.makeNet(design.top, this.newName("net"))];
    this.move(output, inner);
    return this.placeControl(control, [inner], gated);
  }

  /** Replaces an instance by a wider one of the same name, and returns its output. */
  widen(instance: InstanceId, control: Control): PinId {
    const { design, editor } = this.linked;
    const inputs = inputPins(design.cellOf(instance)).map(({ index }) =>
      wireOf(design, design.firstPin[instance] + index),
    );
    const output = wireOf(design, this.outputOf(instance));
    editor.deleteInstance(instance);
    return this.placeControl(control, inputs, output, design.localName(instance));
  }

  outputOf(instance: InstanceId): PinId {
    const { design } = this.linked;
    return design.firstPin[instance] + design.cellOf(instance).pins.findIndex(drives);
  }

  private placeControl(control: Control, inputs: readonly ScopedBit[], output: ScopedBit, name?: string): PinId {
    const { design, editor } = this.linked;
    const { match, inverter, asleep } = control;
    const wires = [...inputs, asleep ? this.sleep : this.complement(control.ownComplement)];
    if (!inverter) return this.place(match, wires, output, name ?? this.newName("gate"));
    const between = editor.makeNet(design.top, this.newName("net"));
    this.place(match, wires, between, this.newName("gate"));
    return this.place(inverter, [between], output, this.newName("gate"));
  }

  private complement(own: CellMatch | undefined): ScopedBit {
    const { progress } = this;
    const invert = (inverter: CellMatch): ScopedBit => {
      const wire = this.linked.editor.makeNet(this.linked.design.top, this.newName("n"));
      this.place(inverter, [this.sleep], wire, this.newName("inv"));
      return wire;
    };
    if (own) return invert(own);
    if (!progress.complement || progress.loads === LOADS_PER_INVERTER)
      [progress.complement, progress.loads] = [invert(this.inverter as CellMatch), 0];
    progress.loads++;
    return progress.complement;
  }

  private place({ cell, ...pins }: CellMatch, inputs: readonly ScopedBit[], output: ScopedBit, name: string): PinId {
    const { design, editor } = this.linked;
    const instance = editor.makeInstance(design.top, name, cell);
    const pinNamed = (pin: string): PinId => design.firstPin[instance] + cell.pins.findIndex((one) => one.name === pin);
    for (const [at, pin] of pins.inputs.entries()) editor.connect(pinNamed(pin), inputs[at]);
    editor.connect(pinNamed(pins.output), output);
    return pinNamed(pins.output);
  }

  private move(terminal: Terminal, to: ScopedBit): void {
    const { design, editor } = this.linked;
    editor.disconnect(terminal, wireOf(design, terminal));
    editor.connect(terminal, to);
  }

  private newName(kind: string): string {
    const { design } = this.linked;
    for (;;) {
      const name = `${this.stem}_${kind}_${++this.progress.serial}`;
      if (!nameInUse(design, design.top, name)) return name;
    }
  }
}
