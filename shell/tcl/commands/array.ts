import { type CommandTable, choose, ensemble } from "../command.ts";
import { peekList } from "../convert.ts";
import { TclError } from "../errors.ts";
import type { Interp } from "../interp.ts";
import { asString, List, storable, type Value } from "../values.ts";
import { findSlot, unsetVariable, Variable } from "../variables.ts";
import { type MatchMode, matcher } from "./matching.ts";

function elementsOf(interp: Interp, name: Value): Map<string, Value> | undefined {
  const slot = findSlot(interp.frame, asString(name));
  return slot instanceof Variable ? slot.elements : undefined;
}

function keysOf(elements: Map<string, Value> | undefined, pattern?: Value, mode: MatchMode = "-glob"): string[] {
  const keys = [...(elements?.keys() ?? [])];
  return pattern === undefined ? keys : keys.filter(matcher(mode, pattern));
}

const subcommands: CommandTable = {
  "exists arrayName": ([name], interp) => (elementsOf(interp, name) ? 1 : 0),
  "size arrayName": ([name], interp) => elementsOf(interp, name)?.size ?? 0,
  "names arrayName ?mode? ?pattern?": ([name, ...rest], interp) => {
    const mode = rest.length === 2 ? choose(rest[0], ["-exact", "-glob", "-regexp"]) : "-glob";
    return new List(keysOf(elementsOf(interp, name), rest.at(-1), mode));
  },
  "get arrayName ?pattern?": ([name, pattern], interp) => {
    const elements = elementsOf(interp, name);
    return new List(keysOf(elements, pattern).flatMap((key) => [key, elements?.get(key) ?? ""]));
  },
  "set arrayName list": ([word, list], interp) => {
    const name = asString(word);
    const slot = findSlot(interp.frame, name, "set");
    const items = peekList(list);
    if (!(slot instanceof Variable)) throw new TclError(`can't set "${name}": variable isn't array`);
    if (items.length % 2) throw new TclError("list must have an even number of elements", "TCL ARGUMENT FORMAT");
    if (slot.value !== undefined) {
      const action = items.length ? `set "${name}(${asString(items[0])})"` : `array set "${name}"`;
      throw new TclError(`can't ${action}: variable isn't array`);
    }
    slot.elements ??= new Map();
    for (let at = 0; at < items.length; at += 2) slot.elements.set(asString(items[at]), storable(items[at + 1]));
    return "";
  },
  "unset arrayName ?pattern?": ([name, pattern], interp) => {
    const elements = elementsOf(interp, name);
    if (pattern !== undefined) for (const key of keysOf(elements, pattern)) elements?.delete(key);
    else if (elements) unsetVariable(interp, asString(name), false);
    return "";
  },
};

export const arrayCommands: CommandTable = {
  ...ensemble("array", subcommands, ["anymore", "donesearch", "nextelement", "startsearch", "statistics"]),
  "parray a ?pattern?": ([name, pattern], interp) => {
    const elements = elementsOf(interp, name);
    if (!elements) throw new TclError(`"${asString(name)}" isn't an array`);
    const keys = keysOf(elements, pattern).sort();
    const width = keys.reduce((widest, key) => Math.max(widest, key.length), 0) + 1;
    for (const key of keys) {
      interp.host.stdout(`${asString(name)}(${`${key})`.padEnd(width)} = ${asString(elements.get(key) ?? "")}\n`);
    }
    return "";
  },
};
