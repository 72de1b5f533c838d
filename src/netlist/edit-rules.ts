import { InputError } from "../errors.ts";
import { BIT_UNKNOWN, FIRST_WIRE_BIT } from "../formats/verilog/module.ts";
import type { Design } from "./design.ts";
import { nameInUse } from "./find.ts";
import type { Scope, ScopedBit } from "./scope.ts";
import { assignedTo, type Terminal, terminalName, traceNet, wireName, wireOf } from "./wires.ts";

/** Instances and nets share one set of names, as they do in Verilog. */
export function checkNewName(design: Design, scope: Scope, name: string): void {
  if (!/^[!-~]+$/.test(name)) throw new InputError(`"${name}" cannot be a name: use printable ASCII without spaces`);
  const user = nameInUse(design, scope, name);
  if (user) throw new InputError(`there is already ${user} named ${scope.prefix}${name}`);
}

export function checkDeletable(wire: ScopedBit): void {
  const { scope, bit } = wire;
  const obstacle = scope.portDirection(bit)
    ? `it is a port of module ${scope.module.source.name}`
    : assignedTo(wire).length > 0 && "an assign statement uses it";
  if (obstacle) throw new InputError(`cannot delete net ${wireName(wire)}: ${obstacle}`);
}

/** The wire by which a terminal's own level knows a net. */
export function wireToConnect(design: Design, terminal: Terminal, net: ScopedBit): ScopedBit {
  const { scope } = wireOf(design, terminal);
  const local = net.scope === scope ? net : traceNet(net).wires.find((wire) => wire.scope === scope);
  if (local) return local;
  const level = scope.parent ? scope.path : "the top level";
  throw new InputError(
    `net ${wireName(net)} does not reach ${level}, where ${terminalName(design, terminal)} is wired`,
  );
}

/** Joining nets through a hierarchical pin must not short the two constants. */
export function checkTies(pin: ScopedBit, bit: number): void {
  const { outerBits } = pin.scope.edits;
  const before = outerBits.get(pin.bit);
  outerBits.set(pin.bit, bit);
  const { ties } = traceNet(pin);
  if (before === undefined) outerBits.delete(pin.bit);
  else outerBits.set(pin.bit, before);
  if (ties.size > 1) throw new InputError(`that would tie ${wireName(pin)} to both 0 and 1`);
}

export function checkOpen(design: Design, terminal: Terminal): void {
  const wire = wireOf(design, terminal);
  if (wire.bit === BIT_UNKNOWN) return;
  const state = wire.bit < FIRST_WIRE_BIT ? `tied to ${wire.scope.bitName(wire.bit)}` : `on net ${wireName(wire)}`;
  const hint = wire.bit < FIRST_WIRE_BIT ? ", with any net's name" : "";
  throw new InputError(`${terminalName(design, terminal)} is already ${state}. Use disconnect_pin first${hint}.`);
}

export function checkConnected(design: Design, terminal: Terminal, net: ScopedBit): void {
  const { scope, bit } = wireOf(design, terminal);
  const isOpen = bit === BIT_UNKNOWN;
  if (!isOpen && (bit < FIRST_WIRE_BIT || design.netOfBit(scope, bit) === design.netOfBit(net.scope, net.bit))) return;
  const actual = isOpen ? "no net" : `net ${wireName({ scope, bit })}`;
  throw new InputError(`${terminalName(design, terminal)} is on ${actual}, not on ${wireName(net)}`);
}
