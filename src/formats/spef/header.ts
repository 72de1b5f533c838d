import { END } from "../ascii.ts";
import type { SpefScanner } from "./scanner.ts";

export interface SpefHeader {
  /** One of the file's units, in farads and in ohms. */
  readonly capacitanceUnit: number;
  readonly resistanceUnit: number;
  /** Whether `*DESIGN_FLOW` says that the capacitances include the pins' own. */
  readonly statesPinCapacitance: boolean;
  /** A name as a netlist spells it: no escapes, slashes between levels, and square brackets. */
  plainName(name: string): string;
}

const CAPACITANCE_UNITS = { FF: 1e-15, PF: 1e-12, NF: 1e-9, UF: 1e-6, F: 1 };
const RESISTANCE_UNITS = { OHM: 1, KOHM: 1e3 };

/** Statements that change no delay. Those from `*C` on are the attributes of an entry under `*PORTS`. */
const SKIPPED = new Set(
  `*DESIGN *DATE *VENDOR *PROGRAM *VERSION *T_UNIT *L_UNIT *POWER_NETS *GROUND_NETS *DEFINE *PDEFINE
   *PORTS *PHYSICAL_PORTS *C *L *S *D`.split(/\s+/),
);
const NET_KEYWORDS = ["*D_NET", "*R_NET", "*D_PNET", "*R_PNET"];

function readUnit(scanner: SpefScanner, units: Readonly<Record<string, number>>): number {
  scanner.value("the size of the unit");
  const size = scanner.most;
  if (size <= 0) scanner.fail("the size of a unit must be above zero");
  const name = scanner.word("a unit");
  return size * (units[name.toUpperCase()] ?? scanner.fail(`"${name}" is not one of ${Object.keys(units).join(", ")}`));
}

function readMarks(scanner: SpefScanner, keyword: string, allowed: RegExp): string {
  const { line } = scanner;
  let marks = "";
  while (!scanner.atKeyword()) marks += scanner.word("a character");
  return allowed.test(marks) ? marks : scanner.fail(`${keyword} cannot be "${marks.slice(0, 20)}"`, line);
}

function nameTranslator(divider: string, [open, close = ""]: string): (name: string) => string {
  const special = new RegExp(`\\\\(.)|\\${open}(-?\\d+)${close ? `\\${close}` : "$"}|\\${divider}`, "g");
  const isUsual = divider === "/" && open === "[" && close === "]";
  return (name) =>
    isUsual && !name.includes("\\")
      ? name
      : name.replace(special, (_, escaped?: string, bit?: string) => escaped ?? (bit ? `[${bit}]` : "/"));
}

/** Reads all that comes before the first net, and leaves the scanner there. */
export function readHeader(scanner: SpefScanner): SpefHeader {
  if (!scanner.acceptKeyword("*SPEF")) scanner.unexpected("*SPEF, with which a SPEF file begins");
  scanner.word("the version of the standard");
  let capacitanceUnit: number | undefined;
  let resistanceUnit: number | undefined;
  let [divider, brackets, statesPinCapacitance] = ["/", "[]", false];
  for (;;) {
    if (scanner.peek() === END) scanner.unexpected("*D_NET");
    const start = scanner.at;
    const keyword = scanner.keyword("a keyword such as *D_NET");
    if (NET_KEYWORDS.includes(keyword)) {
      scanner.at = start;
      break;
    }
    if (keyword === "*C_UNIT") capacitanceUnit = readUnit(scanner, CAPACITANCE_UNITS);
    else if (keyword === "*R_UNIT") resistanceUnit = readUnit(scanner, RESISTANCE_UNITS);
    else if (keyword === "*DIVIDER") divider = readMarks(scanner, keyword, /^[./:|]$/);
    else if (keyword === "*DELIMITER") scanner.delimiter = readMarks(scanner, keyword, /^[./:|]$/).charCodeAt(0);
    else if (keyword === "*BUS_DELIMITER") brackets = readMarks(scanner, keyword, /^[[{(<:.][\]})>]?$/);
    else if (keyword === "*NAME_MAP") while (!scanner.atKeyword()) scanner.nameMapEntry();
    else if (keyword === "*DESIGN_FLOW") {
      while (!scanner.atKeyword()) if (/^PIN_CAP\s+INPUT/i.test(scanner.word("a string"))) statesPinCapacitance = true;
    } else if (SKIPPED.has(keyword)) while (!scanner.atKeyword()) scanner.word("a word");
    else if (scanner.at === scanner.bytes.length) scanner.unexpected("the rest of a keyword");
    else scanner.fail(`${keyword} is not supported here`);
  }
  return {
    capacitanceUnit: capacitanceUnit ?? scanner.fail("no *C_UNIT comes before the first net"),
    resistanceUnit: resistanceUnit ?? scanner.fail("no *R_UNIT comes before the first net"),
    statesPinCapacitance,
    plainName: nameTranslator(divider, brackets),
  };
}
