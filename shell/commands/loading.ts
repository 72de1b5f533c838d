import { statSync } from "node:fs";
import { InputError } from "../../src/errors.ts";
import { readText, writeTextAtomically } from "../../src/formats/files.ts";
import { parseUnit, unitName } from "../../src/library/units.ts";
import { writeNetlist } from "../../src/netlist/write-netlist.ts";
import { action, command, flag, optional, repeated, required, type Topic } from "../declare/command.ts";
import { file, integer, listOf, text } from "../declare/value-types.ts";
import { sdcText } from "../reports/sdc.ts";
import { quoteWord } from "../tcl/index.ts";
import { parseResistanceUnit, resistanceUnit } from "./boundary.ts";
import { cornerName } from "./corners.ts";

const defineCorners = action(
  {
    name: "define_corners",
    summary:
      "Names the corners, before any library is read. Timing is then the worst over them, and power that of the first, unless a command is given -corner.",
    example: "define_corners slow fast",
    operands: { names: repeated(listOf(text("NAME")), "The corners.") },
  },
  (args, { workspace }) => workspace.defineCorners(args.names.flat()),
);

const readLiberty = action(
  {
    name: "read_liberty",
    summary: "Loads a Liberty library, plain or gzipped. The first library sets the units that you type and read.",
    example: "read_liberty liberty/sw45_hvt.lib",
    options: { corner: optional(cornerName, "The corner that it is for; by default all.") },
    operands: { file: required(file, "The library.") },
  },
  (args, { workspace }) => workspace.libraries.read(args.file, args.corner),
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

const readBench = action(
  {
    name: "read_bench",
    summary:
      "Loads an ISCAS .bench circuit as a module named for the file. link_design maps its gates onto the libraries. " +
      "Flip-flops get a new input, clk.",
    example: "read_bench designs/counter.bench",
    operands: { file: required(file, "The circuit.") },
  },
  (args, { workspace }) => workspace.readBench(args.file),
);

const readEqn = action(
  {
    name: "read_eqn",
    summary:
      "Loads Boolean equations (INORDER, OUTORDER) as a module named for the file. link_design maps them onto the libraries.",
    example: "read_eqn designs/full_adder.eqn",
    operands: { file: required(file, "The equations.") },
  },
  (args, { workspace }) => workspace.readEquations(args.file),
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

/** A pipe cannot be read again, so only files are judged. */
function hasNoCommand(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() === true && !/^[ \t]*[^\s#]/m.test(readText(path));
}

const readSdc = action(
  {
    name: "read_sdc",
    summary: "Runs a file of constraints. If it fails, none of them apply.",
    example: "read_sdc designs/multiplier.sdc",
    operands: { file: required(file, "The constraints.") },
  },
  (args, { linked: { constraints }, workspace, interp, notify }) => {
    const { version } = constraints;
    const wireLoads = workspace.corners.map(({ parasitics }) => parasitics.snapshotWireLoad());
    try {
      constraints.allOrNothing(() => interp.invoke(["uplevel", "#0", `source ${quoteWord(args.file)}`]));
    } catch (error) {
      for (const restore of wireLoads) restore();
      throw error;
    }
    if (constraints.version === version && hasNoCommand(args.file))
      notify("warning", `${args.file} has no constraints in it`);
  },
);

const unusedUnit = optional(text("UNIT"), "Has no effect.");

const setUnits = action(
  {
    name: "set_units",
    summary: "Checks that a file of constraints is written in the units in use. Other units are an error.",
    example: "set_units -time ps -capacitance fF",
    options: {
      time: optional(text("UNIT"), "Such as ns."),
      capacitance: optional(text("UNIT"), "Such as pF."),
      resistance: optional(text("UNIT"), "Such as kohm."),
      voltage: unusedUnit,
      current: unusedUnit,
      power: unusedUnit,
    },
  },
  (args, context) => {
    const { units } = context;
    if (args.resistance !== undefined && parseResistanceUnit(args.resistance) !== resistanceUnit(context)) {
      throw new InputError(
        `the resistance unit is the library's ${resistanceUnit(context)} ohm, not ${args.resistance}`,
      );
    }
    for (const [measure, symbol] of [
      ["time", "s"],
      ["capacitance", "F"],
    ] as const) {
      const stated = args[measure];
      if (stated === undefined || Math.abs((parseUnit(stated, symbol) ?? 0) / units[measure] - 1) < 1e-9) continue;
      const fault = `the ${measure} unit is ${unitName(units[measure], symbol)}, not ${stated}`;
      throw new InputError(`${fault}. If the file means ${stated}, run set_cmd_units -${measure} ${stated} before it.`);
    }
  },
);

const writeSdc = action(
  {
    name: "write_sdc",
    summary: "Writes the constraints, in the units in use.",
    example: "write_sdc out.sdc",
    options: {
      digits: optional(integer(0, 15), "Decimals; by default as many as each value needs."),
      no_timestamp: flag("Has no effect: there is none."),
    },
    operands: { file: required(file, "Where to write.") },
  },
  (args, context) => writeTextAtomically(args.file, sdcText(context, args.digits)),
);

const writeVerilog = action(
  {
    name: "write_verilog",
    summary:
      "Writes the design with its edits and its hierarchy. Where edits or parameters made the uses of a module differ, " +
      "the later versions get a numbered name.",
    example: "write_verilog swapped.v",
    operands: { file: required(file, "Where to write; gzipped if it ends in .gz.") },
  },
  (args, { linked }) => writeTextAtomically(args.file, writeNetlist(linked.design)),
);

export const loading: Topic = {
  title: "Loading and saving",
  commands: [
    defineCorners,
    readLiberty,
    readVerilog,
    readBench,
    readEqn,
    linkDesign,
    currentDesign,
    readSdc,
    setUnits,
    writeSdc,
    writeVerilog,
  ],
};
