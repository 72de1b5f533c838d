import type { LibertyGroup } from "../formats/liberty/group.ts";
import { LIMITS } from "../formats/limits.ts";
import { and, choose, type Expression, FALSE, not, readExpression, TRUE, variable, variablesOf } from "./expression.ts";
import type { Storage } from "./library.ts";
import type { Place } from "./pin-declarations.ts";
import type { WideNames } from "./wide-names.ts";

export interface StoredBit extends Storage {
  /** What a latch lets through. */
  readonly transparentTo?: Expression;
}

const isLatchGroup = (group: LibertyGroup): boolean => group.type.startsWith("latch");
const dataAttribute = (group: LibertyGroup): string => (isLatchGroup(group) ? "data_in" : "next_state");

/** Names a bank's bits with the subscripts of its data bus, or else from zero. */
function declareBank(bank: LibertyGroup, wide: WideNames): void {
  const width = Number(bank.names[2]);
  if (!Number.isInteger(width) || width < 1 || width > LIMITS.cellPins) {
    bank.fail(`${bank.type} takes two names and a number of bits from 1 to ${LIMITS.cellPins}`);
  }
  const data = [...variablesOf(readExpression(bank, dataAttribute(bank)) ?? FALSE)]
    .map((name) => wide.bitsOf(name, bank))
    .find((bits) => bits.length === width);
  const subscripts = Array.from({ length: width }, (_, at) => /\[\d+\]$/.exec(data?.[at] ?? "")?.[0] ?? `[${at}]`);
  for (const name of bank.names.slice(0, 2))
    wide.bits.set(
      name,
      subscripts.map((subscript) => name + subscript),
    );
}

function readRegister(group: LibertyGroup, wide: WideNames, place: Place): StoredBit {
  const isLatch = isLatchGroup(group);
  const [name, invertedName] = group.names.slice(0, 2).map((whole) => wide.bitsOf(whole, group)[place.position]);
  const stored = variable(name);
  const read = (attribute: string): Expression | undefined => wide.read(group, attribute, [place]);
  const clock = read(isLatch ? "enable" : "clocked_on");
  const data = read(dataAttribute(group)) ?? stored;
  const clear = read("clear");
  const preset = read("preset");
  const forced = (value: Expression): Expression => choose(clear, FALSE, choose(preset, TRUE, value));
  const inConflict = (attribute: string, otherwise: Expression): Expression => {
    const level = group.text(attribute);
    if (!clear || !preset || (level !== "L" && level !== "H")) return otherwise;
    return choose(and(clear, preset), level === "H" ? TRUE : FALSE, otherwise);
  };
  const now = forced(isLatch ? choose(clock, data, stored) : stored);
  const present = inConflict("clear_preset_var1", now);
  return {
    kind: isLatch ? "latch" : "flip-flop",
    name,
    invertedName,
    transparentTo: isLatch ? data : undefined,
    clock,
    next: isLatch ? present : inConflict("clear_preset_var1", forced(data)),
    present,
    presentInverted: inConflict("clear_preset_var2", not(now)),
  };
}

const words = (text = ""): string[] => text.split(/[\s\\]+/).filter(Boolean);

/** A row with `L/H` in it stands for two. */
function expandRow(row: string): string[] {
  if (!row.includes("/")) return [row];
  return ["$1", "$2"].map((side) => row.replace(/([LH])\/([LH])/g, side));
}

/** Whether a row's entry matches. With `clocked`, every edge it waits for has come. */
function entryMatches(entry: string, name: string, clocked: boolean): Expression {
  if (entry === "H") return variable(name);
  if (entry === "L") return not(variable(name));
  if (entry === "-") return TRUE;
  return entry.startsWith("~") === clocked ? FALSE : TRUE;
}

function readStateTable(group: LibertyGroup, pins: readonly LibertyGroup[]): Storage[] {
  const nodes = words(group.names[1]);
  const columns = [...words(group.names[0]), ...nodes];
  const rows = (group.text("table") ?? "")
    .split(",")
    .filter((row) => words(row).length > 0)
    .flatMap(expandRow)
    .map((row) => words(row.replaceAll(":", " ")));
  for (const row of rows) {
    if (row.length !== columns.length + nodes.length || row.some((entry) => !/^([-LHNX]|~?[RF])$/.test(entry))) {
      group.fail(`statetable row "${row.join(" ")}" does not fit its ${columns.length} inputs and states`, "table");
    }
  }
  return nodes.map((name, position) => {
    // A pin may say which of the cell's signals the table's inputs are. A dash keeps the table's own name.
    const mapped = pins.find((pin) => pin.text("internal_node") === name)?.list("input_map") ?? [];
    const signals = columns.map((column, at) =>
      nodes.includes(column) || (mapped[at] ?? "-") === "-" ? column : mapped[at],
    );
    const after = (clocked: boolean): Expression =>
      rows.reduceRight((otherwise: Expression, row) => {
        const matches = signals.map((column, at) => entryMatches(row[at], column, clocked)).reduce(and);
        const entry = row[columns.length + position];
        return choose(matches, entry === "H" ? TRUE : entry === "L" ? FALSE : variable(name), otherwise);
      }, variable(name));
    const present = after(false);
    const unnamed = { invertedName: undefined, clock: undefined };
    return { kind: "table", name, ...unnamed, next: after(true), present, presentInverted: not(present) };
  });
}

/** A cell's stored bits, from its flip-flops, latches and banks of them, or else its `statetable`. */
export function readStorage(cell: LibertyGroup, wide: WideNames): StoredBit[] {
  for (const bank of cell.children("ff_bank", "latch_bank")) declareBank(bank, wide);
  const registers = cell
    .children("ff", "latch", "ff_bank", "latch_bank")
    .flatMap((group) =>
      wide
        .bitsOf(group.name, group)
        .map((_, position, { length: width }) => readRegister(group, wide, { position, width })),
    );
  if (registers.length > 0) return registers;
  return cell.children("statetable").flatMap((table) => readStateTable(table, cell.children("pin")));
}
