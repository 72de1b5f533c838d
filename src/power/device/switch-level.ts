import { InputError } from "../../errors.ts";
import { type CellCircuit, describePins, FIRST_PIN, GROUND, SUPPLY } from "./cell-circuit.ts";

/** What a node is joined to through conducting transistors: a bit for low, a bit for high. */
export const FLOATING = 0;
export const LOW = 1;
export const HIGH = 2;

/** A first guess at one state of a cell, from which ngspice finds the operating point. */
export interface StateGuess {
  readonly inputs: number;
  /** For each node, FLOATING, LOW, HIGH or both. */
  readonly levels: Uint8Array;
}

/** The pins that a guess has at one of the two levels. */
export function pinsAt({ pinNames }: CellCircuit, { levels }: StateGuess, level: number): number {
  return pinNames.reduce((bits, _, pin) => bits | (Number(levels[FIRST_PIN + pin] === level) << pin), 0);
}

/** What each node is joined to when the gates are at `gates`. Rails and inputs are the sources. */
function conduct({ cell, devices, nodeCount }: CellCircuit, inputs: number, gates: Uint8Array): Uint8Array {
  const levels = new Uint8Array(nodeCount);
  levels[GROUND] = LOW;
  levels[SUPPLY] = HIGH;
  for (const pin of cell.inputs.keys()) levels[FIRST_PIN + pin] = (inputs >> pin) & 1 ? HIGH : LOW;
  let changed = true;
  const join = (from: number, to: number): void => {
    if (to < FIRST_PIN + cell.inputs.length || (levels[to] | levels[from]) === levels[to]) return;
    levels[to] |= levels[from];
    changed = true;
  };
  while (changed) {
    changed = false;
    for (const { kind, nodes, model } of devices) {
      if (kind === "d" || (kind === "m" && gates[nodes[1]] !== (model?.type === "nmos" ? HIGH : LOW))) continue;
      const far = nodes[kind === "m" ? 2 : 1];
      join(nodes[0], far);
      join(far, nodes[0]);
    }
  }
  return levels;
}

/** Everything that follows from the inputs and the assumed levels. Levels only gain bits, so this ends. */
function settle(circuit: CellCircuit, inputs: number, assumed: Uint8Array): Uint8Array {
  const levels = assumed.slice();
  for (;;) {
    const reached = conduct(circuit, inputs, levels);
    if (reached.every((level, node) => (levels[node] | level) === levels[node])) return levels;
    for (const [node, level] of reached.entries()) levels[node] |= level;
  }
}

/** Tries both levels on each gate node that the inputs leave open, and keeps the choices that hold themselves. */
function* stableLevels(circuit: CellCircuit, inputs: number, assumed: Uint8Array): Iterable<Uint8Array> {
  const levels = settle(circuit, inputs, assumed);
  if (levels.includes(LOW | HIGH)) return;
  const open = circuit.gateNodes.find((node) => levels[node] === FLOATING);
  if (open !== undefined) {
    for (const level of [LOW, HIGH]) yield* stableLevels(circuit, inputs, levels.with(open, level));
  } else if (conduct(circuit, inputs, levels).every((level, node) => level === levels[node])) yield levels;
}

/** One guess for each input vector of a combinational cell, and for each stable state of a sequential one. */
export function guessStates(circuit: CellCircuit): StateGuess[] {
  const { cell, nodeCount, where } = circuit;
  const unknown = new Uint8Array(nodeCount);
  return Array.from({ length: 2 ** cell.inputs.length }, (_, inputs) => {
    const found = cell.sequential ? [...stableLevels(circuit, inputs, unknown)] : [settle(circuit, inputs, unknown)];
    if (found.length === 0) {
      const state = describePins(cell.inputs, inputs);
      throw new InputError(
        `cell ${cell.name} holds no static state with ${state}: a node floats or is fought over`,
        where,
      );
    }
    return found.map((levels) => ({ inputs, levels }));
  }).flat();
}

/**
 * The state that follows `before` when the inputs change, if that is plain. A node whose old level alone settles the
 * whole cell is in the loop that now holds, so no race between the cell's own clock phases has to be timed.
 */
export function stateAfter(circuit: CellCircuit, before: StateGuess, inputs: number): StateGuess | undefined {
  const unknown = new Uint8Array(circuit.nodeCount);
  const isWhole = (levels: Uint8Array): boolean =>
    !levels.includes(LOW | HIGH) && circuit.gateNodes.every((node) => levels[node] !== FLOATING);
  const [levels, ...others] = circuit.gateNodes
    .map((node) => settle(circuit, inputs, unknown.with(node, before.levels[node])))
    .filter(isWhole);
  return levels && others.every((other) => other.join() === levels.join()) ? { inputs, levels } : undefined;
}
