import type { SourceLocation } from "../errors.ts";
import { BIT_UNKNOWN } from "../formats/verilog/module.ts";
import { groupIndices, type Rows, rowItems } from "../int-list.ts";
import type { Direction, LibCell, LibPin } from "../library/library.ts";
import { instanceLocation } from "./bind-module.ts";
import { passivePin } from "./black-box.ts";
import type { FlatNetlist, Port } from "./flatten.ts";
import { type InstanceId, type NetId, NONE, type PinId } from "./ids.ts";
import type { Scope, ScopedBit } from "./scope.ts";

interface AddedInstance {
  readonly scope: Scope;
  readonly name: string;
  readonly cell: LibCell;
}

/** The array with more entries. It keeps spare room behind it, so that growing often is cheap. */
function extended(array: Int32Array, count: number, value: number): Int32Array {
  const length = array.length + count;
  if (array.buffer.byteLength >= length * array.BYTES_PER_ELEMENT)
    return new Int32Array(array.buffer, 0, length).fill(value, array.length);
  const roomy = new Int32Array(length + (length >> 3));
  roomy.set(array);
  return roomy.subarray(0, length).fill(value, array.length);
}

/**
 * The linked design, as integer ids over typed arrays: a million cells make no objects.
 * Only an `Editor` changes it. Ids are never reused or renumbered: additions go at the end, which replaces the
 * arrays, and a deleted instance stays as a black box with no pins.
 */
export class Design {
  readonly scopes: readonly Scope[];
  readonly ports: Port[];
  /** The id after the linked ports. It is on no net and drives nothing until an edit makes it an input. */
  readonly sparePort: PinId;
  /** Each instance's index in `cells`. */
  instanceCell: Int32Array;
  firstPin: Int32Array;
  pinInstance: Int32Array;
  pinNet: Int32Array;
  readonly tied: Map<NetId, 0 | 1>;
  readonly deleted = new Set<InstanceId>();
  private readonly bitNet: Int32Array;
  private readonly netBit: Int32Array;
  private readonly addedInstances: AddedInstance[] = [];
  private readonly addedNets: ScopedBit[] = [];
  private readonly cellIds: Map<LibCell, number>;
  /** In an object of its own, so that views made with `Object.create` share it. */
  private readonly cache: { netPins?: Rows } = {};

  constructor(
    flat: FlatNetlist,
    /** Every cell that is or was in use. */
    readonly cells: LibCell[],
  ) {
    this.scopes = flat.scopes;
    this.ports = [...flat.ports];
    this.sparePort = flat.ports.length;
    this.instanceCell = flat.instanceCell;
    this.firstPin = flat.firstPin;
    this.pinInstance = flat.pinInstance;
    this.pinNet = flat.pinNet;
    this.tied = new Map(flat.tied);
    this.bitNet = flat.bitNet;
    this.netBit = flat.netBit;
    this.cellIds = new Map(cells.map((cell, id) => [cell, id]));
  }

  get netPins(): Rows {
    this.cache.netPins ??= groupIndices(this.pinNet, this.netCount);
    return this.cache.netPins;
  }

  /** One row of `netPins`, without rebuilding them all between one edit and the next. */
  pinsOn(net: NetId): PinId[] {
    if (this.cache.netPins) return [...rowItems(this.cache.netPins, net)];
    const pins: PinId[] = [];
    for (let pin = this.pinNet.indexOf(net); pin >= 0; pin = this.pinNet.indexOf(net, pin + 1)) pins.push(pin);
    return pins;
  }

  get top(): Scope {
    return this.scopes[0];
  }

  get name(): string {
    return this.top.module.source.name;
  }

  /** One past the last id, so deleted instances count. */
  get instanceCount(): number {
    return this.instanceCell.length;
  }

  get netCount(): number {
    return this.netBit.length + this.addedNets.length;
  }

  instances(): InstanceId[] {
    return this.instancesIn(this.top);
  }

  /** The library cells at any depth in a scope, in order of id. */
  instancesIn(scope: Scope): InstanceId[] {
    const found: InstanceId[] = [];
    for (let instance = scope.firstInstance, end = scope.endOfAll; instance < end; instance++) found.push(instance);
    if (this.addedInstances.length > 0) {
      const added = scope.subtree().flatMap(({ edits }) => [...edits.instances.values()]);
      for (const instance of added.sort((a, b) => a - b)) found.push(instance);
    }
    return this.deleted.size === 0 ? found : found.filter((instance) => !this.deleted.has(instance));
  }

  isAdded(instance: InstanceId): boolean {
    return instance >= this.top.endOfAll;
  }

  cellOf(instance: InstanceId): LibCell {
    return this.cells[this.instanceCell[instance]];
  }

  /** The cell that the netlist gave it, or that it was made as, before any swap. */
  linkedCellOf(instance: InstanceId): LibCell {
    if (this.isAdded(instance)) return this.added(instance).cell;
    const scope = this.scopeOf(instance);
    return this.cells[scope.module.leafCell[instance - scope.firstInstance]];
  }

  pinsOf(instance: InstanceId): PinId[] {
    return this.cellOf(instance).pins.map(({ index }) => this.firstPin[instance] + index);
  }

  isPort(pin: PinId): boolean {
    return pin <= this.sparePort;
  }

  /** Not for ports. */
  libPinOf(pin: PinId): LibPin {
    const instance = this.pinInstance[pin];
    const index = pin - this.firstPin[instance];
    return this.cellOf(instance).pins[index] ?? this.deletedPin(instance, index);
  }

  directionOf(pin: PinId): Direction {
    return this.isPort(pin) ? (this.ports[pin]?.direction ?? "output") : this.libPinOf(pin).direction;
  }

  driversOf(net: NetId): PinId[] {
    return [...rowItems(this.netPins, net)].filter((pin) => this.drivesNet(pin));
  }

  drivesNet(pin: PinId): boolean {
    return this.directionOf(pin) !== (this.isPort(pin) ? "output" : "input");
  }

  netOfBit(scope: Scope, bit: number): NetId {
    return scope.edits.bitNets.get(bit) ?? this.bitNet[scope.firstBit + bit];
  }

  /** The bit of its own scope that a pin was on before any edit. */
  linkedBitOf(pin: PinId): number {
    if (this.isPort(pin)) return this.ports[pin].bit;
    if (this.isAdded(this.pinInstance[pin])) return BIT_UNKNOWN;
    const { module, firstInstance } = this.scopeOfPin(pin);
    return module.pinBits[pin - this.firstPin[firstInstance]];
  }

  scopeOfPin(pin: PinId): Scope {
    return this.isPort(pin) ? this.top : this.scopeOf(this.pinInstance[pin]);
  }

  scopeOf(instance: InstanceId): Scope {
    if (this.isAdded(instance)) return this.added(instance).scope;
    return this.lastScope((scope) => scope.firstInstance <= instance);
  }

  /** The highest place where a net has a name. */
  homeOf(net: NetId): ScopedBit {
    if (net >= this.netBit.length) return this.addedNets[net - this.netBit.length];
    const scope = this.lastScope(({ firstBit }) => firstBit <= this.netBit[net]);
    return { scope, bit: this.netBit[net] - scope.firstBit };
  }

  localName(instance: InstanceId, scope = this.scopeOf(instance)): string {
    if (this.isAdded(instance)) return this.added(instance).name;
    const { source, leafSource } = scope.module;
    return source.names[source.instanceName[leafSource[instance - scope.firstInstance]]];
  }

  instanceName(instance: InstanceId): string {
    const scope = this.scopeOf(instance);
    return scope.prefix + this.localName(instance, scope);
  }

  pinName(pin: PinId): string {
    return this.isPort(pin)
      ? (this.ports[pin]?.name ?? "")
      : `${this.instanceName(this.pinInstance[pin])}/${this.libPinOf(pin).name}`;
  }

  netName(net: NetId): string {
    if (net === NONE) return "";
    const { scope, bit } = this.homeOf(net);
    return scope.prefix + scope.bitName(bit);
  }

  /** An added instance is in no netlist file, so its cell's place stands in. */
  locationOf(instance: InstanceId): SourceLocation {
    if (this.isAdded(instance)) return this.added(instance).cell.where;
    const { module, firstInstance } = this.scopeOf(instance);
    return instanceLocation(module.source, module.leafSource[instance - firstInstance]);
  }

  setCell(instance: InstanceId, cell: LibCell): void {
    if (!this.cellIds.has(cell)) this.cellIds.set(cell, this.cells.push(cell) - 1);
    this.instanceCell[instance] = this.cellIds.get(cell) as number;
  }

  setNet(pin: PinId, net: NetId): void {
    this.pinNet[pin] = net;
    this.cache.netPins = undefined;
  }

  appendInstance(scope: Scope, name: string, cell: LibCell): InstanceId {
    const instance = this.instanceCount;
    this.addedInstances.push({ scope, name, cell });
    this.instanceCell = extended(this.instanceCell, 1, 0);
    this.pinInstance = extended(this.pinInstance, cell.pins.length, instance);
    this.pinNet = extended(this.pinNet, cell.pins.length, NONE);
    this.firstPin = extended(this.firstPin, 1, this.pinNet.length);
    this.setCell(instance, cell);
    return instance;
  }

  appendNet(home: ScopedBit): NetId {
    this.addedNets.push(home);
    this.cache.netPins = undefined;
    return this.netCount - 1;
  }

  /** The id of the net whose highest wire this is, added if there never was one. */
  netNamedBy(wire: ScopedBit): NetId {
    const { scope, bit } = wire;
    const linked = scope.isAddedBit(bit) ? NONE : this.bitNet[scope.firstBit + bit];
    if (linked !== NONE && this.netBit[linked] === scope.firstBit + bit) return linked;
    const { namedNets } = scope.edits;
    if (!namedNets.has(bit)) namedNets.set(bit, this.appendNet(wire));
    return namedNets.get(bit) as NetId;
  }

  private added(instance: InstanceId): AddedInstance {
    return this.addedInstances[instance - this.top.endOfAll];
  }

  /** It keeps its name, for messages, and does nothing. */
  private deletedPin(instance: InstanceId, index: number): LibPin {
    const { name, source } = this.linkedCellOf(instance).pins[index];
    return passivePin(name, index, source);
  }

  private lastScope(startsInTime: (scope: Scope) => boolean): Scope {
    let low = 0;
    for (let high = this.scopes.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (startsInTime(this.scopes[middle])) low = middle;
      else high = middle;
    }
    return this.scopes[low];
  }
}
