import { didYouMean, InputError, type SourceLocation } from "../../errors.ts";
import { LIMITS } from "../limits.ts";
import { evaluateExpression, type Lookup } from "./expression.ts";
import type { Element, ModelCard, Parameters, Scope, SpiceLibrary, Subcircuit } from "./spice-library.ts";

export interface FlatModel {
  readonly name: string;
  readonly type: "nmos" | "pmos" | "d";
  readonly parameters: ReadonlyMap<string, number>;
  readonly where: SourceLocation;
}

/** A transistor (drain, gate, source, bulk), a diode or a resistor, with every value a number. */
export interface FlatDevice {
  readonly kind: "m" | "d" | "r";
  readonly nodes: readonly string[];
  readonly model?: FlatModel;
  readonly parameters: ReadonlyMap<string, number>;
}

/** A scope with its parameters bound, inside the scope that defines it. */
interface Environment {
  readonly scope: Scope;
  readonly outer?: Environment;
  readonly lookup: Lookup;
  readonly models: Map<ModelCard, FlatModel>;
}

/** One use of a subcircuit. */
interface Placement {
  readonly environment: Environment;
  readonly nodeOf: (name: string) => string;
  readonly path: string;
  readonly copies: number;
  readonly callers: readonly Subcircuit[];
}

const BIN_TOLERANCE = 1e-9;

function bind(scope: Scope, given: Map<string, number>, where: SourceLocation, outer?: Environment): Environment {
  const values = new Map(given);
  const pending = new Set<string>();
  const lookup: Lookup = (name) => {
    if (values.has(name)) return values.get(name);
    const text = scope.parameters.get(name);
    if (text === undefined) return outer?.lookup(name);
    if (pending.has(name)) throw new InputError(`parameter ${name} is defined in terms of itself`, where);
    if (pending.add(name).size > LIMITS.nesting)
      throw new InputError(`parameters are nested more than ${LIMITS.nesting} deep`, where);
    values.set(name, evaluateExpression(text, lookup, where));
    pending.delete(name);
    return values.get(name);
  };
  return { scope, outer, lookup, models: new Map() };
}

function evaluateAll(parameters: Parameters, { lookup }: Environment, where: SourceLocation): Map<string, number> {
  // A version such as 4.8.2 is not a number; ngspice tells versions apart by the first two parts.
  const textOf = (name: string, text: string): string => (name === "version" ? text.split(".", 2).join(".") : text);
  return new Map([...parameters].map(([name, text]) => [name, evaluateExpression(textOf(name, text), lookup, where)]));
}

function evaluateModel(card: ModelCard, home: Environment): FlatModel {
  const { name, type, where } = card;
  if (type !== "nmos" && type !== "pmos" && type !== "d") {
    throw new InputError(`model ${name} has type ${type}; only nmos, pmos and d are supported`, where);
  }
  const model = home.models.get(card) ?? { name, type, parameters: evaluateAll(card.parameters, home, where), where };
  home.models.set(card, model);
  return model;
}

/** Whether a bin such as `nch.3` covers a transistor's size. */
function covers(bin: FlatModel, size: ReadonlyMap<string, number>, scale: number): boolean {
  return ["l", "w"].every((side) => {
    const metres = (size.get(side) ?? Number.NaN) * scale;
    const [least, most] = [bin.parameters.get(`${side}min`) ?? 0, bin.parameters.get(`${side}max`) ?? Infinity];
    return metres >= least * (1 - BIN_TOLERANCE) && metres <= most * (1 + BIN_TOLERANCE);
  });
}

class Flattener {
  readonly devices: FlatDevice[] = [];
  private elementCount = 0;

  constructor(private readonly library: SpiceLibrary) {}

  place(subcircuit: Subcircuit, placement: Placement): void {
    for (const element of subcircuit.elements) {
      if (++this.elementCount > LIMITS.cellElements) {
        const [cell] = placement.callers;
        throw new InputError(`flattened, ${cell.name} has more than ${LIMITS.cellElements} elements`, cell.where);
      }
      const kind = element.name[0];
      // A capacitor carries no steady current.
      if (kind === "c") continue;
      const parameters = evaluateAll(element.parameters, placement.environment, element.where);
      const copies = placement.copies * (parameters.get("m") ?? 1);
      parameters.delete("m");
      if (kind === "x") this.placeInstance(element, parameters, { ...placement, copies });
      else this.placeDevice(element, parameters.set("m", copies), placement);
    }
  }

  private placeDevice(element: Element, parameters: Map<string, number>, { environment, nodeOf }: Placement): void {
    const { name, words, where } = element;
    const kind = name[0];
    if (kind !== "m" && kind !== "d" && kind !== "r") {
      throw new InputError(`element ${name} is not supported: a cell may hold M, D, R, C and X elements`, where);
    }
    const terminals = kind === "m" ? 4 : 2;
    const nodes = words.slice(0, terminals).map(nodeOf);
    const [last, extra] = words.slice(terminals);
    const value = (text: string): number => evaluateExpression(text, environment.lookup, where);
    if (nodes.length < terminals || (last === undefined && !(kind === "r" && parameters.has("r")))) {
      throw new InputError(`element ${name} needs two nodes and a ${kind === "r" ? "value" : "model"}`, where);
    }
    if (words.length > (kind === "d" ? 4 : terminals + 1)) throw new InputError(`unexpected ${words.at(-1)}`, where);
    if (kind === "r" && last !== undefined) parameters.set("r", value(last));
    if (extra !== undefined) parameters.set("area", value(extra));
    const model = kind === "r" ? undefined : this.findModel(last, parameters, environment, where);
    if (model && (model.type === "d") !== (kind === "d")) {
      throw new InputError(`element ${name} cannot use model ${last}, of type ${model.type}`, where);
    }
    this.devices.push({ kind, nodes, model, parameters });
  }

  private findModel(name: string, size: Map<string, number>, from: Environment, where: SourceLocation): FlatModel {
    for (let home: Environment | undefined = from; home; home = home.outer) {
      const card = home.scope.models.get(name);
      if (card) return evaluateModel(card, home);
      const bins = [...home.scope.models.values()].filter((bin) => bin.name.replace(/\.\d+$/, "") === name);
      for (const bin of bins) {
        const model = evaluateModel(bin, home);
        if (covers(model, size, this.library.options.get("scale") ?? 1)) return model;
      }
      if (bins.length > 0) throw new InputError(`no bin of model ${name} covers this length and width`, where);
    }
    throw new InputError(
      `model ${name} is in no SPICE file read.${didYouMean(name, this.library.models.keys())}`,
      where,
    );
  }

  private placeInstance({ name, words, where }: Element, given: Map<string, number>, caller: Placement): void {
    const target = words[words.length - 1].replace(/^\//, "");
    let home: Environment | undefined = caller.environment;
    while (home && !home.scope.subcircuits.has(target)) home = home.outer;
    const callee = home?.scope.subcircuits.get(target);
    if (!callee) {
      const hint = didYouMean(target, this.library.subcircuits.keys());
      throw new InputError(`subcircuit ${target} is in no SPICE file read.${hint}`, where);
    }
    if (caller.callers.includes(callee)) throw new InputError(`subcircuit ${target} contains itself`, where);
    if (caller.callers.length > LIMITS.nesting)
      throw new InputError(`subcircuits are nested more than ${LIMITS.nesting} deep`, where);
    if (words.length - 1 !== callee.ports.length) {
      throw new InputError(`${name} has ${words.length - 1} nodes, but ${target} has ${callee.ports.length}`, where);
    }
    const path = `${caller.path}${name} `;
    const nodeOf = (node: string): string => {
      const port = callee.ports.indexOf(node);
      if (port >= 0) return caller.nodeOf(words[port]);
      return this.library.globalNodes.has(node) ? node : path + node;
    };
    const environment = bind(callee, given, callee.where, home);
    this.place(callee, { environment, nodeOf, path, copies: caller.copies, callers: [...caller.callers, callee] });
  }
}

/** The devices of a subcircuit that conduct at DC. Its ports and the global nodes keep their names. */
export function flattenSubcircuit(library: SpiceLibrary, subcircuit: Subcircuit): FlatDevice[] {
  const { where } = subcircuit;
  const environment = bind(subcircuit, new Map(), where, bind(library, new Map(), where));
  const flattener = new Flattener(library);
  flattener.place(subcircuit, { environment, nodeOf: (node) => node, path: "", copies: 1, callers: [subcircuit] });
  return flattener.devices;
}
