import { InputError } from "../../src/errors.ts";
import { writeTextAtomically } from "../../src/formats/files.ts";
import { logicSignature } from "../../src/library/signatures.ts";
import { action, command, optional, required, type Topic } from "../declare/command.ts";
import { choice, file, integer, raw } from "../declare/value-types.ts";
import { objects, oneObject } from "../objects/resolve.ts";
import { changesText } from "../reports/changes.ts";
import { checkUnconstrained, checkUsable, NETLIST_EDITS, releaseAddedPort } from "./netlist-edits.ts";

const replaceCell = command(
  {
    name: "replace_cell",
    aliases: ["swap_cell", "size_cell"],
    summary: "Makes instances another cell with the same pins. Only the timing that this changes is redone.",
    example: "replace_cell [get_cells -of_objects [get_lib_cells INV_X1_SVT]] INV_X2_SVT",
    operands: {
      cells: required(objects(["cell"]), "The instances."),
      lib_cell: required(oneObject("lib_cell"), "The new cell, as CELL or LIBRARY/CELL."),
    },
  },
  ({ cells, lib_cell: { target: to } }, { workspace, linked: { design, editor }, notify }) => {
    checkUsable(to, workspace);
    editor.group(() => {
      for (const cell of cells) {
        const instance = cell.target;
        if (typeof instance !== "number") throw new InputError(`${cell} is hierarchical, not a library cell`);
        const from = design.cellOf(instance);
        if (from !== to) editor.checkTouchable(instance);
        editor.replaceCell(instance, to);
        if (logicSignature(from) !== logicSignature(to))
          notify("warning", `${cell} changes function, from ${from.name} to ${to.name}`);
      }
    });
    return "1";
  },
);

const groupChanges = command(
  {
    name: "group_changes",
    summary: "Runs a script whose edits are one step for undo. If it fails or is interrupted, they are taken back.",
    example: "group_changes { set_vt HVT *; set_vt SVT [get_cells -filter {slack < 0}] }",
    operands: { body: required(raw("SCRIPT"), "The script.") },
  },
  ({ body }, { linked, interp }) => {
    let leaving: { readonly signal: unknown } | undefined;
    const result = linked.editor.group(() => {
      try {
        return interp.evaluateBody(body);
      } catch (signal) {
        if (signal instanceof Error) throw signal;
        // `return`, `break` and `continue` are thrown too, but they are no failure.
        leaving = { signal };
        return undefined;
      }
    });
    if (leaving) throw leaving.signal;
    return result;
  },
);

const undo = action(
  {
    name: "undo",
    summary: "Takes back the last command that edits the design.",
    example: "set_vt HVT *; undo",
    operands: { count: optional(integer(1), "How many commands; 1 by default.") },
  },
  ({ count = 1 }, { linked }) => {
    for (const instance of linked.editor.madeInLast(count)) checkUnconstrained(instance, linked);
    if (linked.editor.madePortInLast(count)) releaseAddedPort(linked);
    linked.editor.undo(count);
  },
);

const writeChanges = action(
  {
    name: "write_changes",
    summary: "Writes how the design differs from the netlist that was linked.",
    example: "write_changes changes.tcl",
    options: {
      format: optional(
        choice("tcl", "ptsh", "text"),
        "A script for here and OpenSTA (the default), one for PrimeTime, or a list.",
      ),
      output: optional(file, "PrimeTime's way to name the file."),
    },
    operands: { file: optional(file, "Where to write; standard output by default.") },
  },
  (args, { linked, host }) => {
    const changes = changesText(linked, args.format ?? "tcl");
    const path = args.file ?? args.output;
    if (path === undefined) host.stdout(changes);
    else writeTextAtomically(path, changes);
  },
);

export const editing: Topic = {
  title: "Editing",
  commands: [replaceCell, ...NETLIST_EDITS, groupChanges, undo, writeChanges],
};
