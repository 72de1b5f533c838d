import { didYouMean, InputError } from "../../src/errors.ts";
import type { LibCell } from "../../src/library/library.ts";
import { findCells, findNets, findPins, findPorts } from "../../src/netlist/find.ts";
import { NamePattern } from "../../src/netlist/name-pattern.ts";
import type { Context } from "../context.ts";
import type { ValueType } from "../declare/command.ts";
import { asList, asString, Text, type Value } from "../tcl/index.ts";
import { allNames, pinNamesNear } from "./names.ts";
import { Handle, isDeleted, type Kind, type ObjectOf, objectOf } from "./objects.ts";

/** In cells searched. It keeps a script with many wrong names from spending its time on suggestions. */
const MOST_HINT_WORK = 500_000;

function findLibCells({ workspace }: Context, pattern: NamePattern): LibCell[] {
  const { libraries, cells } = workspace.libraries;
  const named = (all: ReadonlyMap<string, LibCell>, name: NamePattern): LibCell[] =>
    name.exact === undefined
      ? [...all.values()].filter((cell) => name.matches(cell.name))
      : [all.get(name.exact) ?? []].flat();
  const [library, cell] = pattern.splits().at(-1) ?? [];
  if (!library || !cell) return named(cells, pattern);
  return libraries.filter(({ name }) => library.matches(name)).flatMap((one) => named(one.cells, cell));
}

type Finder<K extends Kind> = (context: Context, pattern: NamePattern, everyLevel: boolean) => Handle<K>[];

const FINDERS: { [K in Kind]: Finder<K> } = {
  cell: ({ linked: { design } }, pattern, deep) =>
    findCells(design, pattern, deep).map((cell) => objectOf("cell", cell, design)),
  pin: ({ linked: { design } }, pattern, deep) =>
    findPins(design, pattern, deep).map((pin) => objectOf("pin", pin, design)),
  net: ({ linked: { design } }, pattern, deep) =>
    findNets(design, pattern, deep).map((net) => objectOf("net", net, design)),
  port: ({ linked: { design } }, pattern) => findPorts(design, pattern).map((port) => objectOf("port", port, design)),
  clock: ({ linked: { design, constraints } }, pattern) =>
    constraints.clocks.filter(({ name }) => pattern.matches(name)).map((clock) => objectOf("clock", clock, design)),
  lib_cell: (context, pattern) => findLibCells(context, pattern).map((cell) => objectOf("lib_cell", cell)),
  lib_pin(context, pattern) {
    const [cells, pins] = (pattern.text === "*" ? new NamePattern("*/*") : pattern).splits().at(-1) ?? [];
    if (!cells || !pins) return [];
    return findLibCells(context, cells).flatMap((cell) =>
      cell.pins.filter(({ name }) => pins.matches(name)).map((pin) => objectOf("lib_pin", { cell, pin })),
    );
  },
  path: () => [],
  point: () => [],
};

export function findObjects<K extends Kind>(
  kind: K,
  context: Context,
  pattern: NamePattern,
  everyLevel = false,
): ObjectOf<K>[] {
  return FINDERS[kind](context, pattern, everyLevel) as ObjectOf<K>[];
}

function namesLike(name: string, kind: Kind, context: Context): string[] {
  const { workspace } = context;
  if (kind === "lib_cell") return [...workspace.libraries.cells.keys()];
  if (!workspace.isLinked) return [];
  const { design } = workspace.linked;
  if (kind === "pin") return pinNamesNear(design, name);
  if (kind === "cell" || kind === "net") return allNames(kind, design);
  return findObjects(kind, context, new NamePattern("*")).map(String);
}

function hintFor(name: string, kinds: readonly Kind[], context: Context): string {
  if (/[*?]/.test(name) || context.hintWork > MOST_HINT_WORK) return "";
  if (context.workspace.isLinked) context.hintWork += context.linked.design.instanceCount;
  const names = kinds.flatMap((kind) => namesLike(name, kind, context));
  const ending = `/${name}`;
  const deeper = names.find((other) => other.endsWith(ending));
  return deeper === undefined ? didYouMean(name, names) : ` Did you mean ${deeper}?`;
}

export function noMatch(kinds: readonly Kind[], name: string, context: Context): string {
  const named = kinds.filter((kind) => kind !== "path" && kind !== "point").join(" or ");
  return `no ${named} matches "${name}".${hintFor(name, kinds, context)}`;
}

/**
 * A lone word is not read as a list, which would take the backslash off `a\*`. A constant whose only escapes are of
 * brackets and slashes is, since what is left is the same name and is looked up without a search.
 */
function isOnePattern(value: Value): boolean {
  const isWord = typeof value === "string" || (value instanceof Text && /\\[^[\]/]/.test(value.text));
  return isWord && /^[^\s{"]\S*$/.test(asString(value));
}

/** The objects and names in a list, however deeply nested. */
export function itemsOf(value: Value, context: Context, into: (ObjectOf | string)[] = []): (ObjectOf | string)[] {
  if (value instanceof Handle) {
    if (value.design && value.design !== context.linked.design) {
      throw new InputError(`${value.kind} ${value} belongs to a design that was linked before this one`);
    }
    if (value.design && isDeleted(value as ObjectOf, value.design))
      throw new InputError(`${value.kind} ${value} has been deleted`);
    into.push(value as ObjectOf);
  } else if (isOnePattern(value)) into.push(asString(value));
  else {
    const items = asList(value);
    const [only] = items;
    if (items.length === 1 && !(only instanceof Handle) && asString(only) === asString(value))
      into.push(asString(value));
    else for (const item of items) itemsOf(item, context, into);
  }
  return into;
}

/** Objects of these kinds, given as objects or by name. A name means the first kind that it matches. */
export function resolve<K extends Kind>(
  value: Value,
  kinds: readonly K[],
  context: Context,
  onMiss: "warn" | "fail" = "fail",
): ObjectOf<K>[] {
  return itemsOf(value, context).flatMap((item): ObjectOf<K> | ObjectOf<K>[] => {
    if (typeof item !== "string") {
      if (kinds.includes(item.kind as K)) return item as ObjectOf<K>;
      throw new InputError(`${item} is a ${item.kind}, but a ${kinds.join(" or ")} is needed`);
    }
    const pattern = new NamePattern(item);
    const searchable = kinds.filter((kind) => kind.startsWith("lib_") || context.workspace.isLinked);
    for (const kind of searchable.length > 0 ? searchable : kinds) {
      const found = findObjects(kind, context, pattern);
      if (found.length > 0) return found;
    }
    if (onMiss === "fail") throw new InputError(noMatch(kinds, item, context));
    context.notify("warning", noMatch(kinds, item, context));
    return [];
  });
}

export function objects<const K extends Kind>(
  kinds: readonly K[],
  onMiss: "warn" | "fail" = "fail",
): ValueType<ObjectOf<K>[]> {
  const label = kinds.length > 1 ? "OBJECTS" : `${kinds[0].toUpperCase()}S`;
  return { label, kinds, parse: (value, context) => resolve(value, kinds, context, onMiss) };
}

export function oneObject<const K extends Kind>(...kinds: K[]): ValueType<ObjectOf<K>> {
  return {
    label: kinds[0].toUpperCase(),
    kinds,
    parse(value, context) {
      const found = resolve(value, kinds, context);
      if (found.length !== 1) throw new InputError(`one ${kinds.join(" or ")} is needed, not ${found.length}`);
      return found[0];
    },
  };
}
