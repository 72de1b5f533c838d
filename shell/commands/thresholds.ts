import { InputError, listSome } from "../../src/errors.ts";
import { meanLeakage } from "../../src/library/cell-states.ts";
import { assignVt } from "../../src/optimize/assign-vt.ts";
import { action, command, optional, required, type Topic, type ValueType } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { boolean, listOf, text } from "../declare/value-types.ts";
import { leavesOf } from "../objects/objects.ts";
import { objects } from "../objects/resolve.ts";
import { type Table, tableText } from "../reports/table.ts";
import { asString, makeList } from "../tcl/index.ts";

/** With more thresholds than this, a row for each family would not fit a screen. */
const MOST_THRESHOLD_COLUMNS = 8;
const NO_FAMILIES =
  "no cell is loaded in more than one threshold. Read the other flavours' libraries, or use set_vt_family.";

export const vtName: ValueType<string> = {
  label: "VT",
  parse(value, { workspace }) {
    const name = asString(value);
    const { order } = workspace.libraries.thresholds;
    if (order.includes(name)) return name;
    throw new InputError(
      order.length > 0 ? `there is no threshold ${name}. The loaded ones are ${order.join(", ")}.` : NO_FAMILIES,
    );
  },
};

const getVts = command(
  { name: "get_vts", summary: "Lists the loaded thresholds, least leaky first.", example: "get_vts" },
  (_, { workspace }) => makeList([...workspace.libraries.thresholds.order]),
);

const reportVtFamilies = report(
  {
    name: "report_vt_families",
    summary: "Shows which cells differ only in threshold, with their mean leakage.",
    example: "report_vt_families",
    csv: true,
  },
  (_, { workspace }) => {
    const { order, families } = workspace.libraries.thresholds;
    const members = families.map((family) =>
      [...family].map(([vt, cell]) => ({ vt, cell: cell.name, leakage: meanLeakage(cell) })),
    );
    const key = (vt: string): string => `vt ${vt}`;
    const wide: Table = {
      columns: [
        { key: "family", heading: "Family of" },
        ...order.map((vt) => ({ key: key(vt), heading: vt, measure: "power" as const })),
      ],
      rows: members.map((cells) => ({
        family: cells[0].cell,
        ...Object.fromEntries(cells.map(({ vt, leakage }) => [key(vt), leakage])),
      })),
    };
    const long: Table = {
      columns: [
        { key: "cell", heading: "Cell" },
        { key: "vt", heading: "Threshold" },
        { key: "leakage", heading: "Leakage", measure: "power" },
      ],
      rows: members.flat(),
    };
    const shown = order.length > MOST_THRESHOLD_COLUMNS ? long : wide;
    const summary = `${families.length} families over ${order.length} thresholds, least leaky first: ${order.join(" ")}\n\n`;
    return {
      text: (style) => (families.length > 0 ? summary + tableText(shown, style) : `0 families: ${NO_FAMILIES}\n`),
      json: () => ({ thresholds: order, families: members }),
      table: () => ({
        columns: ["family", "vt", "cell", "leakage"].map((name) => ({ key: name, heading: name })),
        rows: members.flatMap((cells) => cells.map((member) => ({ family: cells[0].cell, ...member }))),
      }),
    };
  },
);

const setVtFamily = action(
  {
    name: "set_vt_family",
    summary: "Makes library cells a family, in place of what was inferred for them. One cell alone leaves its family.",
    example: "set_vt_family {INV_X8_HVT INV_X8_SVT}",
    options: {
      vt: optional(
        listOf(text("VT")),
        "A threshold name for each; by default the one it has, or the part of its name that differs.",
      ),
    },
    operands: { lib_cells: required(objects(["lib_cell"]), "Cells with the same pins and function.") },
  },
  (args, { workspace }) => {
    if (args.lib_cells.length === 0) throw new InputError("the list of cells is empty");
    workspace.libraries.thresholds.override(
      args.lib_cells.map(({ target }) => target),
      args.vt,
    );
  },
);

const REASONS = {
  dont_touch: "they are dont_touch",
  dont_use: "that version of their cell is dont_use",
  "no such threshold": "their cell is not loaded in it",
};

const setVt = action(
  {
    name: "set_vt",
    summary: "Moves cells to a threshold. Any that are protected, or lack it, stay as they are, with a warning.",
    example: "set_vt HVT [get_cells -filter {slack > 100}]",
    operands: {
      vt: required(vtName, "The threshold."),
      cells: required(objects(["cell"]), "A hierarchical cell stands for those inside it."),
    },
  },
  ({ vt, cells }, { workspace, linked, notify }) => {
    for (const [obstacle, instances] of assignVt(workspace, cells.flatMap(leavesOf), vt)) {
      const names = listSome(
        instances.map((instance) => linked.design.instanceName(instance)),
        3,
      );
      notify("warning", `${instances.length} of the cells did not move to ${vt}, as ${REASONS[obstacle]}: ${names}`);
    }
  },
);

const protects = optional(boolean, "False lifts it.");

const setDontTouch = action(
  {
    name: "set_dont_touch",
    summary: "Protects instances from being swapped, deleted or rewired.",
    example: "set_dont_touch [all_registers]",
    operands: {
      cells: required(objects(["cell"]), "A hierarchical cell stands for those inside it."),
      value: protects,
    },
  },
  ({ cells, value = true }, { linked }) => {
    for (const { target } of cells) linked.editor.setDontTouch(target, value);
  },
);

const setDontUse = action(
  {
    name: "set_dont_use",
    summary: "Keeps library cells from being swapped in or added.",
    example: "set_dont_use {*/NOR4*_LVT}",
    operands: { lib_cells: required(objects(["lib_cell"]), "The library cells."), value: protects },
  },
  ({ lib_cells: cells, value = true }, { workspace }) => {
    for (const { target } of cells) workspace.libraries.setDontUse(target, value);
  },
);

export const thresholds: Topic = {
  title: "Thresholds",
  commands: [getVts, reportVtFamilies, setVtFamily, setVt, setDontTouch, setDontUse],
};
