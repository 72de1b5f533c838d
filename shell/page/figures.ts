import { type Measure, NumberStyle } from "../reports/number-style.ts";
import type { PageData, Slack } from "../reports/page-data.ts";
import { thresholdColour } from "../reports/paint.ts";
import { shareOf, type Tally, tallyOf } from "../reports/tally.ts";
import { element, styled } from "./dom.ts";

const POWER_UNITS = Object.entries({ W: 1, mW: 1e-3, µW: 1e-6, nW: 1e-9, pW: 1e-12, fW: 1e-15 });

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** The page's data, and how its numbers and thresholds are shown. */
export class Figures {
  readonly style: NumberStyle;
  /** Of each cell. */
  readonly vt: readonly string[];
  readonly whole: Tally;

  constructor(readonly data: PageData) {
    this.style = new NumberStyle(data.units, data.digits);
    this.vt = data.cells.libCell.map((cell) => data.libCells[cell].vt);
    this.whole = tallyOf(this.vt, data.cells.leakage);
  }

  time(seconds: Slack): string {
    return this.style.format("time", seconds ?? Infinity);
  }

  /** A sum of leakage, in the unit that suits its size. */
  power(watts: number): [value: string, unit: string] {
    const [unit, size] = POWER_UNITS.find(([, one]) => Math.abs(watts) >= one) ?? POWER_UNITS[POWER_UNITS.length - 1];
    return [(watts / size).toFixed(this.data.digits), unit];
  }

  heading(title: string, measure: Measure): string {
    return `${title} (${this.style.unit(measure)})`;
  }

  /** Such as "12 cells, 3.10 nW, 0.4% of leakage". */
  describe({ count, leakage }: Pick<Tally, "count" | "leakage">): string {
    const share = this.style.withUnit("percent", shareOf(leakage, this.whole.leakage));
    return `${counted(count, "cell")}, ${this.power(leakage).join(" ")}, ${share} of leakage`;
  }

  coloured<Made extends HTMLElement>(made: Made, vt: string | undefined): Made {
    return styled(made, { "--vt": thresholdColour(vt, this.data.coloured).hex });
  }

  label(vt: string): HTMLElement {
    return this.coloured(element("span", "vt", vt), vt);
  }

  legend(): HTMLElement {
    return element("div", "legend", ...this.data.vts.map((vt) => this.label(vt)));
  }

  /** Parts end to end, each as long as its amount. */
  stack(parts: readonly (readonly [vt: string | undefined, amount: number])[]): HTMLElement {
    const shown = parts.filter(([, amount]) => amount > 0);
    const sum = shown.reduce((total, [, amount]) => total + amount, 0);
    const pieces = shown.map(([vt, amount]) =>
      styled(this.coloured(element("i", ""), vt), { "flex-grow": String((100 * amount) / sum) }),
    );
    return element("div", "stack", ...pieces);
  }
}
