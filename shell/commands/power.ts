import { EVEN_ACTIVITY, type Rate, withoutNets } from "../../src/constraints/activity.ts";
import { InputError, listSome } from "../../src/errors.ts";
import type { PinId } from "../../src/netlist/ids.ts";
import { pinOrigins } from "../../src/power/dynamic/annotation.ts";
import { analysePower } from "../../src/power/dynamic/power.ts";
import { type ActivityFile, withActivityFile } from "../../src/power/dynamic/read-activity.ts";
import type { Context } from "../context.ts";
import { type Arguments, action, type Command, flag, optional, required, type Topic } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { file, integer, number, text } from "../declare/value-types.ts";
import { leafPin, leavesOf } from "../objects/objects.ts";
import { objects, oneObject } from "../objects/resolve.ts";
import { annotationReport, groupPowerReport, instancePowerReport, powerRow } from "../reports/power.ts";
import { portsFacing } from "./boundary.ts";
import { atCorner, oneCorner } from "./corners.ts";

const reportPower = report(
  {
    name: "report_power",
    summary: "Shows internal, switching and leakage power in watts, by group or by instance.",
    example: "report_power -highest_power_instances 5",
    options: {
      instances: optional(
        objects(["cell"]),
        "A row for each of these, greatest first. A hierarchical cell sums those inside it.",
      ),
      corner: oneCorner,
      highest_power_instances: optional(integer(1), "Only so many rows, of -instances or else of all library cells."),
    },
    csv: true,
  },
  ({ instances, highest_power_instances: most, corner }, context) => {
    const { notify, workspace } = context;
    const linked = atCorner(context, corner);
    const { design } = linked;
    const result = analysePower(linked, notify, workspace.poll);
    if (instances) {
      const rows = [...new Set(instances)].map((cell) => powerRow(result, String(cell), leavesOf(cell)));
      return instancePowerReport(rows.sort((a, b) => b.total - a.total).slice(0, most));
    }
    if (most === undefined) return groupPowerReport(result, design);
    const totals = result.internal.map(
      (watts, instance) => watts + result.switching[instance] + result.leakage[instance],
    );
    const highest = design
      .instances()
      .sort((a, b) => totals[b] - totals[a])
      .slice(0, most);
    return instancePowerReport(highest.map((instance) => powerRow(result, design.instanceName(instance), [instance])));
  },
);

const SCOPE = {
  scope: optional(text("PATH"), "Where the design is in the file, such as tb/dut; the outermost scope by default."),
};
const FILE = { path: required(file, "Plain or gzip.") };

function readActivity(source: ActivityFile, { linked, notify, workspace }: Context): void {
  linked.constraints.activity = withActivityFile(linked, source, notify, workspace.poll);
}

function readCommand(format: ActivityFile["format"], summary: string): Command {
  const name = `read_${format}`;
  return action(
    { name, summary, example: `${name} -scope tb/dut run.${format}`, options: SCOPE, operands: FILE },
    ({ scope, path }, context) => readActivity({ format, path, scope }, context),
  );
}

const readPowerActivities = action(
  {
    name: "read_power_activities",
    summary: "The older spelling of read_vcd.",
    example: "read_power_activities -scope tb/dut -vcd run.vcd",
    options: { ...SCOPE, vcd: flag("The file is a VCD, as it always is.") },
    operands: FILE,
  },
  ({ scope, path }, context) => readActivity({ format: "vcd", path, scope }, context),
);

const TARGETS = {
  input: flag("For the inputs that have none of their own."),
  global: flag(
    "For those inputs and every other signal but clocks, in place of propagation. Leakage takes it for inputs and registers.",
  ),
  input_ports: optional(objects(["port"]), "For these inputs."),
  pins: optional(objects(["pin"]), "For these pins. An output speaks for its whole net."),
};

const RATE = {
  activity: optional(number("TOGGLES", 0), "Toggles in a clock period. With neither this nor -density there are none."),
  density: optional(number("TOGGLES", 0), "Toggles in one unit of time."),
  clock: optional(oneObject("clock"), "The clock for -activity; the fastest by default."),
};

function rateOf({ activity, density, clock }: Arguments<typeof RATE>, { units }: Context): Rate | undefined {
  if (activity !== undefined && density !== undefined) throw new InputError("give -activity or -density, not both");
  if (density !== undefined) return { toggles: density / units.time, per: "second" };
  if (activity === undefined) return undefined;
  return clock ? { toggles: activity / clock.target.period, per: "second" } : { toggles: activity, per: "cycle" };
}

function withoutClocks(ports: readonly PinId[], { linked: { design, constraints }, notify }: Context): PinId[] {
  const sources = new Set(constraints.clocks.flatMap((clock) => clock.sources));
  const skipped = ports.filter((port) => sources.has(port)).map((port) => design.pinName(port));
  if (skipped.length > 0)
    notify("warning", `a clock port toggles as its clock does, so this leaves out ${listSome(skipped)}`);
  return ports.filter((port) => !sources.has(port));
}

const setPowerActivity = action(
  {
    name: "set_power_activity",
    summary:
      "Sets how often signals toggle and how likely they are to be 1; by default for inputs, which start at 0.1 and one half.",
    example: "set_power_activity -input_ports {a[*]} -activity 0.2 -duty 0.1",
    options: {
      ...TARGETS,
      ...RATE,
      duty: optional(number("PROBABILITY", 0, 1), "The probability of 1; one half by default."),
    },
  },
  (args, context) => {
    const { duty = 0.5, input, global, input_ports: ports, pins } = args;
    const { constraints } = context.linked;
    const setting = { duty, rate: rateOf(args, context) };
    const inputs = portsFacing("input", ports ?? [], context);
    const named = [...(setting.rate ? withoutClocks(inputs, context) : inputs), ...(pins ?? []).map(leafPin)];
    const { activity } = constraints;
    constraints.activity = {
      ...activity,
      inputs: global ? undefined : input || !(ports || pins) ? setting : activity.inputs,
      global: global ? setting : activity.global,
      pins: new Map([...activity.pins, ...named.map((pin) => [pin, setting] as const)]),
    };
  },
);

const unsetPowerActivity = action(
  {
    name: "unset_power_activity",
    summary: "Takes back activity that was set or read; with no option, all of it.",
    example: "unset_power_activity -input_ports {a[*]}",
    options: TARGETS,
  },
  ({ input, global, input_ports: ports, pins }, context) => {
    const { design, constraints } = context.linked;
    const named = new Set([...portsFacing("input", ports ?? [], context), ...(pins ?? []).map(leafPin)]);
    const nets = [...named].filter((pin) => design.drivesNet(pin)).map((pin) => design.pinNet[pin]);
    const activity = input || global || ports || pins ? constraints.activity : EVEN_ACTIVITY;
    constraints.activity = {
      inputs: input ? undefined : activity.inputs,
      global: global ? undefined : activity.global,
      pins: new Map([...activity.pins].filter(([pin]) => !named.has(pin))),
      recording: withoutNets(activity.recording, nets),
    };
  },
);

const reportActivityAnnotation = report(
  {
    name: "report_activity_annotation",
    summary: "Counts pins by where their activity comes from.",
    example: "report_activity_annotation -report_unannotated",
    options: {
      report_annotated: flag("List the pins that have activity of their own."),
      report_unannotated: flag("List the pins whose activity is propagated or a default."),
    },
    csv: true,
  },
  ({ report_annotated: annotated, report_unannotated: unannotated }, { linked }) =>
    annotationReport(pinOrigins(linked), { annotated, unannotated }, linked.design),
);

export const power: Topic = {
  title: "Power",
  commands: [
    reportPower,
    setPowerActivity,
    unsetPowerActivity,
    readCommand(
      "vcd",
      "Reads toggle rates, and the time that each cell spends in each state, from a value change dump.",
    ),
    readCommand("saif", "Reads toggle rates and duties from a SAIF file."),
    readPowerActivities,
    reportActivityAnnotation,
  ],
};
