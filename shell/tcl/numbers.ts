/** A double with a whole value, such as 2.0. It needs a box because the JavaScript number 2 is Tcl's integer 2. */
export class WholeDouble {
  constructor(readonly value: number) {}

  toString(): string {
    return formatDouble(this.value);
  }
}

/** A safe integer or a bigint is a Tcl integer. Every other number is a double. */
export type Numeric = number | bigint | WholeDouble;
export type Integer = number | bigint;

const SHORT_DECIMAL = /^-?[1-9]\d{0,14}$/;
const INTEGER = /^[ \t-\r]*([-+]?)(0x[\da-f]+|0b[01]+|0o?[0-7]+|[1-9]\d*|0)[ \t-\r]*$/i;
const DOUBLE = /^[ \t-\r]*[-+]?(?:(?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+e[-+]?\d+)[ \t-\r]*$/i;
const NOT_FINITE = /^[ \t-\r]*([-+]?)(?:(inf|infinity)|nan)[ \t-\r]*$/i;

/** The `tcl_precision` variable, which Tcl shares between interpreters. Zero means the shortest exact form. */
export const doubleFormat = { precision: 0 };

export function makeDouble(value: number): Numeric {
  return Number.isSafeInteger(value) ? new WholeDouble(value) : value;
}

export function fromBigInt(value: bigint): Integer {
  return value >= Number.MIN_SAFE_INTEGER && value <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
}

/** The whole part of a finite number. */
export function makeInteger(value: number): Integer {
  const whole = Math.trunc(value);
  return Number.isSafeInteger(whole) ? whole + 0 : BigInt(whole);
}

export function isInteger(value: unknown): value is Integer {
  return Number.isSafeInteger(value) || typeof value === "bigint";
}

export function doubleOf(value: Numeric): number {
  return typeof value === "object" ? value.value : Number(value);
}

export function parseNumber(text: string): Numeric | undefined {
  if (SHORT_DECIMAL.test(text)) return Number(text);
  if (DOUBLE.test(text)) return makeDouble(Number(text));
  const integer = INTEGER.exec(text);
  if (integer) {
    const magnitude = BigInt(integer[2].replace(/^0(?=\d)/, "0o"));
    return fromBigInt(integer[1] === "-" ? -magnitude : magnitude);
  }
  const special = NOT_FINITE.exec(text);
  if (!special) return undefined;
  return special[2] ? Number(`${special[1]}Infinity`) : Number.NaN;
}

/** Tcl 8.6 reads a leading zero as octal, so "08" is no number. */
export function looksLikeBadOctal(text: string): boolean {
  return /^\s*[-+]?0o?\d+\s*$/i.test(text);
}

export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : value > 0 ? "Inf" : "-Inf";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const { precision } = doubleFormat;
  const shown = precision ? Number(value.toPrecision(precision)) : value;
  const size = Math.abs(shown);
  if (size >= 1e-4 && size < 1e17) return Number.isInteger(shown) ? `${shown}.0` : String(shown);
  return precision ? shown.toExponential().replace(/e([-+])(\d)$/, "e$10$2") : shown.toExponential();
}
