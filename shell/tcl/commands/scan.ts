import type { CommandTable } from "../command.ts";
import { TclError } from "../errors.ts";
import { fromBigInt, makeDouble } from "../numbers.ts";
import { asString, List, type Value } from "../values.ts";
import { writeVariable } from "../variables.ts";

const DIRECTIVE = /\s+|%%|%(?:(\*)|(\d+)\$)?(\d*)(ll|[lLh])?(\[\^?\]?[^\]]*\]?|.?)|./gs;
const INTEGERS: Record<string, RegExp> = {
  d: /^([-+]?)(\d+)/,
  u: /^([-+]?)(\d+)/,
  o: /^([-+]?)([0-7]+)/,
  x: /^([-+]?)(?:0x)?([\da-f]+)/i,
  b: /^([-+]?)(?:0b)?([01]+)/i,
  i: /^([-+]?)(0x[\da-f]+|0[0-7]*|\d+)/i,
};
const DOUBLE = /^[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?)/i;

interface Conversion {
  readonly kind: string;
  readonly width: number;
  readonly unbounded: boolean;
  /** Which result it gives; -1 if it is discarded. */
  readonly slot: number;
}

function readFormat(format: string, variables: number): [(string | Conversion)[], number] {
  let slots = 0;
  let positional: boolean | undefined;
  const used = new Set<number>();
  const directives = [...format.matchAll(DIRECTIVE)].map(([all, discard, position, width, size, kind]) => {
    if (kind === undefined) return all === "%%" ? "%" : all;
    if (kind[0] === "[" && !/^\[(?:\^.|[^^]).*\]$/s.test(kind)) throw new TclError("unmatched [ in format string");
    if (!/^[[diuoxXbcsfeEgGn]/.test(kind)) throw new TclError(`bad scan conversion character "${kind}"`);
    if (kind === "c" && width) throw new TclError("field width may not be specified in %c conversion");
    const slot = discard ? -1 : position ? Number(position) - 1 : slots;
    if (!discard) {
      positional ??= position !== undefined;
      if (positional !== (position !== undefined)) throw new TclError('cannot mix "%" and "%n$" conversion specifiers');
      if (slot < 0 || (variables && slot >= variables)) {
        throw new TclError(
          positional ? '"%n$" argument index out of range' : "different numbers of variable names and field specifiers",
        );
      }
      if (used.has(slot)) throw new TclError('variable is assigned by multiple "%n$" conversion specifiers');
      used.add(slot);
      slots = Math.max(slots, slot + 1);
    }
    return { kind, width: Number(width) || Number.POSITIVE_INFINITY, unbounded: size === "ll", slot };
  });
  if (used.size < variables) throw new TclError("variable is not assigned by any conversion specifiers");
  return [directives, slots];
}

function scanInteger(text: string, kind: string, unbounded: boolean): [Value, number] | undefined {
  const match = INTEGERS[kind].exec(text);
  if (!match) return undefined;
  const [all, sign, digits] = match;
  const magnitude = BigInt(
    kind === "i" ? digits.replace(/^0(?=\d)/, "0o") : "du".includes(kind) ? digits : `0${kind}${digits}`,
  );
  let number = sign === "-" ? -magnitude : magnitude;
  if (!unbounded) {
    if (magnitude >= 2n ** 64n) number = sign === "-" ? -(2n ** 63n) : 2n ** 63n - 1n;
    number = kind === "u" ? BigInt.asUintN(64, number) : BigInt.asIntN(64, number);
  }
  return [fromBigInt(number), all.length];
}

/** The value at the start of `text`, and its length. */
function convert(text: string, { kind, unbounded }: Conversion): [Value, number] | undefined {
  if (kind === "c") return [text.charCodeAt(0), 1];
  if (kind.toLowerCase() in INTEGERS) return scanInteger(text, kind.toLowerCase(), unbounded);
  const isText = kind === "s" || kind[0] === "[";
  const set = kind === "s" ? "^\\s" : kind.slice(1, -1).replace(/[\\\]]/g, "\\$&");
  const token = (isText ? new RegExp(`^[${set}]+`) : DOUBLE).exec(text)?.[0];
  if (token === undefined) return undefined;
  return [isText ? token : makeDouble(Number(token.replace(/inf.*/i, "Infinity"))), token.length];
}

export const scanCommand: CommandTable = {
  "scan string format ?varName ...?": ([input, format, ...names], interp) => {
    const [directives, slots] = readFormat(asString(format), names.length);
    const text = asString(input);
    const results = new Array<Value | undefined>(slots).fill(undefined);
    let rest = text;
    let converted = 0;
    let ranOut = false;
    for (const directive of directives) {
      const isLiteral = typeof directive === "string";
      if (isLiteral ? /\s/.test(directive) : !/^[[cn]/.test(directive.kind)) rest = rest.trimStart();
      if (isLiteral && /\s/.test(directive)) continue;
      ranOut = rest === "" && (isLiteral || directive.kind !== "n");
      if (ranOut || (isLiteral && rest[0] !== directive)) break;
      if (isLiteral) {
        rest = rest.slice(1);
        continue;
      }
      const found =
        directive.kind === "n"
          ? ([text.length - rest.length, 0] as const)
          : convert(rest.slice(0, directive.width), directive);
      if (!found) break;
      if (directive.slot >= 0) results[directive.slot] = found[0];
      rest = rest.slice(found[1]);
      converted++;
    }
    if (ranOut && converted === 0) return names.length ? -1 : "";
    if (names.length === 0) return new List(results.map((result) => result ?? ""));
    results.forEach((result, at) => {
      if (result !== undefined) writeVariable(interp, asString(names[at]), result);
    });
    return results.filter((result) => result !== undefined).length;
  },
};
