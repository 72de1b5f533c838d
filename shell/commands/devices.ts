import { InputError, listSome } from "../../src/errors.ts";
import { writeTextAtomically } from "../../src/formats/files.ts";
import { readSpice, type SpiceLibrary } from "../../src/formats/spice/read-spice.ts";
import type { LibCell } from "../../src/library/library.ts";
import { designDeck } from "../../src/power/design-deck.ts";
import { checkSubcircuits } from "../../src/power/device/check-subcircuits.ts";
import type { LeakageModel } from "../../src/power/device/model.ts";
import { readLeakageModel, writeLeakageModel } from "../../src/power/device/model-file.ts";
import { cellsInUse } from "../../src/power/leakage.ts";
import type { Workspace } from "../../src/workspace.ts";
import type { Context } from "../context.ts";
import { action, optional, required, type Topic } from "../declare/command.ts";
import { file, number, text } from "../declare/value-types.ts";
import { objects } from "../objects/resolve.ts";
import { conditionsText } from "../reports/leakage.ts";
import { atCorner, cornerName, oneCorner } from "./corners.ts";
import { vector } from "./vectors.ts";

const MOST_FAULTS_SHOWN = 5;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function usedCells(workspace: Workspace): LibCell[] {
  return workspace.isLinked ? cellsInUse(workspace.linked.design) : [];
}

function siblingsOf(cells: readonly LibCell[], { libraries }: Workspace): LibCell[] {
  return cells.flatMap((cell) => [...(libraries.thresholds.familyOf(cell)?.values() ?? [])]);
}

function warnOfFaults(faults: readonly string[], consequence: string, { notify }: Context): void {
  if (faults.length === 0) return;
  const more = faults.length > MOST_FAULTS_SHOWN ? [`and ${faults.length - MOST_FAULTS_SHOWN} more`] : [];
  const lines = [`${counted(faults.length, "cell")} ${consequence}:`, ...faults.slice(0, MOST_FAULTS_SHOWN), ...more];
  notify("warning", lines.join("\n  "));
}

/** A wrong subcircuit is an error if the design uses its cell. Any other cannot change a number yet. */
function checkAgainstLiberty(read: SpiceLibrary, corner: string, context: Context): void {
  const { workspace } = context;
  const { cells } = workspace.libraries;
  const names = [...cells.keys()].filter((name) => read.subcircuits.has(name.toLowerCase()));
  if (names.length === 0) return;
  const matched = names.map((name) => cells.get(name) as LibCell);
  const checks = checkSubcircuits(workspace.devicesAt(corner).spice, read, matched, workspace.poll);
  const wrong = checks.filter(({ verdict }) => verdict === "wrong");
  const used = usedCells(workspace);
  const fatal = wrong.find(({ cell }) => used.includes(cell));
  if (fatal) throw new InputError(fatal.fault as string);
  warnOfFaults(
    wrong.map(({ fault }) => fault as string),
    "cannot be characterised",
    context,
  );
  const [right, waiting] = ["right", "incomplete"].map(
    (kind) => checks.filter(({ verdict }) => verdict === kind).length,
  );
  const later = waiting > 0 ? ` ${waiting} need further files, and are checked when characterised.` : "";
  const found = `${names.length} of ${read.subcircuits.size} subcircuits match library cells`;
  context.notify("note", `${found}, and ${right} agree with their Liberty function.${later}`);
}

const readSpiceCommand = action(
  {
    name: "read_spice",
    summary:
      "Loads cells' transistors or model cards from SPICE or CDL, and checks each subcircuit against its Liberty " +
      "function. A definition replaces an earlier file's of the same name.",
    example: "read_spice liberty/sw45_cells.sp",
    options: {
      section: optional(text("NAME"), "The .lib section to read, such as tt."),
      corner: optional(cornerName, "The corner that it is for; by default all."),
    },
    operands: { file: required(file, "The netlists or cards, plain or gzipped.") },
  },
  (args, context) => {
    const read = readSpice([args.file], args.section);
    const corners = args.corner === undefined ? context.workspace.cornerNames : [args.corner];
    checkAgainstLiberty(read, corners[0], context);
    for (const corner of corners) context.workspace.devicesAt(corner).addSpice(read);
  },
);

const characterizeLeakage = action(
  {
    name: "characterize_leakage",
    summary:
      "Builds the device-level model of the cells in use and their threshold siblings with ngspice, in place of " +
      "any earlier model. Results are cached.",
    example: "characterize_leakage -voltage 1.0 -temperature 110",
    options: {
      voltage: required(number("VOLTS", -Infinity), "The supply."),
      temperature: required(number("CELSIUS", -Infinity), "The temperature."),
      corner: oneCorner,
    },
    operands: { lib_cells: optional(objects(["lib_cell"]), "Further cells to measure; * for all that can be.") },
  },
  ({ voltage, temperature, corner: given, lib_cells = [] }, context) => {
    const { workspace, host } = context;
    const corner = given ?? workspace.cornerNames[0];
    const devices = workspace.devicesAt(corner);
    const atThisCorner = (cells: readonly LibCell[]): LibCell[] =>
      cells
        .filter((cell) => cell.pins.length > 0 || devices.hasSubcircuit(cell))
        .map((cell) => workspace.libraries.atCorner(cell, corner));
    const used = lib_cells.length > 0 ? usedCells(workspace) : cellsInUse(context.linked.design);
    const spare = [...siblingsOf(used, workspace), ...lib_cells.map(({ target }) => target)];
    const { model, cached, leftOut } = devices.characterize(
      atThisCorner(used),
      atThisCorner(spare),
      { voltage, temperature },
      (done, total) => host.progress(`Characterising: ${done} of ${total} cells`, done / total),
    );
    warnOfFaults([...leftOut.values()], "that the design does not use could not be characterised", context);
    const cache = cached > 0 ? `, ${cached} of them from the cache` : "";
    context.notify("note", `characterised ${counted(model.cells.size, "cell")} at ${conditionsText(model)}${cache}`);
  },
);

/** The model that was characterised or read; else what the libraries have for the design and its siblings. */
function modelInForce(context: Context, corner: string | undefined): LeakageModel {
  const { chosenModel } = context.workspace.devicesAt(corner);
  if (chosenModel && !context.workspace.isLinked) return chosenModel;
  const { design, devices } = atCorner(context, corner);
  const used = cellsInUse(design);
  const conditions = devices.sharedConditions(chosenModel ? used.filter((cell) => devices.hasModel(cell)) : used);
  const cells = [...used, ...siblingsOf(used, context.workspace)].filter((cell) => devices.hasModel(cell));
  return chosenModel ?? { ...conditions, cells: new Map(cells.map((cell) => [cell.name, devices.modelOf(cell)])) };
}

const writeModel = action(
  {
    name: "write_leakage_model",
    summary: "Saves the device-level model, so that it can be used without ngspice or the SPICE files.",
    example: "write_leakage_model model.json",
    options: { corner: oneCorner },
    operands: { file: required(file, "Where to write; gzipped if it ends in .gz.") },
  },
  (args, context) => writeLeakageModel(args.file, modelInForce(context, args.corner)),
);

const readModel = action(
  {
    name: "read_leakage_model",
    summary: "Loads a saved device-level model, in place of any earlier one.",
    example: "read_leakage_model liberty/sw45_leakage.json",
    options: { corner: oneCorner },
    operands: { file: required(file, "A file from write_leakage_model.") },
  },
  (args, { workspace, notify }) => {
    const model = readLeakageModel(args.file);
    workspace.devicesAt(args.corner).useModel(model);
    const lacking = usedCells(workspace).filter(({ name, pins }) => pins.length > 0 && !model.cells.has(name));
    if (lacking.length > 0) notify("warning", `${args.file} lacks ${listSome(lacking.map(({ name }) => name))}`);
  },
);

const writeSpice = action(
  {
    name: "write_spice",
    summary: "Writes all the design's transistors in one state as an ngspice deck, which prints their power.",
    example: "write_spice -vector {a 0 b 1} state.sp",
    options: { vector: required(vector, "The state, as for report_leakage."), corner: oneCorner },
    operands: { file: required(file, "Where to write.") },
  },
  (args, context) => {
    const { leakage, devices } = atCorner(context, args.corner);
    const { circuit, levels } = leakage.circuitUnder(args.vector);
    writeTextAtomically(args.file, designDeck(circuit, levels, devices).text);
  },
);

export const devices: Topic = {
  title: "Transistor-level leakage",
  commands: [readSpiceCommand, characterizeLeakage, writeModel, readModel, writeSpice],
};
