import type { Workspace } from "../../../src/workspace.ts";
import type { Context } from "../../context.ts";
import type { TerminalTraits } from "../../shell-api.ts";
import { drawSafely } from "../draw-safely.ts";
import { type Figures, measureFigures } from "./figures.ts";
import { figuresText } from "./figures-text.ts";

const FIRST_STEPS = [
  ["Start with read_liberty FILE.", "Tab completes.", "help lists the commands."],
  ["For a demo: source $slackwater_root/examples/demo.tcl"],
];

function nextSteps({ libraries, moduleNames }: Workspace): string[][] {
  if (libraries.libraries.length === 0) return FIRST_STEPS;
  return [[moduleNames.length === 0 ? "Next: more libraries, then read_verilog FILE" : "Next: link_design"]];
}

/** What stands under the prompt: the next step, or the design's figures and how they moved since last shown. */
export class Status {
  private shown: Figures | undefined;

  constructor(private readonly context: Context) {}

  /** Groups of items, each group best kept on one row. */
  update(terminal: TerminalTraits): string[][] {
    const { context } = this;
    if (!context.workspace.isLinked) return nextSteps(context.workspace);
    const now = measureFigures(context);
    const before = this.shown?.design === now.design ? this.shown : undefined;
    this.shown = { ...now, timing: now.timing ?? before?.timing, leakage: now.leakage ?? before?.leakage };
    return drawSafely(context, terminal, (canvas) =>
      figuresText(now, before, canvas).map((items) => items.join("\t")),
    ).map((group) => group.split("\t"));
  }
}
