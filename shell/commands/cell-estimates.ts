import { InputError } from "../../src/errors.ts";
import { compareEstimators, simulateInnerNodes } from "../../src/power/estimators/compare.ts";
import { deviceLeakage } from "../../src/power/switching/state-leakage.ts";
import { analyseSwitching } from "../../src/power/switching/switching.ts";
import { optional, required, type Topic } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { choice, integer, text } from "../declare/value-types.ts";
import { oneObject } from "../objects/resolve.ts";
import { cellLeakageReport, stateName } from "../reports/cell-leakage.ts";
import { switchingReport } from "../reports/switching.ts";
import { atCorner, oneCorner } from "./corners.ts";
import { vector } from "./vectors.ts";

const POINTS_BY_DEFAULT = 16;
const SAME_VOLTS = 1e-6;

const reportCellLeakage = report(
  {
    name: "report_cell_leakage",
    summary: "Shows a library cell's leakage and inner voltages by state: four published estimates beside ngspice.",
    example: "report_cell_leakage NAND2_X1_HVT",
    options: {
      state: optional(text("BITS"), "Only the states that start with these digits, one for each pin in turn."),
      corner: oneCorner,
    },
    operands: { lib_cell: required(oneObject("lib_cell"), "The cell, as CELL or LIBRARY/CELL.") },
    csv: true,
  },
  ({ lib_cell: { target }, state = "", corner }, { workspace }) => {
    const devices = workspace.devicesAt(corner);
    const cell = workspace.libraries.atCorner(target, corner ?? workspace.cornerNames[0]);
    const comparison = compareEstimators(devices, cell);
    const { circuit } = comparison;
    const states = comparison.states.filter((one) => stateName(circuit, one).startsWith(state));
    if (states.length === 0) {
      const pins = circuit.pinNames.join(" ");
      throw new InputError(`-state: ${cell.name} has no state "${state}". Its digits are the values of ${pins}.`);
    }
    return cellLeakageReport({ ...comparison, states }, simulateInnerNodes(devices, comparison));
  },
);

const reportSwitchingLeakage = report(
  {
    name: "report_switching_leakage",
    summary: "Estimates leakage and switching current over time, and the peak, as one vector changes to another.",
    example: "report_switching_leakage -from {a 0 b 0} -to {a 1 b 1}",
    options: {
      from: required(vector, "The vector before, as for report_leakage -vector."),
      to: required(vector, "The vector after."),
      model: optional(choice("library", "device"), "Where each state's leakage comes from; the library by default."),
      points: optional(integer(1, 100_000), `Average over this many equal spans; ${POINTS_BY_DEFAULT} by default.`),
      corner: oneCorner,
    },
    csv: true,
  },
  ({ from, to, model = "library", points = POINTS_BY_DEFAULT, corner }, context) => {
    const linked = atCorner(context, corner);
    const { design, devices } = linked;
    const leakageOf = model === "device" ? deviceLeakage(devices) : undefined;
    const result = analyseSwitching(linked, { from, to, slots: points, leakageOf }, context.workspace.poll);
    if (leakageOf) {
      const cells = design.instances().map((instance) => design.cellOf(instance));
      const { voltage } = devices.conditionsOf(cells.find(({ pins }) => pins.length > 0) ?? cells[0]);
      if (Math.abs(voltage - result.voltage) > SAME_VOLTS) {
        throw new InputError(
          `the device-level model is at ${voltage} V, but the library's delays and energies are at ${result.voltage} V. ` +
            `Run characterize_leakage -voltage ${result.voltage}, or use -model library.`,
        );
      }
    }
    return switchingReport(result, model);
  },
);

export const cellEstimates: Topic = {
  title: "Inside a cell, and while switching",
  commands: [reportCellLeakage, reportSwitchingLeakage],
};
