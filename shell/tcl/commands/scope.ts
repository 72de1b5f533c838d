import { type CommandTable, misuse } from "../command.ts";
import { asWideInteger, numericOf } from "../convert.ts";
import { TclError } from "../errors.ts";
import { BINARY } from "../expr/operators.ts";
import type { Interp } from "../interp.ts";
import { splitName } from "../namespaces.ts";
import { isInteger } from "../numbers.ts";
import { asString, type Value } from "../values.ts";
import {
  type Frame,
  findSlot,
  followLinks,
  isElementName,
  linkVariable,
  readVariable,
  unsetVariable,
  variableIn,
  writeSlot,
  writeVariable,
} from "../variables.ts";
import { joinScript } from "./control.ts";

export function badLevel(level: Value): TclError {
  return new TclError(`bad level "${asString(level)}"`, `TCL LOOKUP LEVEL ${asString(level)}`);
}

export function frameAtLevel(interp: Interp, level: number): Frame | undefined {
  let frame: Frame | undefined = interp.frame;
  while (frame && frame.level !== level) frame = frame.caller;
  return frame;
}

/** The frame that a level such as `1` or `#0` names. */
function frameAt(interp: Interp, level: Value): Frame {
  const absolute = asString(level).startsWith("#");
  const number = numericOf(absolute ? asString(level).slice(1) : level);
  const frame =
    isInteger(number) && frameAtLevel(interp, absolute ? Number(number) : interp.frame.level - Number(number));
  if (!frame) throw badLevel(level);
  return frame;
}

/** Sets a variable to what `change` makes of its value, which is `undefined` while it is unset. */
export function updateVariable(interp: Interp, name: Value, change: (old: Value | undefined) => Value): Value {
  const text = asString(name);
  const slot = findSlot(interp.frame, text, "set");
  return writeSlot(slot, text, change(slot.value));
}

export function increment(old: Value | undefined, amount: Value): Value {
  return BINARY["+"](asWideInteger(old ?? 0), asWideInteger(amount));
}

export function appendText(old: Value | undefined, pieces: readonly Value[]): string {
  let text = asString(old ?? "");
  for (const piece of pieces) text += asString(piece);
  return text;
}

function declare(interp: Interp, name: string, value: Value | undefined): void {
  if (isElementName(name)) throw new TclError(`can't define "${name}": name refers to an element in an array`);
  const [path, tail] = splitName(name);
  const namespace = interp.frame.namespace.find(path);
  if (!namespace) throw new TclError(`can't define "${name}": parent namespace doesn't exist`);
  const slot = followLinks(variableIn(namespace.variables, tail));
  if (value !== undefined) writeSlot(slot, name, value);
  if (interp.frame.isProcedure) linkVariable(interp, tail, slot);
}

export const scopeCommands: CommandTable = {
  "set varName ?newValue?": (args, interp) =>
    args.length === 1 ? readVariable(interp, asString(args[0])) : writeVariable(interp, asString(args[0]), args[1]),
  "incr varName ?increment?": (args, interp) => {
    const name = asString(args[0]);
    const slot = findSlot(interp.frame, name, "read");
    return writeSlot(slot, name, increment(slot.value, args[1] ?? 1));
  },
  "append varName ?value ...?": (args, interp) =>
    args.length === 1
      ? readVariable(interp, asString(args[0]))
      : updateVariable(interp, args[0], (old) => appendText(old, args.slice(1))),
  "unset ?-nocomplain? ?--? ?name ...?": (args, interp) => {
    const names = args.map(asString);
    const complain = names[0] !== "-nocomplain";
    if (!complain) names.shift();
    if (names[0] === "--") names.shift();
    for (const name of names) unsetVariable(interp, name, complain);
    return "";
  },
  "global ?varName ...?": (args, interp) => {
    for (const name of interp.frame.isProcedure ? args.map(asString) : []) {
      linkVariable(interp, splitName(name)[1], findSlot(interp.globalFrame, name, "access"));
    }
    return "";
  },
  "variable ?name value ...?": (args, interp) => {
    for (let at = 0; at < args.length; at += 2) declare(interp, asString(args[at]), args[at + 1]);
    return "";
  },
  "upvar ?level? otherVar localVar ?otherVar localVar ...?": (args, interp) => {
    const frame = frameAt(interp, args.length % 2 ? args[0] : 1);
    for (let at = args.length % 2; at < args.length; at += 2) {
      const [other, name] = [asString(args[at]), asString(args[at + 1])];
      const target = findSlot(frame, other, "access");
      if (frame.isProcedure && !interp.frame.isProcedure && frame.variables.get(other) === target) {
        throw new TclError(
          `bad variable name "${name}": can't create namespace variable that refers to procedure variable`,
        );
      }
      linkVariable(interp, name, target);
    }
    return "";
  },
  "uplevel ?level? command ?arg ...?": (args, interp, self) => {
    const hasLevel = /^[#\d]/.test(asString(args[0])) && (args.length > 1 || /^#?\d+$/.test(asString(args[0])));
    const frame = frameAt(interp, hasLevel ? args[0] : 1);
    if (hasLevel && args.length === 1) throw misuse(self);
    return interp.runNested(frame, joinScript(hasLevel ? args.slice(1) : args), '"uplevel" body');
  },
};
