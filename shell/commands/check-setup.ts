import { MAX } from "../../src/library/library.ts";
import { findGaps, type Gap } from "../../src/timing/setup-gaps.ts";
import { command, flag } from "../declare/command.ts";
import { timedCorners } from "./corners.ts";

const GAPS: Record<Gap, string> = {
  no_input_delay: "input ports have no set_input_delay",
  no_output_delay: "output ports have no set_output_delay",
  no_clock: "register clock pins have no clock",
  multiple_clock: "register clock pins have several clocks",
  unconstrained_endpoints: "endpoints are unconstrained",
  loops: "combinational loops are broken",
};
const gapNames = Object.keys(GAPS) as Gap[];

export const checkSetup = command(
  {
    name: "check_setup",
    aliases: ["check_timing"],
    summary:
      "Shows what the constraints leave untimed, and gives 1 if there is nothing. With no flag it makes every check but -multiple_clock.",
    example: "check_setup -verbose",
    options: {
      verbose: flag("List the pins."),
      ...(Object.fromEntries(gapNames.map((gap) => [gap, flag(`Whether ${GAPS[gap]}.`)])) as Record<
        Gap,
        ReturnType<typeof flag>
      >),
      generated_clocks: flag("Has no effect: a generated clock with no master is refused when it is defined."),
    },
  },
  (args, context) => {
    const gaps = findGaps(timedCorners(context)[0].timer.analysis(MAX));
    const asked = gapNames.filter((gap) => args[gap]);
    const wanted =
      asked.length > 0 || args.generated_clocks ? asked : gapNames.filter((gap) => gap !== "multiple_clock");
    const found = wanted.filter((gap) => gaps[gap].length > 0);
    for (const gap of found) {
      const names = args.verbose ? gaps[gap].map((pin) => `  ${context.linked.design.pinName(pin)}\n`).sort() : [];
      context.host.stdout(`Warning: ${gaps[gap].length} ${GAPS[gap]}.\n${names.join("")}`);
    }
    return found.length === 0 ? "1" : "0";
  },
);
