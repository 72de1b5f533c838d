import type { Design } from "../netlist/design.ts";
import { findCells, findNets } from "../netlist/find.ts";
import { type InstanceId, type NetId, NONE, type PinId } from "../netlist/ids.ts";
import { NamePattern } from "../netlist/name-pattern.ts";
import type { Scope } from "../netlist/scope.ts";
import { boundaryTerminal } from "./networks.ts";

function literal(name: string): NamePattern {
  return new NamePattern(name.replace(/[*?\\]/g, "\\$&"));
}

/** Finds in the design what a SPEF file of one level names. Names are given as ids for `nameOf`. */
export class SpefNames {
  private readonly ports = new Map<string, PinId>();
  private readonly cells = new Map<number, InstanceId | Scope | undefined>();

  constructor(
    private readonly design: Design,
    private readonly scope: Scope,
    private readonly nameOf: (id: number) => string,
  ) {
    if (!scope.parent) for (const [port, { name }] of design.ports.entries()) this.ports.set(name, port);
  }

  net(name: number): NetId {
    const found = findNets(this.design, literal(this.scope.prefix + this.nameOf(name)));
    return found.length === 1 ? this.design.netOfBit(found[0].scope, found[0].bit) : NONE;
  }

  /** The terminal for a port or for a pin of an instance, if the design has it on this net. */
  terminal(net: NetId, owner: number, pin: number | undefined): number {
    const { design, scope } = this;
    if (pin === undefined) {
      const name = this.nameOf(owner);
      return scope.parent ? this.boundary(net, scope, name) : this.ifOn(net, this.ports.get(name));
    }
    if (!this.cells.has(owner)) this.cells.set(owner, findCells(design, literal(scope.prefix + this.nameOf(owner)))[0]);
    const cell = this.cells.get(owner);
    if (cell === undefined) return NONE;
    const name = this.nameOf(pin);
    if (typeof cell !== "number") return this.boundary(net, cell, name);
    const libPin = design.cellOf(cell).pins.find((candidate) => candidate.name === name);
    return this.ifOn(net, libPin && design.firstPin[cell] + libPin.index);
  }

  private ifOn(net: NetId, pin: PinId | undefined): number {
    return pin !== undefined && this.design.pinNet[pin] === net ? pin : NONE;
  }

  private boundary(net: NetId, scope: Scope, name: string): number {
    const [found] = findNets(this.design, literal(scope.prefix + name));
    return found && this.design.netOfBit(found.scope, found.bit) === net ? boundaryTerminal(scope, found.bit) : NONE;
  }
}
