import type { Design } from "../../../src/netlist/design.ts";
import type { Scope } from "../../../src/netlist/scope.ts";
import type { Context } from "../../context.ts";
import { leafNames, netNames, pinNames } from "../../objects/names.ts";
import type { Kind } from "../../objects/objects.ts";
import { headOf, type Offer } from "./offer.ts";

/** The next level of the names that start with `head`. A flattened name has levels too. */
function nextLevel(names: readonly string[], head: string): readonly string[] {
  if (head === "" && !names.some((name) => name.includes("/"))) return names;
  const last: string[] = [];
  const inner = new Set<string>();
  for (const name of names) {
    if (name.length === head.length || !name.startsWith(head)) continue;
    const slash = name.indexOf("/", head.length);
    if (slash < 0) last.push(name.slice(head.length));
    else inner.add(name.slice(head.length, slash + 1));
  }
  return [...inner].concat(last);
}

/** In several lists, which would be slow to join. */
function namesUnder(scope: Scope, head: string, local: (scope: Scope) => string[]): (readonly string[])[] {
  const children = scope.children.map(({ name }) => `${name}/`);
  const below = scope.children
    .filter((_, at) => head.startsWith(children[at]))
    .flatMap((child) => namesUnder(child, head.slice(child.name.length + 1), local));
  return [nextLevel(children, head), nextLevel(local(scope), head), ...below];
}

function netlistOffers(kinds: readonly Kind[], head: string, design: Design): Offer[] {
  const has = (kind: Kind): boolean => kinds.includes(kind);
  const offers: Offer[] = [];
  if (has("port")) {
    const ports = design.ports.map(({ name }) => name);
    offers.push({ names: nextLevel(ports, head) });
  }
  if (has("pin") && head) offers.push({ names: nextLevel(pinNames(design, head.slice(0, -1)), head) });
  if (has("cell") || has("pin")) {
    const ending = has("pin") ? (has("cell") ? "" : "/") : undefined;
    for (const names of namesUnder(design.top, head, (scope) => leafNames(design, scope)))
      offers.push({ names, ending });
  }
  if (has("net")) offers.push(...namesUnder(design.top, head, netNames).map((names) => ({ names })));
  return offers;
}

function libraryOffers(kinds: readonly Kind[], head: string, { workspace: { libraries } }: Context): Offer[] {
  const levels = head.split("/").slice(0, -1);
  const library = libraries.libraries.find(({ name }) => name === levels[0]);
  const { cells } = library ?? libraries;
  const [cell] = levels.slice(library || levels[0] === "*" ? 1 : 0);
  if (cell !== undefined)
    return kinds.includes("lib_pin") ? [{ names: cells.get(cell)?.pins.map(({ name }) => name) ?? [] }] : [];
  return [
    { names: [...cells.keys()], ending: kinds.includes("lib_cell") ? undefined : "/" },
    { names: head ? [] : libraries.libraries.map(({ name }) => `${name}/`) },
  ];
}

export function offerObjects(kinds: readonly Kind[], typed: string, context: Context): Offer[] {
  const head = headOf(typed);
  const offers = kinds.some((kind) => kind.startsWith("lib_")) ? libraryOffers(kinds, head, context) : [];
  if (!context.workspace.isLinked) return offers;
  const { design, constraints } = context.linked;
  const clocks = kinds.includes("clock") ? constraints.clocks.map(({ name }) => name) : [];
  return [{ names: nextLevel(clocks, head) }, ...netlistOffers(kinds, head, design), ...offers];
}
