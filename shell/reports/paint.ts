export interface Colour {
  /** In a terminal's table of 256, whose entries above 15 no theme changes. */
  readonly code: number;
  /** A softer tone of it, for a page. */
  readonly hex: string;
}

/** From cold to hot. In a terminal each has a contrast of at least 3 to 1 against both black and white. */
const THRESHOLD_COLOURS: readonly Colour[] = [
  { code: 32, hex: "#3d8bd4" },
  { code: 29, hex: "#2f9e7d" },
  { code: 136, hex: "#d9a13b" },
  { code: 166, hex: "#e0703c" },
  { code: 162, hex: "#cf5480" },
];
const GREY: Colour = { code: 244, hex: "#8a94a3" };
const RED = 160;
/** For two, three and four thresholds: the colours that differ most. */
const PICKS: Record<number, readonly number[]> = { 1: [0], 2: [0, 3], 3: [0, 2, 4], 4: [0, 1, 3, 4] };
/** From light to solid, for as many thresholds as the entry is long. */
const FILLS = ["█", "░█", "░▒█", "░▒▓█", "░▒▞▓█", "░▒▞▄▓█"];
const OTHER_FILL = "·";

/** `order` is the loaded thresholds, least leaky first. A cell of none of them is grey. */
export function thresholdColour(vt: string | undefined, order: readonly string[]): Colour {
  const rank = order.indexOf(vt as string);
  return rank < 0 ? GREY : THRESHOLD_COLOURS[(PICKS[order.length]?.[rank] ?? rank) % THRESHOLD_COLOURS.length];
}

/** Colours text, if colour is on. Whatever a colour says, words or a fill must say too. */
export class Paint {
  constructor(
    private readonly isOn: boolean,
    /** Least leaky first. */
    readonly thresholds: readonly string[] = [],
  ) {}

  /** With no threshold families loaded, these take the colours instead. */
  orFor(vts: readonly string[]): Paint {
    return this.thresholds.length > 0 ? this : new Paint(this.isOn, vts);
  }

  vt(vt: string | undefined, text: string): string {
    return this.tint(thresholdColour(vt, this.thresholds).code, text);
  }

  /** A run of the threshold's own character, for a bar that holds several thresholds. */
  fill(vt: string | undefined, length: number): string {
    const fills = FILLS[Math.min(this.thresholds.length, FILLS.length) - 1] ?? "";
    const rank = this.thresholds.indexOf(vt as string);
    return this.vt(vt, (rank < 0 ? OTHER_FILL : fills[rank % fills.length]).repeat(length));
  }

  /** Names the fills of these thresholds. */
  legend(vts: readonly (string | undefined)[]): string {
    return vts.map((vt) => `${this.fill(vt, 2)} ${vt ?? "other"}`).join("  ");
  }

  failing(text: string): string {
    return this.tint(RED, text);
  }

  muted(text: string): string {
    return this.tint(GREY.code, text);
  }

  private tint(code: number, text: string): string {
    return this.isOn && text ? `\x1b[38;5;${code}m${text}\x1b[39m` : text;
  }
}
