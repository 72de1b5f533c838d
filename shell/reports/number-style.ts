import type { Units } from "../../src/library/library.ts";
import { unitName } from "../../src/library/units.ts";
import type { TerminalTraits } from "../shell-api.ts";

export type Measure = "time" | "power" | "capacitance" | "percent" | "change" | "voltage";

/** Writes SI values in the library's units. */
export class NumberStyle {
  constructor(
    private readonly units: Units,
    readonly digits = 2,
    /** Missing unless the text goes straight to a screen. */
    readonly terminal?: TerminalTraits,
  ) {}

  unit(measure: Measure): string {
    if (measure === "percent" || measure === "change") return "%";
    if (measure === "voltage") return "mV";
    return unitName(this.units[measure], { time: "s", power: "W", capacitance: "F" }[measure]);
  }

  format(measure: Measure, value: number): string {
    if (!Number.isFinite(value)) return value === Infinity ? "INF" : "-";
    if (measure === "time" || measure === "capacitance") return (value / this.units[measure]).toFixed(this.digits);
    if (measure === "percent") return (value * 100).toFixed(Math.min(this.digits, 1));
    if (measure === "power") return this.neverZero(value / this.units.power);
    return (value > 0 ? "+" : "") + this.neverZero(value * (measure === "change" ? 100 : 1000));
  }

  withUnit(measure: Measure, value: number): string {
    const unit = this.unit(measure);
    return this.format(measure, value) + (Number.isFinite(value) ? (unit === "%" ? "" : " ") + unit : "");
  }

  /** Leakage spans many decades, so a value below one gets as many significant digits as a larger one does. */
  private neverZero(value: number): string {
    const leadingZeros = value === 0 ? 0 : Math.max(0, -Math.floor(Math.log10(Math.abs(value))));
    return value.toFixed(Math.min(20, this.digits + leadingZeros));
  }
}
