import { statesOf } from "../../library/cell-states.ts";
import { type LibCell, perCell } from "../../library/library.ts";
import { logicOf } from "../../logic/cell-logic.ts";
import type { DeviceLibrary } from "../device/device-library.ts";

/** A cell's watts for the values of its locals. Nothing for a state that it cannot rest in. */
export type StateLeakage = (cell: LibCell, locals: ArrayLike<number>) => number | undefined;

function bitsOf(indices: readonly number[], locals: ArrayLike<number>): number {
  return indices.reduce((bits, local, at) => bits | (locals[local] << at), 0);
}

export const libraryLeakage: StateLeakage = (cell, locals) =>
  statesOf(cell).leakage[bitsOf(logicOf(cell).stateLocals, locals)];

/** From the device-level model, without loading. Cells with no pins keep their library value. */
export function deviceLeakage(devices: DeviceLibrary): StateLeakage {
  const matched = perCell((cell) => {
    const { inputs, outputs, states } = devices.modelOf(cell);
    return {
      pins: [...inputs, ...outputs].map((name) => logicOf(cell).locals.indexOf(name)),
      watts: new Map(states.map(({ pins, power }) => [pins, power])),
    };
  });
  return (cell, locals) =>
    cell.pins.length === 0 ? libraryLeakage(cell, locals) : matched(cell).watts.get(bitsOf(matched(cell).pins, locals));
}
