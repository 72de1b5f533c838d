import type { SourceLocation } from "../../errors.ts";
import type { Gate } from "../gates.ts";

/** Every wire bit of a module has a number. The first three stand for constants. */
export const BIT_ZERO = 0;
export const BIT_ONE = 1;
export const BIT_UNKNOWN = 2;
export const FIRST_WIRE_BIT = 3;
/** Stands before a lone constant that is negative, and so is padded with ones. */
export const SIGN_MARK = -1;

/** In place of a port name, for a connection made by position. */
export const BY_POSITION = -1;

export type PortDirection = "input" | "output" | "inout";

export interface Range {
  readonly left: number;
  readonly right: number;
}

/** The values that an instance gives to parameters, by name or position. One that is no whole number is `undefined`. */
export type Overrides = ReadonlyMap<string | number, number | undefined>;

export interface ModulePort {
  readonly wire: number;
  readonly direction: PortDirection;
}

/** A structural module as parallel arrays. Names are indices into `names`, which a file's modules share. */
export interface VerilogModule extends SourceLocation {
  readonly name: string;
  readonly names: readonly string[];
  readonly ports: readonly ModulePort[];

  readonly wireName: Int32Array;
  /** A wire's bits run from its left index to its right. One entry more than there are wires. */
  readonly wireFirstBit: Int32Array;
  /** Only buses are here. */
  readonly wireRange: ReadonlyMap<number, Range>;

  readonly instanceName: Int32Array;
  readonly instanceType: Int32Array;
  readonly instanceLine: Int32Array;
  /** Only arrays of instances are here. Linking spells them out. */
  readonly instanceRange: ReadonlyMap<number, Range>;
  readonly instanceOverrides: ReadonlyMap<number, Overrides>;
  readonly instanceFirstConnection: Int32Array;
  readonly connectionPort: Int32Array;
  readonly connectionFirstBit: Int32Array;
  readonly connectionBits: Int32Array;
  /** Connections that are a lone constant, which Verilog pads or trims to fit its port. */
  readonly constantConnections: ReadonlySet<number>;

  /** Three entries for each assigned bit: target, source and line. */
  readonly assignments: Int32Array;
  readonly gates: readonly Gate[];
  /** Missing unless its netlist may depend on its parameters. */
  readonly parameters?: { readonly names: readonly string[]; withValues(overrides: Overrides): VerilogModule };
}

export function rangeWidth({ left, right }: Range): number {
  return Math.abs(left - right) + 1;
}

/** `name[left]` to `name[right]`. */
export function elementNames(name: string, range: Range): string[] {
  const step = range.left <= range.right ? 1 : -1;
  return Array.from({ length: rangeWidth(range) }, (_, at) => `${name}[${range.left + step * at}]`);
}

export function bitCount(module: VerilogModule): number {
  return module.wireFirstBit[module.wireName.length];
}

export function wireWidth(module: VerilogModule, wire: number): number {
  return module.wireFirstBit[wire + 1] - module.wireFirstBit[wire];
}

export function nameOfWire(module: VerilogModule, wire: number): string {
  return module.names[module.wireName[wire]];
}

export function wireOfBit({ wireFirstBit }: VerilogModule, bit: number): number {
  let low = 0;
  let high = wireFirstBit.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (wireFirstBit[middle] <= bit) low = middle;
    else high = middle;
  }
  return low;
}

/** `[3]` for a bit of a bus, and nothing for a scalar. */
export function subscriptOfBit(module: VerilogModule, bit: number, wire = wireOfBit(module, bit)): string {
  const range = module.wireRange.get(wire);
  if (!range) return "";
  const offset = bit - module.wireFirstBit[wire];
  return `[${range.left <= range.right ? range.left + offset : range.left - offset}]`;
}

export function nameOfBit(module: VerilogModule, bit: number): string {
  if (bit < FIRST_WIRE_BIT) return `1'b${"01x"[bit]}`;
  const wire = wireOfBit(module, bit);
  return nameOfWire(module, wire) + subscriptOfBit(module, bit, wire);
}

/** Pads bits on the left, or drops them there, as Verilog does to a constant. */
export function fitConstant(bits: ArrayLike<number>, width: number): number[] {
  const padding = bits[0] === SIGN_MARK ? BIT_ONE : bits[0] === BIT_UNKNOWN ? BIT_UNKNOWN : BIT_ZERO;
  return Array.from({ length: width }, (_, at) => {
    const bit = bits[bits.length - width + at] ?? SIGN_MARK;
    return bit === SIGN_MARK ? padding : bit;
  });
}
