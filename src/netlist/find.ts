import { nameOfWire, subscriptOfBit, type VerilogModule } from "../formats/verilog/module.ts";
import type { BoundModule } from "./bind-module.ts";
import type { Design } from "./design.ts";
import type { InstanceId, PinId } from "./ids.ts";
import { NamePattern } from "./name-pattern.ts";
import type { Scope, ScopedBit } from "./scope.ts";

export type { ScopedBit };

const leafIndex = new WeakMap<BoundModule, Map<string, number>>();
const wireIndex = new WeakMap<VerilogModule, Map<string, number>>();

function indexed<Key extends object>(
  cache: WeakMap<Key, Map<string, number>>,
  key: Key,
  names: () => string[],
): Map<string, number> {
  if (!cache.has(key)) cache.set(key, new Map(names().map((name, at) => [name, at])));
  return cache.get(key) as Map<string, number>;
}

/** A wildcard stays within one level. A slash may also be part of a flattened name, so both readings are tried. */
function descend<T>(scope: Scope, pattern: NamePattern, local: (scope: Scope, pattern: NamePattern) => T[]): T[] {
  if (scope.children.length === 0) return local(scope, pattern);
  const below = pattern
    .splits()
    .flatMap(([head, tail]) =>
      scope.children.filter(({ name }) => head.matches(name)).flatMap((child) => descend(child, tail, local)),
    );
  return [...local(scope, pattern), ...below];
}

function search<T>(
  design: Design,
  pattern: NamePattern,
  everyLevel: boolean,
  local: (scope: Scope, pattern: NamePattern) => T[],
): T[] {
  return (everyLevel ? design.scopes : [design.top]).flatMap((scope) => descend(scope, pattern, local));
}

/** Those that match of the things that edits added. */
function matchingAdded(byName: ReadonlyMap<string, number>, pattern: NamePattern): number[] {
  if (pattern.exact !== undefined) return [byName.get(pattern.exact) ?? []].flat();
  return [...byName].flatMap(([name, id]) => (pattern.matches(name) ? id : [])).sort((a, b) => a - b);
}

function localCells(design: Design, scope: Scope, pattern: NamePattern): (InstanceId | Scope)[] {
  const { module, firstInstance } = scope;
  const found: InstanceId[] = [];
  if (pattern.exact === undefined) {
    for (let instance = firstInstance; instance < scope.endOfOwn; instance++) {
      if (pattern.matches(design.localName(instance, scope))) found.push(instance);
    }
  } else {
    const names = (): string[] => Array.from(module.leafCell, (_, at) => design.localName(firstInstance + at, scope));
    const leaf = indexed(leafIndex, module, names).get(pattern.exact);
    if (leaf !== undefined) found.push(firstInstance + leaf);
  }
  return [
    ...found.filter((instance) => !design.deleted.has(instance)),
    ...matchingAdded(scope.edits.instances, pattern),
    ...scope.children.filter(({ name }) => pattern.matches(name)),
  ];
}

/** The bits of these wires that match, by their own name or by that of their bus. */
function matchingBits(module: VerilogModule, wires: Iterable<number>, pattern: NamePattern): number[] {
  const bits: number[] = [];
  for (const wire of wires) {
    const name = nameOfWire(module, wire);
    if (pattern.exact !== undefined && !pattern.exact.startsWith(name)) continue;
    const whole = pattern.matches(name);
    for (let bit = module.wireFirstBit[wire]; bit < module.wireFirstBit[wire + 1]; bit++) {
      if (whole || pattern.matches(name + subscriptOfBit(module, bit, wire))) bits.push(bit);
    }
  }
  return bits;
}

function portBits(module: VerilogModule, pattern: NamePattern): number[] {
  return matchingBits(
    module,
    module.ports.map(({ wire }) => wire),
    pattern,
  );
}

export function findCells(design: Design, pattern: NamePattern, everyLevel = false): (InstanceId | Scope)[] {
  return search(design, pattern, everyLevel, (scope, rest) => localCells(design, scope, rest));
}

export function findPins(design: Design, pattern: NamePattern, everyLevel = false): (PinId | ScopedBit)[] {
  const whole = pattern.text === "*" ? new NamePattern("*/*") : pattern;
  const [cells, pins] = whole.splits().at(-1) ?? [];
  if (!cells || !pins) return [];
  return findCells(design, cells, everyLevel).flatMap((cell): (PinId | ScopedBit)[] => {
    if (typeof cell !== "number") return portBits(cell.module.source, pins).map((bit) => ({ scope: cell, bit }));
    const matching = design
      .cellOf(cell)
      .pins.filter(({ name }) => pins.matches(name) || pins.matches(name.split("[")[0]));
    return matching.map(({ index }) => design.firstPin[cell] + index);
  });
}

function localNets(scope: Scope, pattern: NamePattern): ScopedBit[] {
  const { module, edits } = scope;
  const { source } = module;
  const { exact } = pattern;
  let wires: Iterable<number> = source.wireName.keys();
  if (exact !== undefined) {
    const index = indexed(wireIndex, source, () => Array.from(source.wireName, (name) => source.names[name]));
    wires = [...new Set([exact, exact.replace(/\[-?\d+\]$/, "")])].flatMap((name) => index.get(name) ?? []);
  }
  return matchingBits(source, wires, pattern)
    .filter((bit) => !edits.deletedBits.has(bit))
    .concat(matchingAdded(edits.wires, pattern))
    .map((bit) => ({ scope, bit }));
}

export function findNets(design: Design, pattern: NamePattern, everyLevel = false): ScopedBit[] {
  return search(design, pattern, everyLevel, localNets);
}

export function nameInUse(design: Design, scope: Scope, name: string): "an instance" | "a net" | undefined {
  const pattern = new NamePattern(name.replace(/[*?\\]/g, "\\$&"));
  if (localCells(design, scope, pattern).length > 0) return "an instance";
  return localNets(scope, pattern).length > 0 ? "a net" : undefined;
}

export function findPorts(design: Design, pattern: NamePattern): PinId[] {
  const bits = new Set([
    ...portBits(design.top.module.source, pattern),
    ...matchingAdded(design.top.edits.wires, pattern),
  ]);
  const found: PinId[] = [];
  design.ports.forEach(({ bit }, port) => {
    if (bits.has(bit)) found.push(port);
  });
  return found;
}

/** The pins of a hierarchical instance. */
export function findPortBits(scope: Scope): ScopedBit[] {
  return portBits(scope.module.source, new NamePattern("*")).map((bit) => ({ scope, bit }));
}
