import { type Expression, evaluate } from "../../src/library/expression.ts";
import type { Design } from "../../src/netlist/design.ts";

/** One clock cycle in 32 lanes: it takes each input's word, and gives each output's before the edge. */
export type Cycle = (inputs: ReadonlyMap<string, number>) => number[];

function remembering<Key>(compute: (key: Key) => number) {
  const known = new Map<Key, number>();
  return (key: Key): number => known.get(key) ?? (known.set(key, compute(key) | 0).get(key) as number);
}

/** A `.bench` file, evaluated straight from its text. Flip-flops start at 0. */
export function benchSimulator(text: string) {
  const named = (keyword: string) =>
    [...text.matchAll(new RegExp(`^${keyword}\\((.*)\\)`, "gm"))].map(([, name]) => name);
  const gates = new Map(
    [...text.matchAll(/^(\S+) = (\w+)\((.*)\)/gm)].map(([, name, type, list]) => [
      name,
      { type, from: list.split(/, */) },
    ]),
  );
  let stored = new Map<string, number>();
  const cycle: Cycle = (inputs) => {
    const value: (name: string) => number = remembering((name: string) => {
      const gate = gates.get(name);
      if (!gate || gate.type === "DFF") return inputs.get(name) ?? stored.get(name) ?? 0;
      const join = (a: number, b: number) => (/AND/.test(gate.type) ? a & b : /X/.test(gate.type) ? a ^ b : a | b);
      const word = gate.from.map(value).reduce(join);
      return gate.type.includes("N") && gate.type !== "AND" ? ~word : word;
    });
    const outputs = named("OUTPUT").map(value);
    stored = new Map(
      [...gates].filter(([, { type }]) => type === "DFF").map(([name, { from }]) => [name, value(from[0])]),
    );
    return outputs;
  };
  return { inputs: named("INPUT"), cycle };
}

/** A linked design, evaluated from its cells' Liberty functions. Flip-flops start as if they had been given 0. */
export function designSimulator(design: Design): Cycle {
  const registers = design.instances().filter((instance) => design.cellOf(instance).storage.length > 0);
  const netOf = (instance: number, name: string) =>
    design.pinNet[design.firstPin[instance] + (design.cellOf(instance).ports.get(name)?.[0] ?? Number.NaN)];
  const clocked = (value: (net: number) => number) =>
    new Map(
      registers.map((one) => [one, evaluate(design.cellOf(one).storage[0].next, (pin) => value(netOf(one, pin)))]),
    );
  let stored = clocked((net) => -(design.tied.get(net) ?? 0));
  return (inputs) => {
    const value: (net: number) => number = remembering((net: number) => {
      const [driver] = design.driversOf(net);
      if (driver === undefined) return -(design.tied.get(net) as number) | 0;
      if (design.isPort(driver)) return inputs.get(design.pinName(driver)) ?? 0;
      const instance = design.pinInstance[driver];
      const [bit] = design.cellOf(instance).storage;
      const state = stored.get(instance) ?? 0;
      const signal = (name: string) =>
        name === bit?.name ? state : name === bit?.invertedName ? ~state : value(netOf(instance, name));
      return evaluate(design.libPinOf(driver).function as Expression, signal);
    });
    const outputs = design.ports.flatMap(({ direction }, pin) =>
      direction === "output" ? value(design.pinNet[pin]) : [],
    );
    stored = clocked(value);
    return outputs;
  };
}
