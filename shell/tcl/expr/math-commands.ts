import type { Run } from "../command.ts";
import { asBoolean, asNumber, asNumeric, asWideInteger } from "../convert.ts";
import { TclError, wrongArguments } from "../errors.ts";
import { doubleOf, fromBigInt, type Integer, isInteger, makeDouble, makeInteger } from "../numbers.ts";
import type { Value } from "../values.ts";
import { arithmeticError, BINARY, checkedDouble, compareNumbers, doublePower, UNARY } from "./operators.ts";

type MathFunction = (...args: Value[]) => Value;

const MODULUS = 2147483647;
const SAME_AS_JAVASCRIPT = "acos asin atan ceil cos cosh exp floor log log10 sin sinh sqrt tan tanh".split(
  " ",
) as "sin"[];

function toInteger(value: Value, round: (x: number) => number): Integer {
  const number = asNumeric(value);
  if (isInteger(number)) return number;
  const double = doubleOf(number);
  if (!Number.isFinite(double)) throw arithmeticError("IOVERFLOW", "integer value too large to represent");
  return makeInteger(round(double));
}

function toWide(value: Value): Integer {
  const whole = toInteger(value, Math.trunc);
  return typeof whole === "bigint" ? fromBigInt(BigInt.asIntN(64, whole)) : whole;
}

function integerRoot(value: Value): Integer {
  if (doubleOf(asNumeric(value)) < 0) throw new TclError("square root of negative argument");
  const square = BigInt(toInteger(value, Math.trunc));
  let root = square;
  for (let next = (root + 1n) / 2n; next < root; next = (root + square / root) / 2n) {
    root = next;
    if (root === 0n) break;
  }
  return fromBigInt(root);
}

function extreme(name: string, sign: number): Run {
  return (args) => {
    if (args.length === 0) throw new TclError(`not enough arguments to math function "${name}"`);
    const numbers = args.map((arg) => asNumeric(arg, "floating-point number"));
    return numbers.reduce((best, next) => (compareNumbers(next, best) === sign ? next : best));
  };
}

function withFixedArity(name: string, apply: MathFunction): Run {
  return (args) => {
    if (args.length === apply.length) return apply(...args);
    const fault = args.length < apply.length ? "not enough" : "too many";
    throw new TclError(`${fault} arguments for math function "${name}"`, "TCL WRONGARGS");
  };
}

/** The commands of `tcl::mathfunc`, with a random generator of their own. */
export function mathFunctions(): [string, Run][] {
  let seed = 1 + Math.floor(Math.random() * (MODULUS - 1));
  // Park and Miller's minimal standard, so that a seeded script gives tclsh's numbers.
  const rand = (): Value => {
    seed = (seed * 16807) % MODULUS;
    return seed * (1 / MODULUS);
  };
  const functions: Record<string, MathFunction> = {
    abs: (x) => {
      const number = asNumeric(x);
      if (typeof number === "bigint") return number < 0n ? -number : number;
      return typeof number === "number" ? Math.abs(number) : makeDouble(Math.abs(number.value));
    },
    atan2: (y, x) => checkedDouble(Math.atan2(asNumber(y), asNumber(x))),
    bool: (x) => +asBoolean(x),
    double: (x) => makeDouble(asNumber(x)),
    entier: (x) => toInteger(x, Math.trunc),
    fmod: (x, y) => checkedDouble(asNumber(x) % asNumber(y)),
    hypot: (x, y) => checkedDouble(Math.hypot(asNumber(x), asNumber(y))),
    int: toWide,
    isqrt: integerRoot,
    pow: (x, y) => checkedDouble(doublePower(asNumber(x), asNumber(y))),
    rand,
    round: (x) => toInteger(x, (double) => Math.sign(double) * Math.round(Math.abs(double))),
    srand: (x) => {
      seed = Number(BigInt.asUintN(31, BigInt(asWideInteger(x))));
      if (seed === 0 || seed === MODULUS) seed ^= 123459876;
      return rand();
    },
    wide: toWide,
  };
  for (const name of SAME_AS_JAVASCRIPT) functions[name] = (x) => checkedDouble(Math[name](asNumber(x)));
  const fixed = Object.entries(functions).map(([name, apply]): [string, Run] => [name, withFixedArity(name, apply)]);
  return [...fixed, ["max", extreme("max", 1)], ["min", extreme("min", -1)]];
}

function operatorCommand(name: string): Run {
  const apply = BINARY[name];
  const fold = (args: readonly Value[]): Value => args.reduce((a, b) => apply(a, b));
  const identity = { "+": 0, "*": 1, "&": -1, "|": 0, "^": 0 }[name];
  if (identity !== undefined) return (args) => fold([identity, ...args]);
  if (name === "**") return (args) => args.reduceRight((exponent, base) => apply(base, exponent), 1);
  if (/^([<>]=?|==|eq)$/.test(name)) return (args) => +args.slice(1).every((arg, at) => apply(args[at], arg));
  return (args, interp) => {
    const misuse = (usage: string): TclError => wrongArguments(`${interp.calledAs} ${usage}`);
    if (name === "-" || name === "/") {
      if (args.length === 0) throw misuse("value ?value ...?");
      return args.length > 1 ? fold(args) : name === "-" ? UNARY[name](args[0]) : apply(makeDouble(1), args[0]);
    }
    if (!apply) {
      if (args.length !== 1) throw misuse(name === "!" ? "boolean" : "integer");
      return UNARY[name](args[0]);
    }
    const usage = {
      "%": "integer integer",
      "<<": "integer shift",
      ">>": "integer shift",
      "!=": "value value",
      ne: "value value",
    };
    if (args.length !== 2) throw misuse(usage[name as "%"] ?? "value list");
    return fold(args);
  };
}

/** The commands of `tcl::mathop`. */
export function mathOperators(): [string, Run][] {
  return [...Object.keys(BINARY), "!", "~"].map((name) => [name, operatorCommand(name)]);
}
