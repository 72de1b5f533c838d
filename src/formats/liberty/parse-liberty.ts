import { resolve } from "node:path";
import { CLOSE_BRACE, COLON, END, OPEN_BRACE, OPEN_PAREN, SEMICOLON } from "../ascii.ts";
import { readTextBytes } from "../files.ts";
import { type DeferredCell, LibertyGroup } from "./group.ts";
import { LibertyScanner } from "./scanner.ts";

const DEEPEST_NESTING = 64;
const NUMERIC = new Set(["values", "index_1", "index_2", "index_3"]);
/** No analysis reads these, and they are most of a modern library. */
const UNUSED_GROUP =
  /^(test_cell|normalized_driver_waveform|dynamic_current|leakage_current|intrinsic_parasitic|(ccsn|ecsm|ocv|noise|output_current|receiver_capacitance|compact_ccs|propagated_noise|steady_state_current)\w*|\w+_ccb)$/;

type GroupHead = Pick<LibertyGroup, "type" | "names" | "line">;

function parseStatement(scanner: LibertyScanner, parent: LibertyGroup, depth: number): void {
  const name = scanner.name();
  const { line } = scanner;
  if (scanner.accept(COLON)) {
    parent.attributes.push({ name, line, values: [scanner.simpleValue()], numbers: undefined });
    return;
  }
  if (!scanner.accept(OPEN_PAREN)) scanner.unexpected(`":" or "(" after ${name}`);
  if (NUMERIC.has(name)) {
    parent.attributes.push({ name, line, values: [], numbers: scanner.numbers() });
    return;
  }
  const values = scanner.arguments();
  if (depth > DEEPEST_NESTING) scanner.fail(`groups or included files are nested more than ${DEEPEST_NESTING} deep`);
  if (scanner.accept(OPEN_BRACE)) {
    const head = { type: name, names: values, line };
    if (name === "internal_power") parent.deferred.push(defer(scanner, head, depth + 1));
    else if (name === "cell" && parent.type === "library") parent.cells.push(deferCell(scanner, head, depth + 1));
    else if (UNUSED_GROUP.test(name)) defer(scanner, head, depth + 1);
    else parent.groups.push(parseGroup(scanner, head, depth + 1));
  } else if (name === "include_file") {
    parseFile(resolve(scanner.folder, values[0] ?? ""), parent, depth + 1);
  } else parent.attributes.push({ name, line, values, numbers: undefined });
}

/** Skips the group just opened, and gives a function that comes back to parse it. */
function defer(scanner: LibertyScanner, head: GroupHead, depth: number): () => LibertyGroup {
  const { at, line } = scanner;
  // With no end to skip to, parsing finds the place of the fault.
  if (!scanner.skipGroup()) parseGroup(scanner, head, depth);
  const end = scanner.at;
  return () => {
    scanner.moveTo(at, line);
    const group = parseGroup(scanner, head, depth);
    return scanner.at === end ? group : group.fail(`the quotes and braces of group ${group.type} do not match`);
  };
}

function deferCell(scanner: LibertyScanner, head: GroupHead, depth: number): DeferredCell {
  const name = head.names[0] ?? scanner.fail("group cell has no name", head.line);
  const start = scanner.at;
  const parse = defer(scanner, head, depth);
  return { name, file: scanner.file, line: head.line, size: scanner.at - start, parse };
}

function parseGroup(scanner: LibertyScanner, head: GroupHead, depth: number): LibertyGroup {
  const group = new LibertyGroup(head.type, head.names, scanner.file, head.line);
  while (!scanner.accept(CLOSE_BRACE)) {
    if (scanner.peek() === END) group.fail(`group ${group.type} is never closed. Is the file cut short?`);
    if (!scanner.accept(SEMICOLON)) parseStatement(scanner, group, depth);
  }
  return group;
}

function parseFile(path: string, parent: LibertyGroup, depth: number): void {
  const scanner = new LibertyScanner(readTextBytes(path), path);
  while (scanner.peek() !== END) if (!scanner.accept(SEMICOLON)) parseStatement(scanner, parent, depth);
}

/** The `library` groups of a file. */
export function parseLiberty(path: string): LibertyGroup[] {
  const root = new LibertyGroup("file", [], path, 1);
  parseFile(path, root, 0);
  const stray = root.groups.find((group) => group.type !== "library");
  stray?.fail(`group ${stray.type} is outside any library. Is there one "}" too many before it?`);
  if (root.groups.length === 0) root.fail("no library group found. Is this a Liberty file?");
  return root.groups;
}
