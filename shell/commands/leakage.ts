import { InputError } from "../../src/errors.ts";
import { MODES } from "../../src/library/library.ts";
import type { InstanceId, PinId } from "../../src/netlist/ids.ts";
import type { Vector } from "../../src/power/vector.ts";
import { flag, optional, type Topic, type ValueType } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { choice, integer } from "../declare/value-types.ts";
import { leafPin, leavesOf } from "../objects/objects.ts";
import { objects, resolve } from "../objects/resolve.ts";
import { leakageReport, recordedBasis } from "../reports/leakage.ts";
import { type Column, tableJson, tableText } from "../reports/table.ts";
import { asList, asString } from "../tcl/index.ts";
import { analysesOf, atCorner, cornerName, oneCorner } from "./corners.ts";

const LISTED_BY_DEFAULT = 10;

export const vector: ValueType<Vector> = {
  label: "{PORT BIT ...}",
  parse(value, context) {
    const words = asList(value);
    if (words.length % 2 !== 0) throw new InputError("it takes pairs of a port and a bit, but the last has no bit");
    const bits = new Map<PinId, 0 | 1>();
    for (let at = 0; at < words.length; at += 2) {
      const pins = resolve(words[at], ["port", "pin"], context);
      const digits = asString(words[at + 1]);
      if (!/^[01]+$/.test(digits) || (digits.length > 1 && digits.length !== pins.length)) {
        const wanted = pins.length > 1 ? `0, 1 or ${pins.length} binary digits` : "0 or 1";
        throw new InputError(`${asString(words[at])} must be ${wanted}, not "${digits}"`);
      }
      pins.forEach((pin, position) => {
        const bit = (digits[position] ?? digits) === "1" ? 1 : 0;
        if (bits.get(leafPin(pin)) === 1 - bit) throw new InputError(`${pin} is given as both 0 and 1`);
        bits.set(leafPin(pin), bit);
      });
    }
    return bits;
  },
};

const reportLeakage = report(
  {
    name: "report_leakage",
    summary: "Shows leakage in one state, or averaged over states.",
    example: "report_leakage -loading -by vt",
    options: {
      vector: optional(
        vector,
        "A value for every input, and for any register's output. A bus or a pattern takes one bit for all, or one for each.",
      ),
      loading: flag("Include the effect that cells have on each other. It needs a device-level model."),
      model: optional(choice("library"), "Where each state's leakage comes from: the Liberty library."),
      by: optional(choice("vt", "type", "hierarchy"), "Split the total."),
      method: optional(
        choice("simulation", "propagation"),
        "How to average: by simulation, the default, or by LEE's propagation, which adds each cell's least and most.",
      ),
      top: optional(integer(0), `List this many cells; ${LISTED_BY_DEFAULT} with -loading or propagation, else none.`),
      corner: oneCorner,
      samples: optional(integer(1, 2 ** 30), "States to simulate; by default up to 65536, and fewer for a big design."),
      seed: optional(integer(0, 2 ** 31 - 1), "Seeds the simulation; 1 by default."),
    },
    csv: true,
  },
  ({ vector, loading, method, samples, seed, by, top, corner }, context) => {
    const { workspace } = context;
    const linked = atCorner(context, corner);
    const propagates = method === "propagation";
    if (propagates && loading) throw new InputError("-loading needs real states, which only -method simulation has");
    const result = linked.leakage.analyse({ vector, loading, method, samples, seed });
    return leakageReport(
      result,
      { by, top: top ?? (loading || propagates ? LISTED_BY_DEFAULT : 0) },
      { libraries: workspace.libraries, linked },
    );
  },
);

const CELL_COLUMNS: Column[] = [
  { key: "name", heading: "Instance" },
  { key: "cell", heading: "Cell" },
  { key: "vt", heading: "Vt" },
  { key: "slack", heading: "Slack", measure: "time" },
  { key: "hold_slack", heading: "Hold slack", measure: "time" },
  { key: "leakage", heading: "Leakage", measure: "power" },
];

const reportCells = report(
  {
    name: "report_cells",
    summary: "Shows each instance's threshold, slack and mean leakage.",
    example: "report_cells -sort leakage -top 10",
    options: {
      sort: optional(choice("slack", "leakage"), "Worst first; by default in the netlist's order."),
      top: optional(integer(0), "Only the first so many."),
      corner: optional(cornerName, "By default slack is the worst of all corners, and leakage that of the first."),
    },
    operands: { cells: optional(objects(["cell"]), "All by default. A hierarchical cell stands for those inside it.") },
    csv: true,
  },
  ({ sort, top, cells, corner }, context) => {
    const { libraries } = context.workspace;
    const { design } = context.linked;
    const { leakage } = atCorner(context, corner);
    const [setupSlack, holdSlack] = MODES.map((mode) => {
      const analyses = analysesOf(mode, context, corner);
      return (instance: InstanceId): number =>
        Math.min(...analyses.map((analysis) => analysis.instanceSlack(instance)));
    });
    const instances = cells ? [...new Set(cells.flatMap(leavesOf))] : design.instances();
    const keys =
      sort && instances.map((instance) => (sort === "slack" ? setupSlack(instance) : -leakage.ofInstance(instance)));
    const sorted = keys
      ? [...keys.keys()].sort((a, b) => keys[a] - keys[b] || a - b).map((at) => instances[at])
      : instances;
    const rows = sorted.slice(0, top).map((instance) => ({
      name: design.instanceName(instance),
      cell: design.cellOf(instance).name,
      vt: libraries.thresholds.vtOf(design.cellOf(instance)),
      slack: setupSlack(instance),
      hold_slack: holdSlack(instance),
      leakage: leakage.ofInstance(instance),
    }));
    const table = { columns: CELL_COLUMNS, rows };
    const recorded = leakage.recordedCounts();
    return {
      text: (style) => tableText(table, style) + (recorded ? `\nLeakage: ${recordedBasis(recorded)}.\n` : ""),
      json: () => ({ cells: tableJson(table), ...(recorded && { recorded }) }),
      table: () => table,
    };
  },
);

export const leakage: Topic = { title: "Leakage", commands: [reportLeakage, reportCells] };
