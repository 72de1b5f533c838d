import { InputError, type SourceLocation } from "../../errors.ts";
import { evaluateExpression } from "./expression.ts";
import type { Parameters, Scope, SpiceLibrary, Subcircuit } from "./spice-library.ts";
import { type Statement, statementsOf } from "./statements.ts";

export type { SpiceLibrary } from "./spice-library.ts";

const DEVICE_OPTIONS = ["scale", "tnom", "defl", "defw", "defad", "defas"];
/** Directives that belong to a test bench, and say nothing about cells or devices. */
const TEST_BENCH = /^\.(end|title|temp|op|dc|ac|tran|print|plot|probe|save|meas|measure|ic|nodeset|(un)?prot(ect)?)$/;

interface Fields {
  readonly words: string[];
  readonly parameters: Parameters;
}

/** Splits `word word name=value name = value`. A value runs to the next name, so it may hold spaces. */
function splitFields(text: string, where: SourceLocation): Fields {
  const [head, ...pairs] = text.toLowerCase().split(/(?:^|[\s,]+)([a-z_]\w*)\s*=(?!=)/);
  const parameters: Parameters = new Map();
  for (let at = 0; at < pairs.length; at += 2) {
    const value = pairs[at + 1].trim();
    if (value === "") throw new InputError(`parameter ${pairs[at]} has no value`, where);
    parameters.set(pairs[at], value);
  }
  // CDL puts a slash before the name of the subcircuit that an instance calls.
  const words = (head.match(/\{[^}]*\}|'[^']*'|\S+/g) ?? []).filter((word) => word !== "/" && word !== "params:");
  return { words, parameters };
}

function define<T extends { name: string; where: SourceLocation }>(known: Map<string, T>, kind: string, item: T): void {
  const first = known.get(item.name)?.where;
  if (first && (first.file !== item.where.file || first.line !== item.where.line)) {
    throw new InputError(`${kind} ${item.name} is already defined at ${first.file}:${first.line}`, item.where);
  }
  known.set(item.name, item);
}

function readModel(scope: Scope, { rest, where }: Statement): void {
  const bare = rest.replace(/^(\S+\s+\w+)\s*\((.*)\)$/, "$1 $2");
  const { words, parameters } = splitFields(bare, where);
  if (words.length !== 2) throw new InputError("expected .model NAME TYPE and then NAME=VALUE pairs", where);
  define(scope.models, "model", { name: words[0], type: words[1], parameters, where });
}

function openSubcircuit(scope: Scope, { rest, where }: Statement): Subcircuit {
  const { words, parameters } = splitFields(rest, where);
  const [name, ...ports] = words;
  if (!name) throw new InputError(".subckt needs a name", where);
  const subcircuit = { name, ports, parameters, elements: [], subcircuits: new Map(), models: new Map(), where };
  define(scope.subcircuits, "subcircuit", subcircuit);
  return subcircuit;
}

function readParameters(scope: Scope, { rest, where }: Statement): void {
  const { words, parameters } = splitFields(rest, where);
  if (words.length > 0) throw new InputError(`expected NAME=VALUE after .param, not ${words[0]}`, where);
  for (const [name, value] of parameters) scope.parameters.set(name, value);
}

function readOptions(library: SpiceLibrary, { rest, where }: Statement): void {
  for (const [, name, value] of rest.toLowerCase().matchAll(/(\w+)\s*=\s*(\S+)/g)) {
    if (!DEVICE_OPTIONS.includes(name)) continue;
    library.options.set(
      name,
      evaluateExpression(value, () => undefined, where),
    );
  }
}

function readElement(owner: Subcircuit, { keyword: name, rest, where }: Statement): void {
  const { words, parameters } = splitFields(rest, where);
  if (name.startsWith("m") && words.length !== 5) {
    throw new InputError(`transistor ${name} needs drain, gate, source, bulk and model, then NAME=VALUE pairs`, where);
  }
  if (words.length === 0) throw new InputError(`element ${name} has no connections`, where);
  owner.elements.push({ name, words, parameters, where });
}

function readFile(library: SpiceLibrary, path: string, section: string): void {
  const open: Subcircuit[] = [];
  let control: Statement | undefined;
  let definesSomething = false;
  for (const statement of statementsOf(path, section)) {
    const { keyword, rest, where } = statement;
    const owner = open.at(-1);
    definesSomething ||= /^\.(subckt|model|param|global|opt)/.test(keyword);
    if (control) control = keyword === ".endc" ? undefined : control;
    else if (keyword === ".control") control = statement;
    else if (keyword === ".subckt") open.push(openSubcircuit(owner ?? library, statement));
    else if (keyword === ".model") readModel(owner ?? library, statement);
    else if (keyword === ".param") readParameters(owner ?? library, statement);
    else if (/^\.opt(ions?)?$/.test(keyword)) readOptions(library, statement);
    else if (keyword === ".global") for (const node of splitFields(rest, where).words) library.globalNodes.add(node);
    else if (keyword === ".ends") {
      if (!open.pop()) throw new InputError(".ends has no .subckt", where);
    } else if (keyword.startsWith(".")) {
      if (!TEST_BENCH.test(keyword)) throw new InputError(`${keyword} is not supported`, where);
    } else if (owner) readElement(owner, statement);
  }
  if (control) throw new InputError(".control has no .endc", control.where);
  if (open.length > 0) throw new InputError(`subcircuit ${open[0].name} has no .ends`, open[0].where);
  if (!definesSomething) throw new InputError(`${path} holds no SPICE subcircuit or model`);
}

/** Both libraries' definitions. Where they share a name, the later one's counts. */
export function overlaid(earlier: SpiceLibrary, later: SpiceLibrary): SpiceLibrary {
  return {
    subcircuits: new Map([...earlier.subcircuits, ...later.subcircuits]),
    models: new Map([...earlier.models, ...later.models]),
    parameters: new Map([...earlier.parameters, ...later.parameters]),
    globalNodes: new Set([...earlier.globalNodes, ...later.globalNodes]),
    options: new Map([...earlier.options, ...later.options]),
  };
}

/** Reads subcircuits and model cards from SPICE or CDL files. A test bench around them is left out. */
export function readSpice(paths: readonly string[], section = ""): SpiceLibrary {
  const library: SpiceLibrary = {
    subcircuits: new Map(),
    models: new Map(),
    parameters: new Map(),
    globalNodes: new Set(["0", "gnd"]),
    options: new Map(),
  };
  for (const path of paths) readFile(library, path, section);
  return library;
}
