import { InputError } from "../../errors.ts";
import { type CellCircuit, describePins, FIRST_PIN, SUPPLY } from "./cell-circuit.ts";
import { Deck, type Results } from "./deck.ts";
import type { Conditions, PinSweep } from "./model.ts";
import type { OperatingPoint } from "./operating-point.ts";

/**
 * One DC analysis over a step counter serves every pin of every copy. Step 0 has all pins on their rails;
 * then each pin in turn goes through its offsets.
 */
function addOffsetSources(deck: Deck, pinCount: number, offsets: readonly number[]): void {
  deck.add("vstep step 0 0");
  for (let pin = 0; pin < pinCount; pin++) {
    const before = pin * offsets.length;
    const corners = [0, ...offsets, 0, 0].map((volts, index) => `${before + index},${volts}`);
    deck.add(`b${pin} offset${pin} 0 v=pwl(v(step),-1,0,${corners.join(",")})`);
  }
}

function addState(deck: Deck, circuit: CellCircuit, copy: number, { pins, volts }: OperatingPoint): void {
  deck.addCopy(copy);
  deck.ask(`i(v${copy}_${SUPPLY})`);
  for (const pin of circuit.pinNames.keys()) {
    const node = Deck.node(copy, FIRST_PIN + pin);
    // A high pin hangs from the copy's supply source, which so measures all the current that counts as power.
    const source = (pins >> pin) & 1 ? `${Deck.node(copy, SUPPLY)} 0 offset${pin}` : `0 offset${pin} 0`;
    deck.add(`e${copy}_${pin} ${node} ${source} 1`);
    deck.ask(`i(e${copy}_${pin})`);
  }
  for (let node = FIRST_PIN + circuit.pinNames.length; node < circuit.nodeCount; node++) {
    deck.startAt(copy, node, volts[node]);
  }
  for (const node of storageNodes(circuit)) deck.ask(`v(${Deck.node(copy, node)})`);
}

function storageNodes({ cell, gateNodes }: CellCircuit): readonly number[] {
  return cell.sequential ? gateNodes : [];
}

/** A storage loop that flips part-way would give curves that belong to another state. */
function checkHeld(circuit: CellCircuit, copy: number, state: OperatingPoint, results: Results, middle: number): void {
  const flips = (node: number): boolean =>
    results(`v(${Deck.node(copy, node)})`).some((volts) => volts > middle !== state.volts[node] > middle);
  if (!storageNodes(circuit).some(flips)) return;
  const problem = "does not keep its stored value when a pin leaves its rail";
  const pins = describePins(circuit.pinNames, state.pins);
  throw new InputError(`with ${pins}, subcircuit ${circuit.cell.name} ${problem}`, circuit.where);
}

function readSweeps(results: Results, copy: number, pinCount: number, points: number, voltage: number): PinSweep[] {
  const pins = Array.from({ length: pinCount }, (_, pin) => pin);
  return pins.map((swept) => {
    const changeInDrawn = (source: string): number[] => {
      const values = results(`i(${source})`);
      return Array.from({ length: points }, (_, point) => values[0] - values[1 + swept * points + point]);
    };
    return {
      power: changeInDrawn(`v${copy}_${SUPPLY}`).map((amperes) => amperes * voltage),
      currents: pins.map((pin) => changeInDrawn(`e${copy}_${pin}`)),
    };
  });
}

/** For each state, moves every pin in turn off its rail by each of `offsets`. */
export async function sweepPins(
  circuit: CellCircuit,
  states: readonly OperatingPoint[],
  offsets: readonly number[],
  conditions: Conditions,
): Promise<PinSweep[][]> {
  const pinCount = circuit.pinNames.length;
  const deck = new Deck(circuit, conditions);
  addOffsetSources(deck, pinCount, offsets);
  for (const [copy, state] of states.entries()) addState(deck, circuit, copy, state);
  const results = await deck.run(`dc vstep 0 ${pinCount * offsets.length} 1`);
  for (const [copy, state] of states.entries()) checkHeld(circuit, copy, state, results, conditions.voltage / 2);
  return states.map((_, copy) => readSweeps(results, copy, pinCount, offsets.length, conditions.voltage));
}
