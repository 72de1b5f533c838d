import type { SourceLocation } from "../errors.ts";
import { nameOfBit } from "../formats/verilog/module.ts";
import { groupIndices, type Rows } from "../int-list.ts";
import type { Direction, LibCell, LibPin } from "../library/library.ts";
import { instanceLocation } from "./bind-module.ts";
import type { FlatNetlist, Port } from "./flatten.ts";
import { type InstanceId, type NetId, NONE, type PinId } from "./ids.ts";
import type { Scope } from "./scope.ts";

/**
 * The linked design, as integer ids over typed arrays: a million cells make no objects.
 * Only an `Editor` changes it.
 */
export class Design {
  readonly scopes: readonly Scope[];
  readonly ports: readonly Port[];
  /** Each instance's index in `cells`. */
  readonly instanceCell: Int32Array;
  readonly firstPin: Int32Array;
  readonly pinInstance: Int32Array;
  readonly pinNet: Int32Array;
  readonly netPins: Rows;
  readonly tied: ReadonlyMap<NetId, 0 | 1>;
  private readonly bitNet: Int32Array;
  private readonly netBit: Int32Array;

  constructor(
    flat: FlatNetlist,
    /** Every cell that is or was in use. */
    readonly cells: LibCell[],
  ) {
    this.scopes = flat.scopes;
    this.ports = flat.ports;
    this.instanceCell = flat.instanceCell;
    this.firstPin = flat.firstPin;
    this.pinInstance = flat.pinInstance;
    this.pinNet = flat.pinNet;
    this.tied = flat.tied;
    this.bitNet = flat.bitNet;
    this.netBit = flat.netBit;
    this.netPins = groupIndices(flat.pinNet, flat.netBit.length);
  }

  get top(): Scope {
    return this.scopes[0];
  }

  get name(): string {
    return this.top.module.source.name;
  }

  get instanceCount(): number {
    return this.instanceCell.length;
  }

  get netCount(): number {
    return this.netBit.length;
  }

  instances(): InstanceId[] {
    return Array.from(this.instanceCell, (_, instance) => instance);
  }

  cellOf(instance: InstanceId): LibCell {
    return this.cells[this.instanceCell[instance]];
  }

  /** The cell that the netlist gave it, before any edit. */
  linkedCellOf(instance: InstanceId): LibCell {
    const scope = this.scopeOf(instance);
    return this.cells[scope.module.leafCell[instance - scope.firstInstance]];
  }

  pinsOf(instance: InstanceId): PinId[] {
    return this.cellOf(instance).pins.map(({ index }) => this.firstPin[instance] + index);
  }

  isPort(pin: PinId): boolean {
    return pin < this.ports.length;
  }

  /** Not for ports. */
  libPinOf(pin: PinId): LibPin {
    const instance = this.pinInstance[pin];
    return this.cellOf(instance).pins[pin - this.firstPin[instance]];
  }

  directionOf(pin: PinId): Direction {
    return this.isPort(pin) ? this.ports[pin].direction : this.libPinOf(pin).direction;
  }

  drivesNet(pin: PinId): boolean {
    return this.directionOf(pin) !== (this.isPort(pin) ? "output" : "input");
  }

  netOfBit(scope: Scope, bit: number): NetId {
    return this.bitNet[scope.firstBit + bit];
  }

  scopeOf(instance: InstanceId): Scope {
    return this.lastScope((scope) => scope.firstInstance <= instance);
  }

  /** The highest place where a net has a name. */
  homeOf(net: NetId): { scope: Scope; bit: number } {
    const scope = this.lastScope(({ firstBit }) => firstBit <= this.netBit[net]);
    return { scope, bit: this.netBit[net] - scope.firstBit };
  }

  localName(instance: InstanceId, scope = this.scopeOf(instance)): string {
    const { source, leafSource } = scope.module;
    return source.names[source.instanceName[leafSource[instance - scope.firstInstance]]];
  }

  instanceName(instance: InstanceId): string {
    const scope = this.scopeOf(instance);
    return scope.prefix + this.localName(instance, scope);
  }

  pinName(pin: PinId): string {
    return this.isPort(pin)
      ? this.ports[pin].name
      : `${this.instanceName(this.pinInstance[pin])}/${this.libPinOf(pin).name}`;
  }

  netName(net: NetId): string {
    if (net === NONE) return "";
    const { scope, bit } = this.homeOf(net);
    return scope.prefix + nameOfBit(scope.module.source, bit);
  }

  locationOf(instance: InstanceId): SourceLocation {
    const { module, firstInstance } = this.scopeOf(instance);
    return instanceLocation(module.source, module.leafSource[instance - firstInstance]);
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
