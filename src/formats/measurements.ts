import { CsvError, parse } from "csv-parse/sync";
import { InputError, type SourceLocation } from "../errors.ts";
import { readText } from "./files.ts";
import { plainBit, type VectorLine } from "./vectors.ts";

/** A whole chip's leakage under one vector. */
export interface Measurement extends VectorLine {
  readonly watts: number;
}

interface Line {
  readonly where: SourceLocation;
  readonly fields: readonly string[];
}

export const READING = "leakage";
/** The reading's heading, with any unit after it, as in `leakage (nW)` or `leakage_nW`. */
const HEADING = /^leakage(?:[\s_]*[([]\s*(.*?)\s*[)\]]|[\s_]+(\S?[WA]))?$/i;
const UNITS = new Map(Object.entries({ W: 1, mW: 1e-3, uW: 1e-6, µW: 1e-6, μW: 1e-6, nW: 1e-9, pW: 1e-12, fW: 1e-15 }));
const SEPARATORS = [",", ";", "\t"];
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const FORM = `A CSV file of measurements has a column for each input, and one named ${READING}, in watts.`;

/** The heading is the first line with a reading's column. What stands above it is a title. */
function findHeading(lines: readonly string[], file: string): { index: number; separator: string } {
  const isReading = (field: string): boolean => HEADING.test(field.replaceAll('"', "").trim());
  for (const [index, line] of lines.entries()) {
    const separator = SEPARATORS.find((one) => {
      const fields = line.split(one).filter((field) => field.trim() !== "");
      return fields.length > 1 && fields.some(isReading);
    });
    if (separator && !line.startsWith("#")) return { index, separator };
  }
  throw new InputError(`no line names the columns. ${FORM}`, { file, line: 1 });
}

function splitLine(text: string, separator: string, where: SourceLocation): Line {
  try {
    const [fields = []] = parse(text.trimEnd(), {
      delimiter: separator,
      ltrim: separator !== "\t",
      rtrim: separator !== "\t",
    });
    const trimmed = fields.map((field) => field.trim());
    return { where, fields: trimmed.slice(0, trimmed.findLastIndex(Boolean) + 1) };
  } catch (error) {
    throw error instanceof CsvError ? new InputError("a quote is out of place, or is not closed", where) : error;
  }
}

function readingColumn({ fields, where }: Line): { column: number; unit: number } {
  const names = fields.filter((name) => HEADING.test(name));
  if (names.length !== 1) throw new InputError(`${names.length} columns are named ${READING}. ${FORM}`, where);
  const [, bracketed, bare] = HEADING.exec(names[0]) ?? [];
  const unit = UNITS.get((bracketed ?? bare ?? "W").replace(/w$/, "W"));
  if (!unit) throw new InputError(`the unit of "${names[0]}" is not one of power, such as nW`, where);
  return { column: fields.indexOf(names[0]), unit };
}

/** Spreadsheets that separate with semicolons write decimal commas. Elsewhere a comma might mark thousands. */
function readingOf(text: string, separator: string, where: SourceLocation): number {
  const isDecimalComma = separator === ";" || !/^[1-9]\d{0,2},\d{3}$/.test(text);
  const plain = isDecimalComma ? text.replace(",", ".") : text;
  const value = NUMBER.test(plain) ? Number(plain) : Number.NaN;
  if (Number.isFinite(value) && value > 0) return value;
  throw new InputError(`${READING} must be a plain number above zero, such as 1.25e-6, not "${text}"`, where);
}

/** A heading of port names and `leakage`, then a row for each reading. */
export function readMeasurements(file: string): Measurement[] {
  const texts = readText(file).split("\n");
  const { index, separator } = findHeading(texts, file);
  const [heading, ...rows] = texts
    .flatMap((text, at) =>
      at < index || /^\s*#(?![A-Z/0]+[!?]|N\/A)/.test(text) ? [] : splitLine(text, separator, { file, line: at + 1 }),
    )
    .filter(({ fields }) => fields.length > 0);
  const { column, unit } = readingColumn(heading);
  if (rows.length === 0) throw new InputError("no reading follows the heading", heading.where);
  return rows.map(({ where, fields }) => {
    if (fields.length !== heading.fields.length) {
      const names = `line ${heading.where.line} has ${heading.fields.length} names`;
      throw new InputError(`this row has ${fields.length} values, but ${names}`, where);
    }
    const pairs = heading.fields.flatMap((name, at) => {
      if (at === column || (name === "" && fields[at] === "")) return [];
      if (name === "") throw new InputError(`column ${at + 1} has no name. ${FORM}`, heading.where);
      return [[name, plainBit(fields[at])] as const];
    });
    return { where, pairs, inTable: true, watts: unit * readingOf(fields[column], separator, where) };
  });
}
