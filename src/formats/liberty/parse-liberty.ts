import { resolve } from "node:path";
import { CLOSE_BRACE, COLON, END, OPEN_BRACE, OPEN_PAREN, SEMICOLON } from "../ascii.ts";
import { readTextBytes } from "../files.ts";
import { LIMITS } from "../limits.ts";
import { type DeferredCell, LibertyGroup } from "./group.ts";
import { LibertyScanner } from "./scanner.ts";

const NUMERIC = new Set(["values", "index_1", "index_2", "index_3"]);
/** No analysis reads these, and they are most of a modern library. */
const UNUSED_GROUP =
  /^(test_cell|normalized_driver_waveform|dynamic_current|leakage_current|intrinsic_parasitic|(ccsn|ecsm|ocv|noise|output_current|receiver_capacitance|compact_ccs|propagated_noise|steady_state_current)\w*|\w+_ccb)$/;
const TOO_DEEP = `groups or included files are nested more than ${LIMITS.nesting} deep`;

type GroupHead = Pick<LibertyGroup, "type" | "names" | "line">;

function parseStatement(scanner: LibertyScanner, parent: LibertyGroup, depth: number): void {
  const name = scanner.name();
  const { line } = scanner;
  if (scanner.accept(COLON)) {
    const values = [scanner.simpleValue()];
    if (name === "include_file") include(scanner, values[0], parent, depth + 1);
    else parent.attributes.push({ name, line, values, numbers: undefined });
    return;
  }
  if (!scanner.accept(OPEN_PAREN)) scanner.unexpected(`":" or "(" after ${name}`);
  if (NUMERIC.has(name)) {
    parent.attributes.push({ name, line, values: [], numbers: scanner.numbers() });
    return;
  }
  const values = scanner.arguments();
  if (depth > LIMITS.nesting) scanner.fail(TOO_DEEP);
  if (scanner.accept(OPEN_BRACE)) {
    const head = { type: name, names: values, line };
    if (name === "internal_power") parent.deferred.push(defer(scanner, head, depth + 1));
    else if (name === "cell" && parent.type === "library") parent.cells.push(deferCell(scanner, head, depth + 1));
    else if (UNUSED_GROUP.test(name)) defer(scanner, head, depth + 1);
    else parent.groups.push(parseGroup(scanner, head, depth + 1));
  } else if (name === "include_file") include(scanner, values[0] ?? "", parent, depth + 1);
  else parent.attributes.push({ name, line, values, numbers: undefined });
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
  return { name, file: scanner.file, line: head.line, text: scanner.bytes.subarray(start, scanner.at), parse };
}

function parseGroup(scanner: LibertyScanner, head: GroupHead, depth: number): LibertyGroup {
  const group = new LibertyGroup(head.type, head.names, scanner.file, head.line);
  while (!scanner.accept(CLOSE_BRACE)) {
    if (scanner.peek() === END) group.fail(`group ${group.type} is never closed. Is the file cut short?`);
    if (!scanner.accept(SEMICOLON)) parseStatement(scanner, group, depth);
  }
  return group;
}

function include(from: LibertyScanner, name: string, parent: LibertyGroup, depth: number): void {
  if (depth > LIMITS.nesting) from.fail(TOO_DEEP);
  const path = resolve(from.folder, name);
  const scanner = new LibertyScanner(readTextBytes(path, from), path);
  scanner.included = from.included;
  if (++from.included.count > LIMITS.includedFiles) from.fail(`more than ${LIMITS.includedFiles} files are included`);
  parseFile(scanner, parent, depth);
}

function parseFile(scanner: LibertyScanner, parent: LibertyGroup, depth: number): void {
  while (scanner.peek() !== END) if (!scanner.accept(SEMICOLON)) parseStatement(scanner, parent, depth);
}

/** The `library` groups of a file. */
export function parseLiberty(path: string): LibertyGroup[] {
  const root = new LibertyGroup("file", [], path, 1);
  parseFile(new LibertyScanner(readTextBytes(path), path), root, 0);
  const stray = root.groups.find((group) => group.type !== "library");
  stray?.fail(`group ${stray.type} is outside any library. Is there one "}" too many before it?`);
  if (root.groups.length === 0) root.fail("no library group found. Is this a Liberty file?");
  return root.groups;
}
