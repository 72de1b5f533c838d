import type { CommandTable } from "../command.ts";
import { asInteger, asNumber, asWideInteger } from "../convert.ts";
import { TclError } from "../errors.ts";
import { asString, type Value } from "../values.ts";

const FIELD = /%%|%(?:(\d+)\$)?([-#0 +]*)(\*|\d*)(?:\.(\*|\d*))?(ll|l|h)?(.?)/gs;
const RADIX: Record<string, number> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16, b: 2 };
const RADIX_PREFIX: Record<string, string> = { o: "0", x: "0x", X: "0X", b: "0b" };

interface Field {
  readonly flags: string;
  readonly width: number;
  readonly precision?: number;
  readonly size?: string;
  readonly conversion: string;
}

/** The digits of `size * 10^shift`, rounded exactly, with a tie going to the even one as in C. */
function scaledDigits(size: number, shift: number): string {
  let whole = size;
  let denominator = 1n;
  for (; !Number.isInteger(whole); whole *= 2) denominator *= 2n;
  const numerator = BigInt(whole) * 10n ** BigInt(Math.max(shift, 0));
  denominator *= 10n ** BigInt(Math.max(-shift, 0));
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return String(excess > 0n || (excess === 0n && quotient % 2n) ? quotient + 1n : quotient);
}

function fixed(size: number, places: number): string {
  // toFixed is exact but for ties, and only a short binary fraction can be one.
  if (size < 1e21 && places <= 100 && !Number.isInteger(size * 2 ** (places + 1))) return size.toFixed(places);
  const digits = scaledDigits(size, places).padStart(places + 1, "0");
  return places ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits;
}

function scientific(size: number, places: number): [mantissa: string, exponent: number] {
  let exponent = Number(size.toExponential(30).split("e")[1]);
  let digits = scaledDigits(size, places - exponent).padStart(places + 1, "0");
  if (digits.length > places + 1) [digits, exponent] = [digits.slice(0, -1), exponent + 1];
  return [places ? `${digits[0]}.${digits.slice(1)}` : digits, exponent];
}

function doubleDigits(size: number, { conversion, precision = 6, flags }: Field): string {
  if (!Number.isFinite(size)) return "inf";
  const general = conversion.toLowerCase() === "g";
  const finish = (digits: string): string => {
    if (flags.includes("#")) return digits.includes(".") ? digits : `${digits}.`;
    return general && digits.includes(".") ? digits.replace(/\.?0*$/, "") : digits;
  };
  if (conversion === "f") return finish(fixed(size, precision));
  const places = general ? Math.max(precision - 1, 0) : precision;
  const [mantissa, exponent] = scientific(size, places);
  if (general && exponent >= -4 && exponent <= places) return finish(fixed(size, places - exponent));
  return `${finish(mantissa)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function signOf(negative: boolean, flags: string): string {
  return negative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

function pad(text: string, { flags, width }: Field, filler = " "): string {
  return flags.includes("-") ? text.padEnd(width, filler) : text.padStart(width, filler);
}

function formatInteger(value: Value, field: Field): string {
  const { conversion, flags, size, precision } = field;
  if (conversion === "u" && size === "ll") throw new TclError("unsigned bignum format is invalid");
  const signed = conversion === "d" || conversion === "i" || size === "ll";
  let number = BigInt(asWideInteger(value));
  if (size !== "ll") number = (signed ? BigInt.asIntN : BigInt.asUintN)(size === "h" ? 16 : 64, number);
  let digits = (number < 0n ? -number : number).toString(RADIX[conversion]).padStart(precision ?? 0, "0");
  if (conversion === "X") digits = digits.toUpperCase();
  const marked = flags.includes("#") && !(conversion === "o" && digits[0] === "0");
  const prefix = (signed ? signOf(number < 0n, flags) : "") + (marked ? (RADIX_PREFIX[conversion] ?? "") : "");
  const zeroFilled = flags.includes("0") && precision === undefined;
  return pad(prefix + (zeroFilled ? digits.padStart(field.width - prefix.length, "0") : digits), field);
}

function formatField(value: Value, field: Field): string {
  const { conversion, flags } = field;
  const filler = flags.includes("0") ? "0" : " ";
  if (conversion === "s") return pad(asString(value).slice(0, field.precision), field, filler);
  if (conversion === "c") {
    const code = asInteger(value);
    return pad(code < 0 || code > 0x10ffff ? "\ufffd" : String.fromCodePoint(code), field, filler);
  }
  if (conversion in RADIX) return formatInteger(value, field);
  if (conversion === "") throw new TclError("format string ended in middle of field specifier");
  if (!"feEgG".includes(conversion)) throw new TclError(`bad field specifier "${conversion}"`);
  const number = asNumber(value);
  const sign = signOf(number < 0 || Object.is(number, -0), flags);
  let digits = doubleDigits(Math.abs(number), field);
  if (conversion < "a") digits = digits.toUpperCase();
  if (!flags.includes("-") && Number.isFinite(number) && filler === "0")
    digits = digits.padStart(field.width - sign.length, "0");
  return pad(sign + digits, field);
}

function format(args: readonly Value[]): string {
  let next = 1;
  let positional: boolean | undefined;
  const take = (): Value => {
    if (next >= 1 && next < args.length) return args[next++];
    throw new TclError(
      positional ? '"%n$" argument index out of range' : "not enough arguments for all format specifiers",
    );
  };
  return asString(args[0]).replace(FIELD, (all, position, flags, widthText, precisionText, size, conversion) => {
    if (all === "%%") return "%";
    positional ??= position !== undefined;
    if (positional !== (position !== undefined)) throw new TclError('cannot mix "%" and "%n$" conversion specifiers');
    if (positional) next = Number(position);
    const count = (text: string): number => (text === "*" ? asInteger(take()) : Number(text));
    const width = count(widthText);
    const precision = precisionText === undefined ? undefined : Math.max(0, count(precisionText));
    return formatField(take(), {
      flags: width < 0 ? `${flags}-` : flags,
      width: Math.abs(width),
      precision,
      size,
      conversion,
    });
  });
}

export const formatCommand: CommandTable = { "format formatString ?arg ...?": format };
