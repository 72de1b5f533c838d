import { InputError } from "../../errors.ts";
import { type LibCell, perCell } from "../../library/library.ts";
import { NONE } from "../../netlist/ids.ts";
import type { DeviceCell } from "./model.ts";

/** A library cell with its device-level model. */
export interface MatchedCell {
  readonly device: DeviceCell;
  readonly pinNames: readonly string[];
  /** The library's index for each of the device's pins. */
  readonly pins: readonly number[];
  /** The index of the device's state for each combination of its pins, or NONE. */
  readonly stateOf: Int32Array;
}

const matchesOf = perCell(() => new WeakMap<DeviceCell, MatchedCell>());

function match(cell: LibCell, device: DeviceCell): MatchedCell {
  const pinNames = [...device.inputs, ...device.outputs];
  const pins = pinNames.map((name) => cell.pins.findIndex((pin) => pin.name === name));
  const misfits = (index: number, at: number): boolean =>
    index === NONE || (cell.pins[index].direction === "input") !== at < device.inputs.length;
  if (new Set(pins).size !== cell.pins.length || pins.length !== cell.pins.length || pins.some(misfits)) {
    throw new InputError(`${cell.name} has other pins in the device-level model than in its library`, cell.where);
  }
  const stateOf = new Int32Array(2 ** pins.length).fill(NONE);
  for (const [index, state] of device.states.entries()) stateOf[state.pins] = index;
  return { device, pinNames, pins, stateOf };
}

export function matchCell(cell: LibCell, device: DeviceCell): MatchedCell {
  const matched = matchesOf(cell).get(device) ?? match(cell, device);
  matchesOf(cell).set(device, matched);
  return matched;
}
