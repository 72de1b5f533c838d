import { InputError, type SourceLocation } from "../errors.ts";
import { readLines } from "./files.ts";

export interface VectorLine {
  readonly where: SourceLocation;
  /** Ports, buses or patterns, each with its digits. */
  readonly pairs: readonly (readonly [name: string, digits: string])[];
  /** Whether it is a row under a heading. */
  readonly inTable: boolean;
}

interface Line {
  readonly where: SourceLocation;
  readonly fields: readonly string[];
}

const DIGITS = /^[01]+$/;
/** A spreadsheet's `sep=;` line counts as one, but its #N/A and #REF! are bad values. */
const COMMENT = /(^"?sep=|(^"?|\s)#(?!N\/A|[A-Z/0]+[!?])).*/;
const FORMS = "A file has a row of port names and then rows of bits, or else PORT BIT pairs on each line.";

/** Programs that hold bits as numbers write 1.0 or 1.000e+00. Anything else is left as it is. */
export const plainBit = (field: string): string => field.replace(/^([01])([.,]0+)?(e[-+]?0+)?$/i, "$1");

function* linesOf(file: string): Iterable<Line> {
  let line = 0;
  for (const raw of readLines(file)) {
    line++;
    const fields = raw.replace(COMMENT, "").match(/[^\s,;"{}]+/g);
    if (fields) yield { where: { file, line }, fields: fields.map(plainBit) };
  }
}

function pairsOn({ where, fields }: Line): VectorLine {
  if (fields.length % 2 !== 0) throw new InputError(`${fields.at(-1)} has no bit. ${FORMS}`, where);
  const pairs = Array.from({ length: fields.length / 2 }, (_, at) => [fields[2 * at], fields[2 * at + 1]] as const);
  return { where, pairs, inTable: false };
}

function rowUnder(heading: Line, { where, fields }: Line): VectorLine {
  if (fields.length !== heading.fields.length) {
    const names = `line ${heading.where.line} has ${heading.fields.length} names`;
    throw new InputError(`this row has ${fields.length} values, but ${names}. ${FORMS}`, where);
  }
  return { where, pairs: heading.fields.map((name, at) => [name, fields[at]] as const), inTable: true };
}

/** The ports of a `.bench` file are numbers, so `1` and `10` may be names as well as bits. */
function isHeading({ where, fields }: Line): boolean {
  if (!DIGITS.test(fields[0])) return !DIGITS.test(fields[1] ?? "");
  if (fields.every((field) => DIGITS.test(field))) throw new InputError(`the ports are not named. ${FORMS}`, where);
  return fields.length % 2 !== 0 || fields.some((field, at) => at % 2 === 1 && !DIGITS.test(field));
}

/** Input vectors, one on each line. Commas, semicolons, tabs and spaces all separate. */
export function* readVectors(file: string): Iterable<VectorLine> {
  let first: Line | undefined;
  let hasHeading: boolean | undefined;
  let count = 0;
  for (const line of linesOf(file)) {
    first ??= line;
    hasHeading ??= isHeading(first);
    if (hasHeading && line === first) continue;
    count++;
    yield hasHeading ? rowUnder(first, line) : pairsOn(line);
  }
  if (count === 0) throw new InputError(`${file} holds no vector. ${FORMS}`);
}
