import type { Context } from "../context.ts";
import { safelyRendered } from "../declare/report.ts";
import { type Canvas, canvasFor } from "../reports/chart.ts";
import { NumberStyle } from "../reports/number-style.ts";
import type { TerminalTraits } from "../shell-api.ts";

/** Rows whose only control characters are our own colours, whatever the names in them hold. `draw` may run twice. */
export function drawSafely(
  context: Context,
  terminal: TerminalTraits,
  thresholds: readonly string[],
  draw: (canvas: Canvas) => string[],
): string[] {
  const render = (traits = terminal): string =>
    draw(canvasFor(new NumberStyle(context.units, undefined, traits), thresholds)).join("\n");
  return safelyRendered(render, terminal).split("\n");
}
