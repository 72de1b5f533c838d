import type { LibertyGroup } from "../formats/liberty/group.ts";
import { and, choose, type Expression, FALSE, not, readExpression, TRUE, variable } from "./expression.ts";
import type { Storage } from "./library.ts";

function readRegister(group: LibertyGroup): Storage {
  const isLatch = group.type === "latch";
  const stored = variable(group.name);
  const clock = readExpression(group, isLatch ? "enable" : "clocked_on");
  const data = readExpression(group, isLatch ? "data_in" : "next_state") ?? stored;
  const clear = readExpression(group, "clear");
  const preset = readExpression(group, "preset");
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
    name: group.name,
    invertedName: group.names[1],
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

function readStateTable(group: LibertyGroup): Storage[] {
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
    const after = (clocked: boolean): Expression =>
      rows.reduceRight((otherwise: Expression, row) => {
        const matches = columns.map((column, at) => entryMatches(row[at], column, clocked)).reduce(and);
        const entry = row[columns.length + position];
        return choose(matches, entry === "H" ? TRUE : entry === "L" ? FALSE : variable(name), otherwise);
      }, variable(name));
    const present = after(false);
    const unnamed = { invertedName: undefined, clock: undefined };
    return { kind: "table", name, ...unnamed, next: after(true), present, presentInverted: not(present) };
  });
}

/** A cell's stored bits, from its `ff` and `latch` groups, or else its `statetable`. */
export function readStorage(cell: LibertyGroup): Storage[] {
  const registers = cell.children("ff", "latch").map(readRegister);
  return registers.length > 0 ? registers : cell.children("statetable").flatMap(readStateTable);
}
