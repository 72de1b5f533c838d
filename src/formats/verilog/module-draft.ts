import { InputError, type SourceLocation } from "../../errors.ts";
import { IntList } from "../../int-list.ts";
import type { Gate } from "../gates.ts";
import {
  BY_POSITION,
  FIRST_WIRE_BIT,
  type ModulePort,
  type Overrides,
  type PortDirection,
  type Range,
  rangeWidth,
  type VerilogModule,
} from "./module.ts";

export interface Connection {
  /** Missing for one that is made by position. */
  readonly port: string | undefined;
  readonly bits: ArrayLike<number>;
  readonly isConstant?: boolean;
}

/** Without a copy: the room behind a long list was never touched, so it takes no memory. */
const filled = (list: IntList): Int32Array =>
  list.length > 1 << 16 ? list.items.subarray(0, list.length) : list.toArray();

/** The instances of a module, as they are collected. */
export class InstanceLists {
  readonly type = new IntList();
  readonly line = new IntList();
  readonly firstConnection = new IntList();
  readonly port = new IntList();
  readonly firstBit = new IntList();
  readonly bits = new IntList();
  readonly constantConnections = new Set<number>();
  readonly overrides = new Map<number, Overrides>();

  constructor() {
    this.firstConnection.push(0);
    this.firstBit.push(0);
  }

  /** Its bits are in `bits` already. */
  endConnection(port: number, isConstant: boolean): void {
    if (isConstant) this.constantConnections.add(this.port.length);
    this.port.push(port);
    this.firstBit.push(this.bits.length);
  }

  endInstance(type: number, line: number, overrides: Overrides | undefined): void {
    if (overrides) this.overrides.set(this.type.length, overrides);
    this.type.push(type);
    this.line.push(line);
    this.firstConnection.push(this.port.length);
  }

  finish(): Pick<
    VerilogModule,
    | "instanceType"
    | "instanceLine"
    | "instanceFirstConnection"
    | "connectionPort"
    | "connectionFirstBit"
    | "connectionBits"
    | "constantConnections"
    | "instanceOverrides"
  > {
    return {
      instanceType: filled(this.type),
      instanceLine: filled(this.line),
      instanceFirstConnection: filled(this.firstConnection),
      connectionPort: filled(this.port),
      connectionFirstBit: filled(this.firstBit),
      connectionBits: filled(this.bits),
      constantConnections: this.constantConnections,
      instanceOverrides: this.overrides,
    };
  }
}

/** A module that is put together by name, where the Verilog parser works from a file's bytes. */
export class ModuleDraft {
  readonly gates: Gate[] = [];
  private readonly ids = new Map<string, number>();
  private readonly ports: ModulePort[] = [];
  private readonly wireName = new IntList();
  private readonly wireFirstBit = new IntList();
  private readonly wireRange = new Map<number, Range>();
  private readonly instanceName = new Set<number>();
  private readonly instances = new InstanceLists();
  private readonly assignments = new IntList();
  private readonly nextSuffix = new Map<string, number>();

  constructor(
    private readonly name: string,
    private readonly where: SourceLocation,
  ) {
    this.wireFirstBit.push(FIRST_WIRE_BIT);
  }

  /** Keeps `freshName` from giving this name. */
  reserve(name: string): number {
    if (!this.ids.has(name)) this.ids.set(name, this.ids.size);
    return this.ids.get(name) as number;
  }

  /** `base`, with a number after it if the module has that name already. */
  freshName(base: string): string {
    let name = base;
    for (let suffix = this.nextSuffix.get(base) ?? 1; this.ids.has(name); this.nextSuffix.set(base, ++suffix))
      name = `${base}_${suffix}`;
    this.reserve(name);
    return name;
  }

  /** Returns its first bit. */
  addWire(name: string, direction?: PortDirection, range?: Range): number {
    const wire = this.wireName.length;
    const first = this.wireFirstBit.items[wire];
    this.wireName.push(this.reserve(name));
    this.wireFirstBit.push(first + (range ? rangeWidth(range) : 1));
    if (range) this.wireRange.set(wire, range);
    if (direction) this.ports.push({ wire, direction });
    return first;
  }

  addInstance(
    name: string,
    type: string,
    line: number,
    connections: readonly Connection[],
    overrides?: Overrides,
  ): void {
    const { instances, instanceName } = this;
    if (instanceName.has(this.reserve(name))) {
      throw new InputError(`there is already an instance named ${name}`, { file: this.where.file, line });
    }
    instanceName.add(this.reserve(name));
    for (const { port, bits, isConstant = false } of connections) {
      for (let at = 0; at < bits.length; at++) instances.bits.push(bits[at]);
      instances.endConnection(port === undefined ? BY_POSITION : this.reserve(port), isConstant);
    }
    instances.endInstance(this.reserve(type), line, overrides);
  }

  assign(target: number, source: number, line: number): void {
    for (const item of [target, source, line]) this.assignments.push(item);
  }

  finish(): VerilogModule {
    const { name, where, ports, wireRange, gates } = this;
    return {
      name,
      file: where.file,
      line: where.line,
      names: [...this.ids.keys()],
      ports,
      wireName: this.wireName.toArray(),
      wireFirstBit: this.wireFirstBit.toArray(),
      wireRange,
      instanceName: Int32Array.from(this.instanceName),
      instanceRange: new Map(),
      ...this.instances.finish(),
      gates,
      assignments: this.assignments.toArray(),
    };
  }
}
