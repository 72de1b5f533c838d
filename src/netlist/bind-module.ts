import { didYouMean, InputError, type SourceLocation } from "../errors.ts";
import { LIMITS } from "../formats/limits.ts";
import {
  BIT_UNKNOWN,
  BY_POSITION,
  bitCount,
  fitConstant,
  nameOfWire,
  rangeWidth,
  SIGN_MARK,
  type VerilogModule,
  wireWidth,
} from "../formats/verilog/module.ts";
import { IntList } from "../int-list.ts";
import { CellFinder } from "../library/cell-finder.ts";
import type { LibCell } from "../library/library.ts";
import type { LibrarySet } from "../library/library-set.ts";
import { blackBoxFor, USUAL_SUPPLY } from "./black-box.ts";
import { elaborate, type InstancePorts } from "./elaborate.ts";
import { ModuleVersions } from "./module-versions.ts";

/** Up to this many connections, searching them for a repeat is quicker than a set. */
const FEW_CONNECTIONS = 32;
const TOO_DEEP = `the hierarchy is more than ${LIMITS.hierarchyDepth} levels deep`;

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
  readonly flat: Readonly<Record<"instances" | "pins" | "bits" | "modules", number>>;
  /** Levels of modules below it. */
  readonly depth: number;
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

const targets = new WeakMap<VerilogModule, Target>();

export function moduleTarget(module: VerilogModule): Target {
  const bits = (wire: number): number[] =>
    Array.from({ length: wireWidth(module, wire) }, (_, at) => module.wireFirstBit[wire] + at);
  if (!targets.has(module)) {
    const ports = new Map(module.ports.map(({ wire }) => [nameOfWire(module, wire), bits(wire)]));
    targets.set(module, { name: module.name, ports });
  }
  return targets.get(module) as Target;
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
  const end = module.instanceFirstConnection[instance + 1];
  const mayRepeat =
    !ordered && (end - first <= FEW_CONNECTIONS || new Set(connectionPort.subarray(first, end)).size < end - first);
  for (let connection = first; connection < end; connection++) {
    const port = ordered ? ordered[connection - first] : names[connectionPort[connection]];
    const slots = target.ports.get(port);
    if (!slots) {
      if (target.supplyPins?.includes(port) || (target.supplyPins && USUAL_SUPPLY.test(port))) continue;
      const known = [...target.ports.keys()];
      const hint = ordered ? "" : didYouMean(port, known.length > 8 ? known : []) || ` It has ${known.join(", ")}.`;
      fail(ordered ? `has more connections than its ${known.length} ports` : `has no port ${port}.${hint}`);
    }
    if (mayRepeat && connectionPort.indexOf(connectionPort[connection], first) < connection)
      fail(`connects ${port} twice`);
    const start = connectionFirstBit[connection];
    const width = connectionFirstBit[connection + 1] - start;
    if (width === slots.length && connectionBits[start] !== SIGN_MARK) {
      for (let at = 0; at < width; at++) join(slots[at], connectionBits[start + at]);
    } else if (module.constantConnections.has(connection)) {
      const bits = fitConstant(connectionBits.subarray(start, start + width), slots.length);
      for (let at = 0; at < slots.length; at++) join(slots[at], bits[at]);
    } else if (width > 0) fail(`connects ${width} bits to ${port}, which has ${slots.length}`);
  }
}

function joinsOf(source: VerilogModule, instance: number, child: VerilogModule): Int32Array {
  const joins = new IntList();
  connect(source, instance, moduleTarget(child), (inner, outer) => {
    joins.push(inner);
    joins.push(outer);
  });
  return joins.toArray();
}

function checkPortBits(module: VerilogModule): void {
  if (
    targets.has(module) ||
    module.ports.reduce((sum, { wire }) => sum + wireWidth(module, wire), 0) <= LIMITS.portBits
  )
    return;
  throw new InputError(`the ports of ${module.name} have more than ${LIMITS.portBits} bits`, module);
}

/** Sizes are known before anything of that size is made. */
function checkFlatSize(module: VerilogModule, { instances, pins, bits, modules }: BoundModule["flat"]): void {
  const refuse = (what: string): never => {
    throw new InputError(`flattened, ${module.name} has more than ${what}`, module);
  };
  if (Math.max(instances, pins, bits) > LIMITS.pinsOrNets) refuse(`${LIMITS.pinsOrNets} pins or nets`);
  if (modules > LIMITS.moduleInstances) refuse(`${LIMITS.moduleInstances} instances of modules`);
}

/** Resolves the modules below a top one. A library cell wins over a module of the same name. */
export class Binder {
  readonly cells: LibCell[] = [];
  /** Modules with outputs and nothing inside. */
  readonly hollow: string[] = [];
  /** Gates that named no cell, and the cells that they became. A module counts once, however often it is used. */
  readonly mapped = { gates: 0, cells: 0 };
  private readonly cellIds = new Map<LibCell, number>();
  private readonly bound = new Map<VerilogModule, BoundModule>();
  private readonly open: string[] = [];
  private readonly versions: ModuleVersions;
  private finder: CellFinder | undefined;

  constructor(
    private readonly modules: ReadonlyMap<string, VerilogModule>,
    private readonly libraries: LibrarySet,
    private readonly allowBlackBoxes: boolean,
  ) {
    this.versions = new ModuleVersions(modules);
  }

  bind(written: VerilogModule): BoundModule {
    let module = this.bound.get(written);
    if (!module) {
      this.open.push(written.name);
      checkPortBits(written);
      this.versions.checkDefparams(written);
      const source = this.elaborated(written);
      module = this.bindInstances(source);
      this.open.pop();
      this.bound.set(written, module);
      const empty = source.instanceName.length + source.assignments.length === 0;
      if (empty && source.ports.some((port) => port.direction !== "input")) this.hollow.push(source.name);
    }
    return module;
  }

  private elaborated(source: VerilogModule): VerilogModule {
    const { libraries, modules } = this;
    const { names, gates, instanceRange, instanceType } = source;
    const hasModel = (type: number): boolean => modules.has(names[type]) && libraries.cells.has(names[type]);
    const followsModels = source.connectionPort.includes(BY_POSITION) && instanceType.some(hasModel);
    if (gates.length + instanceRange.size === 0 && !followsModels) return source;
    const cells = (): CellFinder => {
      this.finder ??= new CellFinder(libraries);
      return this.finder;
    };
    const plain = elaborate(source, (instance) => this.portsOf(source, instance), cells);
    const arrayed = [...instanceRange.values()].reduce((sum, range) => sum + rangeWidth(range) - 1, 0);
    this.mapped.gates += gates.length;
    this.mapped.cells += plain.instanceType.length - instanceType.length - arrayed;
    return plain;
  }

  /** A cell's Verilog model, if one was read, has the order of ports that the netlist's author saw. */
  private portsOf(source: VerilogModule, instance: number): InstancePorts {
    const type = source.names[source.instanceType[instance]];
    const cell = this.libraries.cells.get(type);
    const module = this.modules.has(type) ? moduleTarget(this.childOf(source, instance)) : undefined;
    const order = (module ?? cell)?.ports.keys();
    return { order: order && [...order], widthOf: (port) => (cell ?? module)?.ports.get(port)?.length };
  }

  private childOf(source: VerilogModule, instance: number): VerilogModule {
    const module = this.modules.get(source.names[source.instanceType[instance]]) as VerilogModule;
    const where = instanceLocation(source, instance);
    const child = this.versions.versionOf(module, source.instanceOverrides.get(instance), where);
    checkPortBits(child);
    return child;
  }

  private bindInstances(source: VerilogModule): BoundModule {
    const [leafSource, leafCell, pinBits] = [new IntList(), new IntList(), new IntList()];
    const below: { sourceIndex: number; module: BoundModule }[] = [];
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
        below.push({ sourceIndex: instance, module: this.bindChild(source, instance) });
        continue;
      }
      const cell = this.cells[cellId];
      leafSource.push(instance);
      leafCell.push(cellId);
      firstPin = pinBits.length;
      for (let pin = 0; pin < cell.pins.length; pin++) pinBits.push(BIT_UNKNOWN);
      connect(source, instance, cell, joinPin);
    }
    const total = (size: keyof BoundModule["flat"]): number =>
      below.reduce((sum, child) => sum + child.module.flat[size], 0);
    const flat = {
      instances: leafCell.length + total("instances"),
      pins: pinBits.length + total("pins"),
      bits: bitCount(source) + total("bits"),
      modules: below.length + total("modules"),
    };
    checkFlatSize(source, flat);
    const depth = below.reduce((most, child) => Math.max(most, child.module.depth + 1), 0);
    if (depth > LIMITS.hierarchyDepth) throw new InputError(TOO_DEEP, source);
    const children = below.map((child) => ({
      ...child,
      joins: joinsOf(source, child.sourceIndex, child.module.source),
    }));
    return {
      source,
      leafSource: leafSource.toArray(),
      leafCell: leafCell.toArray(),
      pinBits: pinBits.toArray(),
      children,
      flat,
      depth,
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

  private bindChild(source: VerilogModule, instance: number): BoundModule {
    const name = source.names[source.instanceType[instance]];
    const where = instanceLocation(source, instance);
    if (this.open.includes(name)) throw new InputError(`module ${name} contains itself`, where);
    if (this.open.length > LIMITS.hierarchyDepth) throw new InputError(TOO_DEEP, where);
    return this.bind(this.childOf(source, instance));
  }
}
