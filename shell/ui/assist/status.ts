import { meanLeakage } from "../../../src/library/cell-states.ts";
import { logicSignature } from "../../../src/library/signatures.ts";
import type { Workspace } from "../../../src/workspace.ts";
import type { Context } from "../../context.ts";
import type { TerminalTraits } from "../../shell-api.ts";
import { drawSafely } from "../draw-safely.ts";
import type { StatusItems } from "../engine-protocol.ts";
import { type Figures, measureFigures, measureMix, unlessItFails } from "./figures.ts";
import { figuresText } from "./figures-text.ts";

const SLICE_MILLISECONDS = 8;
const FIRST_STEPS = [
  ["Start with read_liberty FILE.", "Tab completes.", "help lists the commands."],
  ["For a demo: source $slackwater_root/examples/demo.tcl"],
];

function nextSteps({ libraries, moduleNames }: Workspace): StatusItems {
  if (libraries.libraries.length === 0) return FIRST_STEPS;
  return [[moduleNames.length === 0 ? "Next: more libraries, then read_verilog FILE" : "Next: link_design"]];
}

/** What stands under the prompt: the next step, or the design's figures and how they moved since last shown. */
export class Status {
  private shown: Figures | undefined;
  private background: NodeJS.Immediate | undefined;

  constructor(
    private readonly context: Context,
    private readonly terminal: () => TerminalTraits,
    private readonly show: (items: StatusItems) => void,
  ) {}

  /** Shows it at once, and again if the threshold mix comes later. */
  update(): void {
    const { context } = this;
    if (!context.workspace.isLinked) {
      this.show(nextSteps(context.workspace));
      return;
    }
    const now = measureFigures(context);
    const before = this.shown?.design === now.design ? this.shown : undefined;
    const present = (mix: Figures["mix"]): void => {
      const { timing = before?.timing, leakage = before?.leakage } = now;
      this.shown = { ...now, timing, leakage, mix: mix ?? before?.mix };
      const rows = drawSafely(context, this.terminal(), [...(mix?.keys() ?? [])], (canvas) =>
        figuresText({ ...now, mix }, before, canvas).map((items) => items.join("\t")),
      );
      this.show(rows.map((row) => row.split("\t")));
    };
    const unread = context.workspace.libraries.cells.keys();
    const goOn = (): boolean => {
      const isReady = this.readSome(unread);
      if (isReady) present(measureMix(context));
      else this.background = setImmediate(goOn);
      return isReady;
    };
    if (!goOn()) present(undefined);
  }

  /** Before a command runs. */
  stop(): void {
    clearImmediate(this.background);
  }

  /**
   * To tell thresholds apart, every library cell must be read, which can take seconds. It is done a slice at a time
   * between the prompt's requests. True when all are read.
   */
  private readSome(names: Iterator<string>): boolean {
    const { cells } = this.context.workspace.libraries;
    for (const end = performance.now() + SLICE_MILLISECONDS; performance.now() < end; ) {
      const { done, value: name } = names.next();
      if (done) return true;
      unlessItFails(() => {
        const cell = cells.get(name);
        return cell && [logicSignature(cell), meanLeakage(cell)];
      });
    }
    return false;
  }
}
