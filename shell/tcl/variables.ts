import { TclError } from "./errors.ts";
import type { Interp } from "./interp.ts";
import { quoteWord } from "./list-syntax.ts";
import { type Namespace, splitName } from "./namespaces.ts";
import { storable, type Value } from "./values.ts";

/** A scalar, an array, a link to another variable, or, while unset, none of them. */
export class Variable {
  value?: Value = undefined;
  elements?: Map<string, Value> = undefined;
  link?: Slot = undefined;
  /** Sees each new value first, and may refuse it. */
  onWrite?: (value: Value) => void = undefined;
}

class Element {
  constructor(
    readonly array: Variable,
    readonly key: string,
  ) {}

  get value(): Value | undefined {
    return this.array.elements?.get(this.key);
  }
}

export type Slot = Variable | Element;

/** A procedure call, a `namespace eval`, or the global level. */
export class Frame {
  readonly level: number;
  readonly variables: Map<string, Variable>;

  constructor(
    readonly namespace: Namespace,
    readonly caller?: Frame,
    readonly isProcedure = false,
    readonly name = "",
    readonly args: readonly Value[] = [],
  ) {
    this.level = caller ? caller.level + 1 : 0;
    this.variables = isProcedure ? new Map() : namespace.variables;
  }
}

function cannot(verb: string, name: string, why: string): TclError {
  return new TclError(`can't ${verb} "${name}": ${why}`, `TCL LOOKUP VARNAME ${quoteWord(name)}`);
}

export function variableIn(table: Map<string, Variable>, name: string): Variable {
  let variable = table.get(name);
  if (!variable) {
    variable = new Variable();
    table.set(name, variable);
  }
  return variable;
}

export function followLinks(variable: Variable): Slot {
  let slot: Slot = variable;
  while (slot instanceof Variable && slot.link) slot = slot.link;
  return slot;
}

export function isSet(slot: Slot | undefined): boolean {
  return slot?.value !== undefined || (slot instanceof Variable && slot.elements !== undefined);
}

export function isElementName(name: string): boolean {
  return name.endsWith(")") && name.includes("(");
}

/** The namespace that holds `name`, or would. As in Tcl 8, an existing global is found from inside any namespace. */
export function homeOf(from: Namespace, name: string): Namespace | undefined {
  const [path, tail] = splitName(name);
  const near = from.find(path);
  if (near?.variables.has(tail)) return near;
  const far = from.root.find(path);
  return far?.variables.has(tail) ? far : near;
}

function findElement(frame: Frame, name: string, key: string, verb?: string): Element | undefined {
  const array = findSlot(frame, name, verb);
  if (!(array instanceof Variable) || array.value !== undefined) {
    if (verb) throw cannot(verb, `${name}(${key})`, "variable isn't array");
    return undefined;
  }
  return new Element(array, key);
}

/** Where `name` is kept. Given `verb`, which names the action in messages, a missing variable is made. */
export function findSlot(frame: Frame, name: string, verb: string): Slot;
export function findSlot(frame: Frame, name: string, verb?: string): Slot | undefined;
export function findSlot(frame: Frame, name: string, verb?: string): Slot | undefined {
  const known = frame.variables.get(name);
  if (known) return known.link ? followLinks(known) : known;
  if (isElementName(name)) {
    const open = name.indexOf("(");
    return findElement(frame, name.slice(0, open), name.slice(open + 1, -1), verb);
  }
  if (frame.isProcedure && !name.includes("::")) return verb ? variableIn(frame.variables, name) : undefined;
  const table = homeOf(frame.namespace, name)?.variables;
  if (!table && verb) throw cannot(verb, name, "parent namespace doesn't exist");
  const tail = splitName(name)[1];
  const variable = table && verb ? variableIn(table, tail) : table?.get(tail);
  return variable && followLinks(variable);
}

function whyMissing(frame: Frame, name: string): string {
  if (!isElementName(name)) return isSet(findSlot(frame, name)) ? "variable is array" : "no such variable";
  const array = findSlot(frame, name.slice(0, name.indexOf("(")));
  if (array?.value !== undefined) return "variable isn't array";
  return isSet(array) ? "no such element in array" : "no such variable";
}

export function readVariable(interp: Interp, name: string): Value {
  const value = findSlot(interp.frame, name)?.value;
  if (value === undefined) throw cannot("read", name, whyMissing(interp.frame, name));
  return value;
}

export function readElement(interp: Interp, name: string, key: string): Value {
  const array = findSlot(interp.frame, name);
  return (array instanceof Variable ? array.elements?.get(key) : undefined) ?? readVariable(interp, `${name}(${key})`);
}

export function writeSlot(slot: Slot, name: string, value: Value): Value {
  const kept = storable(value);
  if (slot instanceof Variable) {
    if (slot.elements) throw cannot("set", name, "variable is array");
    slot.onWrite?.(kept);
    slot.value = kept;
  } else {
    if (slot.array.value !== undefined) throw cannot("set", name, "upvar refers to element in deleted array");
    slot.array.elements ??= new Map();
    slot.array.elements.set(slot.key, kept);
  }
  return kept;
}

export function writeVariable(interp: Interp, name: string, value: Value): Value {
  return writeSlot(findSlot(interp.frame, name, "set"), name, value);
}

export function unsetVariable(interp: Interp, name: string, complain: boolean): void {
  const slot = findSlot(interp.frame, name);
  if (complain && !isSet(slot)) throw cannot("unset", name, whyMissing(interp.frame, name));
  if (slot instanceof Variable) slot.value = slot.elements = undefined;
  else slot?.array.elements?.delete(slot.key);
}

/** Makes `name` in the current frame another name for `target`. */
export function linkVariable({ frame }: Interp, name: string, target: Slot): void {
  if (isElementName(name)) {
    throw new TclError(`bad variable name "${name}": can't create a scalar variable that looks like an array element`);
  }
  const [path, tail] = splitName(name);
  const table = path ? frame.namespace.find(path)?.variables : frame.variables;
  if (!table) throw cannot("create", name, "parent namespace doesn't exist");
  const variable = variableIn(table, tail);
  if (variable === target) throw new TclError("can't upvar from variable to itself");
  if (isSet(variable)) throw new TclError(`variable "${name}" already exists`);
  variable.link = target;
}
