import { didYouMean, InputError, type SourceLocation } from "../errors.ts";
import {
  BIT_UNKNOWN,
  BY_POSITION,
  bitCount,
  fitConstant,
  nameOfWire,
  type VerilogModule,
  wireWidth,
} from "../formats/verilog/module.ts";
import { IntList } from "../int-list.ts";
import type { LibCell } from "../library/library.ts";
import type { LibrarySet } from "../library/library-set.ts";
import { blackBoxFor, USUAL_SUPPLY } from "./black-box.ts";

const DEEPEST_HIERARCHY = 500;

/** A module with its instances matched to cells and modules. It is shared by every place the module is used. */
export interface BoundModule {
  readonly source: VerilogModule;
  /** For each instance of a cell: its index in the source, and the cell's in `Binder.cells`. */
  readonly leafSource: Int32Array;
  readonly leafCell: Int32Array;
  /** The bit on each pin of each of them in turn, or `BIT_UNKNOWN`. */
  readonly pinBits: Int32Array;
  readonly children: readonly BoundChild[];
  /** Sizes with all the children flattened in. */
  readonly flat: { readonly instances: number; readonly pins: number; readonly bits: number };
}

export interface BoundChild {
  readonly sourceIndex: number;
  readonly module: BoundModule;
  /** Pairs: a bit of one of the child's ports, then the parent's bit on it. */
  readonly joins: Int32Array;
}

/** What can be instantiated: a name, and where each port's bits go. */
interface Target {
  readonly name: string;
  readonly ports: ReadonlyMap<string, readonly number[]>;
  /** Missing for a module, whose supplies are ports like any other. */
  readonly supplyPins?: readonly string[];
}

export function instanceLocation(module: VerilogModule, instance: number): SourceLocation {
  return { file: module.file, line: module.instanceLine[instance] };
}

export function moduleTarget(module: VerilogModule): Target {
  const bits = (wire: number): number[] =>
    Array.from({ length: wireWidth(module, wire) }, (_, at) => module.wireFirstBit[wire] + at);
  const ports = new Map(module.ports.map(({ wire }) => [nameOfWire(module, wire), bits(wire)]));
  return { name: module.name, ports };
}

function connect(
  module: VerilogModule,
  instance: number,
  target: Target,
  join: (slot: number, bit: number) => void,
): void {
  const { names, connectionPort, connectionFirstBit, connectionBits } = module;
  const fail: (fault: string) => never = (fault) => {
    const subject = `instance ${names[module.instanceName[instance]]} of ${target.name}`;
    throw new InputError(`${subject} ${fault}`, instanceLocation(module, instance));
  };
  const first = module.instanceFirstConnection[instance];
  const ordered = connectionPort[first] === BY_POSITION ? [...target.ports.keys()] : undefined;
  for (let connection = first; connection < module.instanceFirstConnection[instance + 1]; connection++) {
    const port = ordered ? ordered[connection - first] : names[connectionPort[connection]];
    const slots = target.ports.get(port);
    if (!slots) {
      if (target.supplyPins?.includes(port) || (target.supplyPins && USUAL_SUPPLY.test(port))) continue;
      const known = [...target.ports.keys()];
      const hint = ordered ? "" : didYouMean(port, known.length > 8 ? known : []) || ` It has ${known.join(", ")}.`;
      fail(ordered ? `has more connections than its ${known.length} ports` : `has no port ${port}.${hint}`);
    }
    if (!ordered && connectionPort.indexOf(connectionPort[connection], first) < connection)
      fail(`connects ${port} twice`);
    const start = connectionFirstBit[connection];
    const width = connectionFirstBit[connection + 1] - start;
    if (width === slots.length) for (let at = 0; at < width; at++) join(slots[at], connectionBits[start + at]);
    else if (module.constantConnections.has(connection)) {
      const bits = fitConstant(connectionBits.subarray(start, start + width), slots.length);
      for (let at = 0; at < slots.length; at++) join(slots[at], bits[at]);
    } else if (width > 0) fail(`connects ${width} bits to ${port}, which has ${slots.length}`);
  }
}

/** Resolves the modules below a top one. A library cell wins over a module of the same name. */
export class Binder {
  readonly cells: LibCell[] = [];
  /** Modules with outputs and nothing inside. */
  readonly hollow: string[] = [];
  private readonly cellIds = new Map<LibCell, number>();
  private readonly bound = new Map<VerilogModule, BoundModule>();
  private readonly open: VerilogModule[] = [];

  constructor(
    private readonly modules: ReadonlyMap<string, VerilogModule>,
    private readonly libraries: LibrarySet,
    private readonly allowBlackBoxes: boolean,
  ) {}

  bind(source: VerilogModule): BoundModule {
    let module = this.bound.get(source);
    if (!module) {
      this.open.push(source);
      module = this.bindInstances(source);
      this.open.pop();
      this.bound.set(source, module);
      const empty = source.instanceName.length + source.assignments.length === 0;
      if (empty && source.ports.some((port) => port.direction !== "input")) this.hollow.push(source.name);
    }
    return module;
  }

  private bindInstances(source: VerilogModule): BoundModule {
    const [leafSource, leafCell, pinBits] = [new IntList(), new IntList(), new IntList()];
    const children: BoundChild[] = [];
    const cellOfType = new Map<number, number | undefined>();
    let firstPin = 0;
    const joinPin = (pin: number, bit: number): void => {
      pinBits.items[firstPin + pin] = bit;
    };
    for (let instance = 0; instance < source.instanceType.length; instance++) {
      const type = source.instanceType[instance];
      if (!cellOfType.has(type)) cellOfType.set(type, this.findCell(source, instance));
      const cellId = cellOfType.get(type);
      if (cellId === undefined) {
        children.push(this.bindChild(source, instance));
        continue;
      }
      const cell = this.cells[cellId];
      leafSource.push(instance);
      leafCell.push(cellId);
      firstPin = pinBits.length;
      for (let pin = 0; pin < cell.pins.length; pin++) pinBits.push(BIT_UNKNOWN);
      connect(source, instance, cell, joinPin);
    }
    const below = (size: keyof BoundModule["flat"]): number =>
      children.reduce((sum, child) => sum + child.module.flat[size], 0);
    const flat = {
      instances: leafCell.length + below("instances"),
      pins: pinBits.length + below("pins"),
      bits: bitCount(source) + below("bits"),
    };
    return {
      source,
      leafSource: leafSource.toArray(),
      leafCell: leafCell.toArray(),
      pinBits: pinBits.toArray(),
      children,
      flat,
    };
  }

  /** The cell's id, or `undefined` if the instance is of a module. */
  private findCell(source: VerilogModule, instance: number): number | undefined {
    const type = source.names[source.instanceType[instance]];
    let cell = this.libraries.cells.get(type);
    if (!cell && this.modules.has(type)) return undefined;
    if (!cell) {
      cell = blackBoxFor(source, instance, this.libraries);
      if (cell.pins.length > 0 && !this.allowBlackBoxes) {
        const subject = `cell ${type} of instance ${source.names[source.instanceName[instance]]}`;
        const hint = didYouMean(type, [...this.libraries.cells.keys(), ...this.modules.keys()]);
        const wayOut = hint || " Read its library or module, or link with -black_boxes.";
        throw new InputError(`${subject} is in no loaded library.${wayOut}`, cell.where);
      }
    }
    if (!this.cellIds.has(cell)) this.cellIds.set(cell, this.cells.push(cell) - 1);
    return this.cellIds.get(cell);
  }

  private bindChild(source: VerilogModule, instance: number): BoundChild {
    const child = this.modules.get(source.names[source.instanceType[instance]]) as VerilogModule;
    const where = instanceLocation(source, instance);
    if (this.open.includes(child)) throw new InputError(`module ${child.name} contains itself`, where);
    if (this.open.length > DEEPEST_HIERARCHY) {
      throw new InputError(`the hierarchy is more than ${DEEPEST_HIERARCHY} levels deep`, where);
    }
    const joins = new IntList();
    connect(source, instance, moduleTarget(child), (inner, outer) => {
      joins.push(inner);
      joins.push(outer);
    });
    return { sourceIndex: instance, module: this.bind(child), joins: joins.toArray() };
  }
}
