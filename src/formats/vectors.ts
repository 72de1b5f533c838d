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
const FORMS = "A file has a row of port names and then rows of bits, or else PORT BIT pairs on each line.";

function* linesOf(file: string): Iterable<Line> {
  for (const [index, raw] of readText(file).split("\n").entries()) {
    // A spreadsheet may name its separator on the first line.
    if (/^\s*"?(#|sep=)/.test(raw)) continue;
    const fields = raw.replace(/\s#.*/, "").match(/[^\s,;"{}]+/g);
    if (fields) yield { where: { file, line: index + 1 }, fields };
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
