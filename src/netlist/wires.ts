import { BIT_UNKNOWN, FIRST_WIRE_BIT, type VerilogModule } from "../formats/verilog/module.ts";
import type { Design } from "./design.ts";
import type { PinId } from "./ids.ts";
import type { Scope, ScopedBit } from "./scope.ts";

/** What can be put on a wire: a port, a library cell's pin, or a hierarchical instance's. */
export type Terminal = PinId | ScopedBit;

const assignIndex = new WeakMap<VerilogModule, Map<number, number[]>>();

/** The bits and constants that `assign` statements join to a bit. */
export function assignedTo({ scope, bit }: ScopedBit): readonly number[] {
  const { source } = scope.module;
  let index = assignIndex.get(source);
  if (!index) {
    index = new Map();
    for (let at = 0; at < source.assignments.length; at += 3) {
      const ends = source.assignments.subarray(at, at + 2);
      if (ends[1] === BIT_UNKNOWN) continue;
      for (const side of [0, 1]) {
        if (!index.has(ends[side])) index.set(ends[side], []);
        index.get(ends[side])?.push(ends[1 - side]);
      }
    }
    assignIndex.set(source, index);
  }
  return index.get(bit) ?? [];
}

/** The pins of hierarchical instances that are on a wire. */
export function childPinsOn({ scope, bit }: ScopedBit): ScopedBit[] {
  return scope.children.flatMap((child) => child.portBitsOn(bit).map((inner) => ({ scope: child, bit: inner })));
}

/** Every wire of a wire's net, the one that names it first, and the constants that they are tied to. */
export function traceNet(start: ScopedBit): { wires: ScopedBit[]; ties: Set<number> } {
  const wires: ScopedBit[] = [];
  const ties = new Set<number>();
  const seen = new Set<string>();
  const reach = (scope: Scope, bit: number): void => {
    const key = `${scope.firstBit} ${bit}`;
    if (bit === BIT_UNKNOWN || seen.has(key)) return;
    seen.add(key);
    if (bit < FIRST_WIRE_BIT) ties.add(bit);
    else wires.push({ scope, bit });
  };
  reach(start.scope, start.bit);
  for (const wire of wires) {
    const { scope } = wire;
    for (const bit of assignedTo(wire)) reach(scope, bit);
    for (const pin of childPinsOn(wire)) reach(pin.scope, pin.bit);
    if (scope.parent) reach(scope.parent, scope.outerBit(wire.bit));
  }
  return { wires: wires.sort((a, b) => a.scope.firstBit - b.scope.firstBit || a.bit - b.bit), ties };
}

/** The level that a terminal is wired in, and its bit there: a wire's, a constant, or `BIT_UNKNOWN` if it is open. */
export function wireOf(design: Design, terminal: Terminal): ScopedBit {
  if (typeof terminal !== "number") {
    return { scope: terminal.scope.parent as Scope, bit: terminal.scope.outerBit(terminal.bit) };
  }
  const scope = design.scopeOfPin(terminal);
  return { scope, bit: scope.edits.pinBits.get(terminal) ?? design.linkedBitOf(terminal) };
}

export function terminalsOn(design: Design, { scope, bit }: ScopedBit): Terminal[] {
  const pins = design.pinsOn(design.netOfBit(scope, bit)).filter((pin) => {
    const wire = wireOf(design, pin);
    return wire.scope === scope && wire.bit === bit;
  });
  return [...pins, ...childPinsOn({ scope, bit })];
}

export function wireName({ scope, bit }: ScopedBit): string {
  return scope.prefix + scope.bitName(bit);
}

export function terminalName(design: Design, terminal: Terminal): string {
  return typeof terminal === "number" ? design.pinName(terminal) : wireName(terminal);
}
