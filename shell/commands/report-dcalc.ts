import { InputError } from "../../src/errors.ts";
import { formatExpression } from "../../src/library/expression.ts";
import { MAX, MIN, TRANSITIONS } from "../../src/library/library.ts";
import { lookUp } from "../../src/library/table.ts";
import { allows } from "../../src/timing/clock-network.ts";
import { flag, required } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { leafPin } from "../objects/objects.ts";
import { oneObject } from "../objects/resolve.ts";
import type { Column, Row } from "../reports/table.ts";
import { tableReport, timeColumn } from "../reports/table-report.ts";
import { atCorner, oneCorner } from "./corners.ts";

export const reportDcalc = report(
  {
    name: "report_dcalc",
    aliases: ["report_delay_calculation"],
    summary:
      "Shows each arc between two pins of an instance: the slew and load that it sees, and what its tables give, before derates.",
    example: "set r [lindex [all_registers] 0]; report_dcalc -from $r/CK -to $r/Q",
    options: {
      from: required(oneObject("pin"), "The input, or a check's clock pin."),
      to: required(oneObject("pin"), "The output, or a check's data pin."),
      max: flag("For late paths; this is the default."),
      min: flag("For early paths."),
      corner: oneCorner,
    },
    csv: true,
  },
  (args, context) => {
    const { design, timer } = atCorner(context, args.corner);
    const [fromPin, toPin] = [leafPin(args.from), leafPin(args.to)];
    const analysis = timer.analysis(args.min ? MIN : MAX);
    analysis.endpointSlacks();
    const { delays } = analysis.arrivals;
    const { pinNode } = analysis.model.graph;
    const input =
      design.pinInstance[fromPin] === design.pinInstance[toPin] ? design.libPinOf(fromPin).index : undefined;
    const { arcSets, checks } = design.libPinOf(toPin);
    const { library } = design.cellOf(design.pinInstance[toPin]);
    const rows: Row[] = [];
    for (const [from, to] of TRANSITIONS.flatMap((one) => TRANSITIONS.map((other) => [one, other] as const))) {
      const edges = `${"^v"[from]} -> ${"^v"[to]}`;
      for (const { kind, arcs } of arcSets.filter((set) => set.from === input)) {
        const slew =
          kind === "launch" ? delays.clockSlew(pinNode[fromPin], from, fromPin) : delays.pinSlew(fromPin, from);
        const load = delays.loadAt(pinNode[toPin], to);
        for (const {
          sense,
          when,
          delay: { [to]: delay },
          slew: { [to]: slewTable },
        } of arcs) {
          if (!delay || !allows(sense, from, to)) continue;
          const lumped = { delay: lookUp(delay, slew, load), slew: slewTable ? lookUp(slewTable, slew, load) : 0 };
          const driven = delays.loads.wire(toPin, to)?.drive(delay, slewTable, slew, library) ?? lumped;
          rows.push({
            kind,
            when: when && formatExpression(when),
            edges,
            input_slew: slew,
            load,
            delay: driven.delay,
            slew: driven.slew,
          });
        }
      }
      for (const {
        role,
        mode,
        clockPin,
        clockTransition,
        when,
        margin: { [to]: margin },
      } of checks) {
        if (!margin || clockPin !== input || clockTransition !== from || mode !== delays.mode) continue;
        const slews = [
          analysis.opposite().arrivals.delays.clockSlew(pinNode[fromPin], from, fromPin),
          delays.pinSlew(toPin, to),
        ];
        rows.push({
          kind: role,
          when: when && formatExpression(when),
          edges,
          input_slew: slews[0],
          slew: slews[1],
          delay: lookUp(margin, slews[0], slews[1]),
        });
      }
    }
    if (rows.length === 0)
      throw new InputError(`there is no ${args.min ? "min" : "max"} arc from ${args.from} to ${args.to}`);
    const columns: Column[] = [
      { key: "kind", heading: "Arc" },
      { key: "edges", heading: "Edges" },
      timeColumn("input_slew", "Input slew"),
      { key: "load", heading: "Load", measure: "capacitance" },
      timeColumn("delay", "Delay"),
      timeColumn("slew", "Slew"),
      { key: "when", heading: "When" },
    ];
    return tableReport("arcs", { columns, rows }, "");
  },
);
