import { unitName } from "../../../src/library/units.ts";
import type { Canvas } from "../../reports/chart.ts";
import type { Figures } from "./figures.ts";

/** Less than this, in seconds or as a share of the leakage, is rounding. */
const NO_CHANGE = { time: 1e-18, share: 1e-12 };

const signed = (change: number, size: string): string => `${change < 0 ? "-" : "+"}${size}`;

/** Four digits and a prefix: the library's unit suits one cell, not a design. */
function wattsText(watts: number): string {
  const unit = watts > 0 ? Math.max(1e-18, Math.min(1, 1000 ** Math.floor(Math.log10(watts) / 3))) : 1;
  return `${Number((watts / unit).toPrecision(4))} ${unitName(unit, "W")}`;
}

function timingItems({ timing }: Figures, before: Figures["timing"], { style, paint }: Canvas): string[] {
  if (!timing) return [paint.muted("WNS, TNS: run report_wns")];
  if (timing.worstSlack === Infinity) return [paint.muted("unconstrained: read_sdc FILE")];
  const item = (label: string, of: (timing: NonNullable<Figures["timing"]>) => number): string => {
    const text = `${label} ${of(timing) === 0 ? "0" : style.withUnit("time", of(timing))}`;
    const change = before && before.worstSlack < Infinity ? of(timing) - of(before) : 0;
    const isShown = Math.abs(change) > NO_CHANGE.time;
    const note = isShown ? ` (${signed(change, style.format("time", Math.abs(change)))})` : "";
    return (of(timing) < 0 ? paint.failing(text) : text) + note;
  };
  return [
    item("WNS", ({ worstSlack }) => Math.min(0, worstSlack)),
    item("TNS", ({ tns }) => tns),
    ...(timing.worstSlack >= 0 ? [item("slack", ({ worstSlack }) => worstSlack)] : []),
  ];
}

function leakageItem({ leakage }: Figures, before: number | undefined, { paint }: Canvas): string {
  if (leakage === undefined) return paint.muted("leakage: run report_leakage");
  const change = before ? leakage / before - 1 : 0;
  const percent = Math.abs(change) * 100;
  const size = String(Number(percent.toPrecision(percent < 1 ? 2 : 3)));
  return `leakage ${wattsText(leakage)}${Math.abs(change) > NO_CHANGE.share ? ` (${signed(change, size)}%)` : ""}`;
}

/** Never 0% or 100% unless it is. */
function shareText(count: number, all: number): string {
  const percent = Math.round((100 * count) / all);
  if (percent === 0 && count > 0) return "<1%";
  return percent === 100 && count < all ? ">99%" : `${percent}%`;
}

function mixItems({ mix, cellCount }: Figures, before: Figures["mix"], { paint }: Canvas): string[] {
  return [...(mix ?? [])].flatMap(([vt, count]) => {
    const change = count - (before?.get(vt) ?? count);
    if (count === 0 && change === 0) return [];
    const note = change === 0 ? "" : ` (${signed(change, String(Math.abs(change)))})`;
    return `${paint.vt(vt, vt)} ${shareText(count, cellCount || 1)}${note}`;
  });
}

/** Two groups of short items: the design with its timing, then its leakage and thresholds. Changes are in brackets. */
export function figuresText(now: Figures, before: Figures | undefined, canvas: Canvas): string[][] {
  return [
    [now.design.name, ...timingItems(now, before?.timing, canvas)],
    [leakageItem(now, before?.leakage, canvas), ...mixItems(now, before?.mix, canvas)],
  ];
}
