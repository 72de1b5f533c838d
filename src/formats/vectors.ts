import { InputError, type SourceLocation } from "../errors.ts";
import { readText } from "./files.ts";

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

function* linesOf(file: string): Iterable<Line> {
  for (const [index, raw] of readText(file).split("\n").entries()) {
    const fields = raw.replace(COMMENT, "").match(/[^\s,;"{}]+/g);
    // Programs that hold bits as numbers write 1.0.
    if (fields)
      yield { where: { file, line: index + 1 }, fields: fields.map((one) => one.replace(/^([01])\.0+$/, "$1")) };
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

/** Input vectors, one on each line. Commas, semicolons, tabs and spaces all separate. */
export function* readVectors(file: string): Iterable<VectorLine> {
  let first: Line | undefined;
  let count = 0;
  for (const line of linesOf(file)) {
    first ??= line;
    if (DIGITS.test(first.fields[0])) throw new InputError(`the ports are not named. ${FORMS}`, line.where);
    const hasHeading = !DIGITS.test(first.fields[1] ?? "");
    if (hasHeading && line === first) continue;
    count++;
    yield hasHeading ? rowUnder(first, line) : pairsOn(line);
  }
  if (count === 0) throw new InputError(`${file} holds no vector. ${FORMS}`);
}
