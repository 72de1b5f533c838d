import { InputError } from "../../errors.ts";
import { type CellCircuit, describePins, FIRST_PIN, GROUND, SUPPLY } from "./cell-circuit.ts";
import { Deck, type Results } from "./deck.ts";
import type { Conditions, LeakageComponents } from "./model.ts";
import { FLOATING, HIGH, LOW, type StateGuess } from "./switch-level.ts";

/** An open output farther than this share of the supply from both rails is not being driven. */
const MOST_OUTPUT_OFFSET = 0.1;
const BSIM4_LEVELS = [14, 54];
/** BSIM4's gate currents, each with the terminal that it flows to. */
const GATE_CURRENTS = Object.entries({ igd: 0, igcd: 0, igs: 2, igcs: 2, igb: 3 });

/** One state of a cell with ideal inputs and open outputs. */
export interface OperatingPoint {
  readonly pins: number;
  readonly volts: readonly number[];
  readonly power: number;
  readonly inputCurrents: readonly number[];
  readonly outputOffsets: readonly number[];
  readonly components?: LeakageComponents;
}

export function isBsim4({ devices }: CellCircuit): boolean {
  return devices.every(({ kind, model }) => kind !== "m" || BSIM4_LEVELS.includes(model?.parameters.get("level") ?? 1));
}

function addState(deck: Deck, circuit: CellCircuit, copy: number, { levels }: StateGuess, voltage: number): void {
  deck.addCopy(copy);
  deck.ask(`i(v${copy}_${SUPPLY})`);
  for (let node = FIRST_PIN; node < circuit.nodeCount; node++) {
    const volts = levels[node] === HIGH ? voltage : 0;
    deck.ask(`v(${Deck.node(copy, node)})`);
    if (node < FIRST_PIN + circuit.cell.inputs.length) {
      deck.add(`v${copy}_${node} ${Deck.node(copy, node)} 0 ${volts}`);
      deck.ask(`i(v${copy}_${node})`);
    } else if (circuit.gateNodes.includes(node) && (levels[node] === HIGH || levels[node] === LOW)) {
      // Nodes inside stacks stay free: released from a wrong value, they can upset a storage loop.
      deck.startAt(copy, node, volts);
    }
  }
  if (!isBsim4(circuit)) return;
  for (const [index, { kind }] of circuit.devices.entries()) {
    if (kind === "m") for (const [name] of [["id"], ...GATE_CURRENTS]) deck.ask(`@m${copy}_${index}[${name}]`);
  }
}

/** Each current times the voltage that it crosses. All such products add up to the power, so junctions take the rest. */
function split(
  circuit: CellCircuit,
  copy: number,
  results: Results,
  volts: number[],
  power: number,
): LeakageComponents {
  let [subthreshold, gate] = [0, 0];
  for (const [index, { kind, nodes }] of circuit.devices.entries()) {
    if (kind !== "m") continue;
    const watts = (current: string, from: number, to: number): number =>
      Math.abs(results(`@m${copy}_${index}[${current}]`)[0] * (volts[nodes[from]] - volts[nodes[to]]));
    subthreshold += watts("id", 0, 2);
    for (const [current, terminal] of GATE_CURRENTS) gate += watts(current, 1, terminal);
  }
  return { subthreshold, gate, junction: Math.max(0, power - subthreshold - gate) };
}

export function readState(circuit: CellCircuit, copy: number, results: Results, voltage: number): OperatingPoint {
  const { cell, pinNames, nodeCount } = circuit;
  const volts = Array.from({ length: nodeCount }, (_, node) => {
    if (node === GROUND) return 0;
    return node === SUPPLY ? voltage : results(`v(${Deck.node(copy, node)})`)[0];
  });
  const isHigh = pinNames.map((_, pin) => volts[FIRST_PIN + pin] > voltage / 2);
  const pins = isHigh.reduce((bits, high, pin) => bits | (Number(high) << pin), 0);
  const drawn = (node: number): number => -results(`i(v${copy}_${node})`)[0];
  const inputCurrents = cell.inputs.map((_, pin) => drawn(FIRST_PIN + pin));
  const power = voltage * inputCurrents.reduce((sum, amperes, pin) => sum + (isHigh[pin] ? amperes : 0), drawn(SUPPLY));
  const offsets = isHigh.map((high, pin) => (high ? voltage - volts[FIRST_PIN + pin] : volts[FIRST_PIN + pin]));
  const components = isBsim4(circuit) ? split(circuit, copy, results, volts, power) : undefined;
  return { pins, volts, power, inputCurrents, outputOffsets: offsets.slice(cell.inputs.length), components };
}

function checkState(
  { cell, gateNodes, where }: CellCircuit,
  guess: StateGuess,
  point: OperatingPoint,
  voltage: number,
): void {
  const fail = (problem: string): never => {
    throw new InputError(`with ${describePins(cell.inputs, guess.inputs)}, subcircuit ${cell.name} ${problem}`, where);
  };
  // Leakage can carry a floating output close to a rail. Where the switch-level guess is complete, it tells.
  const complete = gateNodes.every((node) => guess.levels[node] !== FLOATING);
  const floats = (output: number): boolean => guess.levels[FIRST_PIN + cell.inputs.length + output] === FLOATING;
  const loose = point.outputOffsets.findIndex(
    (offset, output) => offset > MOST_OUTPUT_OFFSET * voltage || (complete && floats(output)),
  );
  if (loose >= 0) fail(`does not drive ${cell.outputs[loose]} to a rail. Three-state outputs are not supported`);
  const outputs = point.pins >> cell.inputs.length;
  const expected = cell.sequential ? outputs : (cell.truth?.[guess.inputs] ?? outputs);
  if (outputs !== expected) {
    fail(
      `gives ${describePins(cell.outputs, outputs)}, but the cell's function gives ${describePins(cell.outputs, expected)}`,
    );
  }
  const flipped = (node: number): boolean => guess.levels[node] !== (point.volts[node] > voltage / 2 ? HIGH : LOW);
  if (cell.sequential && gateNodes.some(flipped)) fail("does not keep its stored value");
}

/** A copy of the cell in each guessed state, for `readState`. */
export function operatingPointDeck(circuit: CellCircuit, guesses: readonly StateGuess[], conditions: Conditions): Deck {
  const deck = new Deck(circuit, conditions);
  for (const [copy, guess] of guesses.entries()) addState(deck, circuit, copy, guess, conditions.voltage);
  return deck;
}

/** Simulates each guessed state, and checks that the cell does in it what it should. */
export async function findOperatingPoints(
  circuit: CellCircuit,
  guesses: readonly StateGuess[],
  conditions: Conditions,
): Promise<OperatingPoint[]> {
  const results = await operatingPointDeck(circuit, guesses, conditions).run("op");
  return guesses.map((guess, copy) => {
    const point = readState(circuit, copy, results, conditions.voltage);
    checkState(circuit, guess, point, conditions.voltage);
    return point;
  });
}
