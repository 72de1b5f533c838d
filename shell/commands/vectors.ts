import { InputError } from "../../src/errors.ts";
import { readVectors, type VectorLine } from "../../src/formats/vectors.ts";
import type { PinId } from "../../src/netlist/ids.ts";
import type { PlacedVector } from "../../src/power/many-vectors.ts";
import type { Vector } from "../../src/power/vector.ts";
import type { Context } from "../context.ts";
import type { ValueType } from "../declare/command.ts";
import { leafPin, type ObjectOf } from "../objects/objects.ts";
import { resolve } from "../objects/resolve.ts";
import { asList, asString } from "../tcl/index.ts";

type Pins = readonly ObjectOf<"port" | "pin">[];

function assign(bits: Map<PinId, 0 | 1>, name: string, pins: Pins, digits: string): void {
  if (!/^[01]+$/.test(digits) || (digits.length > 1 && digits.length !== pins.length)) {
    const wanted = pins.length > 1 ? `0, 1 or ${pins.length} binary digits` : "0 or 1";
    throw new InputError(`${name} must be ${wanted}, not "${digits}"`);
  }
  pins.forEach((pin, position) => {
    const bit = (digits[position] ?? digits) === "1" ? 1 : 0;
    if (bits.get(leafPin(pin)) === 1 - bit) throw new InputError(`${pin} is given as both 0 and 1`);
    bits.set(leafPin(pin), bit);
  });
}

export const vector: ValueType<Vector> = {
  label: "{PORT BIT ...}",
  parse(value, context) {
    const words = asList(value);
    if (words.length % 2 !== 0) throw new InputError("it takes pairs of a port and a bit, but the last has no bit");
    const bits = new Map<PinId, 0 | 1>();
    for (let at = 0; at < words.length; at += 2) {
      assign(bits, asString(words[at]), resolve(words[at], ["port", "pin"], context), asString(words[at + 1]));
    }
    return bits;
  },
};

export function vectorsIn(path: string, context: Context): Iterable<PlacedVector> {
  return vectorsOn(readVectors(path), context);
}

export function* vectorsOn(lines: Iterable<VectorLine>, context: Context): Iterable<PlacedVector> {
  const pinsNamed = new Map<string, Pins>();
  for (const { where, pairs, inTable } of lines) {
    context.workspace.poll();
    const bits = new Map<PinId, 0 | 1>();
    try {
      for (const [name, digits] of pairs) {
        const pins = pinsNamed.get(name) ?? resolve(name, ["port", "pin"], context);
        pinsNamed.set(name, pins);
        // A spreadsheet saves 0001 as 1, which must not set every bit.
        if (inTable && digits !== "0" && digits.length < pins.length) {
          throw new InputError(`${name} needs ${pins.length} binary digits, not "${digits}". Keep its leading zeros.`);
        }
        assign(bits, name, pins, digits);
      }
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, where) : error;
    }
    yield { vector: bits, where };
  }
}
