import type { Verification } from "../../src/power/verify.ts";
import type { Report } from "../declare/report.ts";

/** Adds ngspice's answer, and our error, to a report of one state. */
export function withVerification(report: Report, { total, error, seconds, loading }: Verification): Report {
  const figures = {
    total,
    error,
    ...(loading && { change: loading.change, change_error: loading.changeError, offset_error: loading.offsetError }),
  };
  return {
    text(style, layout) {
      const percent = (value: number): string => style.withUnit("change", value);
      const lines = [
        `ngspice, in ${seconds.toFixed(1)} s: ${style.withUnit("power", total)}. Our error is ${percent(error)}.`,
        loading
          ? `Loading changes it by ${percent(loading.change)}. Our error in that change is ${percent(loading.changeError)}, ` +
            `and in any net's offset at most ${style.withUnit("voltage", loading.offsetError).replace("+", "")}.`
          : "ngspice's figure includes loading. Add -loading to compare like with like.",
      ];
      return `${report.text(style, layout)}\n${lines.join("\n")}\n`;
    },
    json: () => ({ ...report.json(), ngspice: { ...figures, seconds } }),
    table: () => ({ columns: Object.keys(figures).map((key) => ({ key, heading: key })), rows: [figures] }),
  };
}
