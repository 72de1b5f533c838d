import { InputError } from "../../src/errors.ts";
import { writeTextAtomically } from "../../src/formats/files.ts";
import { writeNetlist } from "../../src/netlist/write-netlist.ts";
import { action, command, flag, optional, required, type Topic } from "../declare/command.ts";
import { file, text } from "../declare/value-types.ts";
import { quoteWord } from "../tcl/index.ts";

const readLiberty = action(
  {
    name: "read_liberty",
    summary: "Loads a Liberty library, plain or gzipped. The first library sets the units that you type and read.",
    example: "read_liberty liberty/sw45_hvt.lib",
    operands: { file: required(file, "The library.") },
  },
  (args, { workspace }) => workspace.libraries.read(args.file),
);

const readVerilog = action(
  {
    name: "read_verilog",
    summary: "Loads the modules of a gate-level netlist, plain or gzipped.",
    example: "read_verilog designs/multiplier.v",
    operands: { file: required(file, "The netlist.") },
  },
  (args, { workspace }) => workspace.readVerilog(args.file),
);

const linkDesign = command(
  {
    name: "link_design",
    aliases: ["link"],
    summary: "Builds the design from a top module. It starts with no constraints and no edits.",
    example: "link_design multiplier",
    options: { black_boxes: flag("Accept cells that no library has, with a warning.") },
    operands: { top: optional(text("MODULE"), "By default, the one module that no other uses.") },
  },
  (args, context) => {
    context.workspace.link({ top: args.top ?? context.chosenTop, blackBoxes: args.black_boxes });
    context.chosenTop = undefined;
    return "1";
  },
);

const currentDesign = command(
  {
    name: "current_design",
    summary: "Gives the name of the linked design.",
    example: "current_design",
    operands: { top: optional(text("MODULE"), "The linked design; or, before any is, the module to link.") },
  },
  ({ top }, context) => {
    if (top !== undefined && !context.workspace.isLinked) context.chosenTop = top;
    const name = context.chosenTop ?? context.linked.design.name;
    if (top !== undefined && top !== name)
      throw new InputError(`the linked design is ${name}. Use link_design ${top} to change it.`);
    return name;
  },
);

const readSdc = action(
  {
    name: "read_sdc",
    summary: "Runs a file of constraints. If it fails, none of them apply.",
    example: "read_sdc designs/multiplier.sdc",
    operands: { file: required(file, "The constraints.") },
  },
  (args, { linked, interp }) =>
    linked.constraints.allOrNothing(() => interp.invoke(["uplevel", "#0", `source ${quoteWord(args.file)}`])),
);

const writeVerilog = action(
  {
    name: "write_verilog",
    summary:
      "Writes the design with its edits and its hierarchy. Where edits made the uses of a module differ, " +
      "the later versions get a numbered name.",
    example: "write_verilog swapped.v",
    operands: { file: required(file, "Where to write; gzipped if it ends in .gz.") },
  },
  (args, { linked }) => writeTextAtomically(args.file, writeNetlist(linked.design)),
);

export const loading: Topic = {
  title: "Loading and saving",
  commands: [readLiberty, readVerilog, linkDesign, currentDesign, readSdc, writeVerilog],
};
