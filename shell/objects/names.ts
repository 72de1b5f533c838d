import { distance } from "fastest-levenshtein";
import { nameOfWire, subscriptOfBit } from "../../src/formats/verilog/module.ts";
import type { Design } from "../../src/netlist/design.ts";
import { findPins } from "../../src/netlist/find.ts";
import { NamePattern } from "../../src/netlist/name-pattern.ts";
import type { Scope } from "../../src/netlist/scope.ts";
import { terminalName } from "../../src/netlist/wires.ts";

// Names alone, with no object made for each, so that a large design can be searched between two keys.

/** The library cells directly in a scope. */
export function leafNames({ deleted }: Design, { module, firstInstance, edits }: Scope): string[] {
  const { source, leafSource } = module;
  const names: string[] = [];
  for (let leaf = 0; leaf < leafSource.length; leaf++) {
    if (deleted.size === 0 || !deleted.has(firstInstance + leaf))
      names.push(source.names[source.instanceName[leafSource[leaf]]]);
  }
  for (const name of edits.instances.keys()) names.push(name);
  return names;
}

export function netNames({ module: { source }, edits }: Scope): string[] {
  const { deletedBits } = edits;
  const names: string[] = [];
  for (let wire = 0; wire < source.wireName.length; wire++) {
    const name = nameOfWire(source, wire);
    for (let bit = source.wireFirstBit[wire]; bit < source.wireFirstBit[wire + 1]; bit++) {
      if (deletedBits.size === 0 || !deletedBits.has(bit)) names.push(name + subscriptOfBit(source, bit, wire));
    }
  }
  for (const name of edits.wires.keys()) names.push(name);
  return names;
}

/** In full, for the cell of that full name. */
export function pinNames(design: Design, cell: string): string[] {
  const pattern = new NamePattern(`${cell.replace(/[*?\\]/g, "\\$&")}/*`);
  // The wildcard also reaches cells whose flattened names go on from here.
  return findPins(design, pattern)
    .map((pin) => terminalName(design, pin))
    .filter((name) => name.lastIndexOf("/") === cell.length);
}

/** In full, at every level. */
export function allNames(kind: "cell" | "net", design: Design): string[] {
  const local = (scope: Scope): string[] =>
    kind === "net" ? netNames(scope) : leafNames(design, scope).concat(scope.children.map(({ name }) => name));
  return design.scopes.flatMap((scope) => local(scope).map((name) => scope.prefix + name));
}

/** The pins of the cell whose name is nearest to the first part of `pin`. */
export function pinNamesNear(design: Design, pin: string): string[] {
  const wanted = pin.replace(/\/[^/]*$/, "");
  let [nearest, least] = ["", Infinity];
  for (const cell of allNames("cell", design)) {
    const apart = Math.abs(cell.length - wanted.length) < least ? distance(cell, wanted) : least;
    if (apart < least) [nearest, least] = [cell, apart];
  }
  return pinNames(design, nearest);
}
