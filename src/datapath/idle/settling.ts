import { statesOf } from "../../library/cell-states.ts";
import type { LibCell } from "../../library/library.ts";
import { FIRST_PIN, SUPPLY } from "../../power/device/cell-circuit.ts";
import { Deck, parseResults } from "../../power/device/deck.ts";
import type { DeviceLibrary } from "../../power/device/device-library.ts";

/** FASL's τ: how long the nodes inside a cell take to reach their resting voltages. */
export const SETTLING_TIME = 27e-9;
/** Seconds: when the inputs begin to change, and when they have. */
const EDGE = [10e-12, 30e-12];

/** Seconds since a change of state, and the watts that the cell then draws beyond its steady leakage. */
export interface Settling {
  readonly times: readonly number[];
  readonly watts: readonly number[];
}

/** The joules that a state adds to its steady leakage, from `start` until it ends or has settled. */
export function settlingEnergy({ times, watts }: Settling, start: number, held: number): number {
  let joules = 0;
  for (let at = 1; at < times.length; at++) {
    const [from, to] = [Math.max(times[at - 1], start), Math.min(times[at], held, SETTLING_TIME)];
    const along = ((from + to) / 2 - times[at - 1]) / (times[at] - times[at - 1]);
    if (to > from) joules += (to - from) * (watts[at - 1] + along * (watts[at] - watts[at - 1]));
  }
  return joules;
}

/** States are numbered as in `statesOf`. */
export interface StateChange {
  readonly cell: LibCell;
  readonly from: number;
  readonly to: number;
}

/** One copy of the cell makes the change, and another rests in the new state. */
function deckFor(devices: DeviceLibrary, { cell, from, to }: StateChange): string {
  const [circuit, conditions] = [devices.circuitOf(cell), devices.conditionsOf(cell)];
  const deck = new Deck(circuit, conditions);
  [from, to].forEach((before, copy) => {
    deck.addCopy(copy);
    deck.ask(`i(v${copy}_${SUPPLY})`);
    circuit.cell.inputs.forEach((name, pin) => {
      const bit = statesOf(cell).variables.indexOf(name);
      const points = [before, to].map((state, end) => `${EDGE[end]} ${((state >> bit) & 1) * conditions.voltage}`);
      deck.add(`v${copy}_${FIRST_PIN + pin} ${Deck.node(copy, FIRST_PIN + pin)} 0 pwl(${points.join(" ")})`);
    });
  });
  deck.add(".options reltol=1e-4 abstol=1e-14 vntol=1e-7 chgtol=1e-19 method=gear");
  deck.ask("time");
  return deck.text(`tran 1p ${SETTLING_TIME + EDGE[1]} 0 ${SETTLING_TIME / 50}`);
}

/** From ngspice, with open outputs. */
export function measureSettling(
  devices: DeviceLibrary,
  changes: readonly StateChange[],
  onProgress: (done: number) => void,
): Settling[] {
  const decks = changes.map((change) => deckFor(devices, change));
  return devices
    .simulate(decks, (done, total) => onProgress(done / total))
    .map((output, at) => {
      const results = parseResults(output);
      const [changing, resting] = [0, 1].map((copy) => results(`i(v${copy}_${SUPPLY})`));
      const { voltage } = devices.conditionsOf(changes[at].cell);
      return {
        times: results("time").map((time) => time - EDGE[1]),
        watts: changing.map((amperes, point) => voltage * (resting[point] - amperes)),
      };
    });
}
