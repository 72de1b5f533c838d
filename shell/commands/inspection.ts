import { InputError } from "../../src/errors.ts";
import type { Units } from "../../src/library/library.ts";
import { parseUnit, unitName } from "../../src/library/units.ts";
import type { Context } from "../context.ts";
import { action, flag, optional, required, type Topic, type ValueType } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { text } from "../declare/value-types.ts";
import { oneObject } from "../objects/resolve.ts";
import { instanceReport, referenceReport } from "../reports/instances.ts";
import { netReport } from "../reports/net.ts";
import { asString } from "../tcl/index.ts";
import { resistanceUnit } from "./boundary.ts";
import { atCorner, oneCorner } from "./corners.ts";
import { redirect, withOutputToVariable } from "./redirection.ts";

const OLD_FLAGS = {
  connections: flag("Has no effect: connections are always shown."),
  verbose: flag("Has no effect."),
};

const reportNet = report(
  {
    name: "report_net",
    summary: "Shows a net's capacitance, drivers and loads. A range spans rise and fall, and setup and hold.",
    example: "report_net n_a_buf_0",
    csv: false,
    options: { corner: oneCorner, ...OLD_FLAGS },
    operands: { net: required(oneObject("net"), "The net, which is followed through the hierarchy.") },
  },
  ({ net, corner }, context) => netReport(net.target, atCorner(context, corner)),
);

const reportInstance = report(
  {
    name: "report_instance",
    summary: "Shows an instance's cell and the net on each pin, and what a hierarchical one contains.",
    example: "report_instance a_reg_0",
    csv: false,
    options: OLD_FLAGS,
    operands: { cell: required(oneObject("cell"), "The instance.") },
  },
  ({ cell }, { linked }) => instanceReport(cell.target, linked.design),
);

const reportReference = report(
  {
    name: "report_reference",
    summary: "Counts the uses of each library cell, at all levels, with their area in the library's own unit.",
    example: "report_reference",
    csv: true,
  },
  (_, { linked }) => referenceReport(linked.design),
);

const SYMBOLS: Record<keyof Units, string> = { time: "s", capacitance: "F", power: "W" };
const MEASURES = Object.keys(SYMBOLS) as (keyof Units)[];

const reportUnits = report(
  {
    name: "report_units",
    summary: "Shows the units that commands take and print.",
    example: "report_units",
    csv: false,
  },
  (_, { units }) => ({
    json: () => units,
    text: () =>
      MEASURES.map(
        (measure) => ` ${measure} ${unitName(units[measure], SYMBOLS[measure]).replace(/^(?=\D)/, "1")}\n`,
      ).join(""),
  }),
);

function unitOf(measure: keyof Units): ValueType<number> {
  return {
    label: "UNIT",
    parse(value) {
      const size = parseUnit(asString(value), SYMBOLS[measure]);
      if (size !== undefined) return size;
      throw new InputError(`"${asString(value)}" is not a unit of ${measure}, such as p${SYMBOLS[measure]}`);
    },
  };
}

const unusedUnit = optional(text("UNIT"), "Has no effect: no command takes such a value.");

function checkResistance(stated: string, context: Context): void {
  if (context.workspace.libraries.libraries.length === 0)
    throw new InputError("-resistance needs a library to be loaded");
  const [, factor, kilo] = /^([\d.]*)\s*(k?)ohm$/i.exec(stated) ?? [];
  const ohms = resistanceUnit(context);
  if (factor === undefined || Number(factor || 1) * (kilo ? 1000 : 1) !== ohms)
    throw new InputError(`the unit of resistance is the library's, ${ohms} ohm, and cannot be ${stated}`);
}

const setCmdUnits = action(
  {
    name: "set_cmd_units",
    summary:
      "Changes the units that commands take and print from those of the first library. Earlier values keep their size.",
    example: "set_cmd_units -time ps -capacitance fF",
    options: {
      time: optional(unitOf("time"), "Such as ns."),
      capacitance: optional(unitOf("capacitance"), "Such as pF."),
      power: optional(unitOf("power"), "Such as uW."),
      resistance: optional(text("UNIT"), "Must be the first library's, such as kohm."),
      voltage: unusedUnit,
      current: unusedUnit,
      distance: unusedUnit,
    },
  },
  (args, context) => {
    if (args.resistance !== undefined) checkResistance(args.resistance, context);
    for (const measure of MEASURES)
      if (args[measure] !== undefined) context.chosenUnits = { ...context.chosenUnits, [measure]: args[measure] };
  },
);

export const inspection: Topic = {
  title: "Inspecting the netlist, units and output",
  commands: [reportNet, reportInstance, reportReference, reportUnits, setCmdUnits, redirect, withOutputToVariable],
};
