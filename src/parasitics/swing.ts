import { type Library, RISE, type Transition } from "../library/library.ts";

const RAMP_POINTS = 1024;
const RAMP_GROWTH = 1.008;

/** When a capacitor behind a resistor reaches `level`, fed by a ramp that lasts `ramp`. Times are in units of RC. */
export function lumpedCrossing(level: number, ramp: number): number {
  const afterRamp = ramp + Math.log(-Math.expm1(-ramp) / (ramp * (1 - level)));
  if (afterRamp >= ramp) return afterRamp;
  // The curve is convex here, so Newton's method descends to the root from the ramp's end.
  let time = ramp;
  for (let step = time; step > time * 1e-9; time -= step) {
    const slope = -Math.expm1(-time);
    step = (time - slope - level * ramp) / slope;
  }
  return time;
}

/** Where a library measures one transition, as fractions of the supply. */
export class Swing {
  /** Ramps, and the time that each takes a lumped load from `low` to `middle`, in units of RC. */
  private readonly ramps: number[] = [];
  private readonly gaps: number[] = [];

  constructor(
    readonly low: number,
    readonly middle: number,
    readonly high: number,
    /** The time from `low` to `high`, for a slew of one in a table. */
    readonly derate: number,
  ) {
    // Any ramp that ends before the load reaches `low` gives the gap of a step, so the list starts at the last of them.
    let ramp = low;
    while (lumpedCrossing(low, ramp * RAMP_GROWTH) >= ramp * RAMP_GROWTH) ramp *= RAMP_GROWTH;
    for (; this.ramps.length < RAMP_POINTS; ramp *= RAMP_GROWTH) {
      this.ramps.push(ramp);
      this.gaps.push(lumpedCrossing(middle, ramp) - lumpedCrossing(low, ramp));
    }
  }

  /** The length of the ramp that gives a lumped load this table slew. NaN if even a step is too slow. */
  rampFor(slew: number, timeConstant: number): number {
    const { ramps, gaps } = this;
    const gap = (slew * this.derate * (this.middle - this.low)) / (this.high - this.low) / timeConstant;
    if (!(gap > gaps[0])) return Number.NaN;
    let below = 0;
    for (let step = RAMP_POINTS / 2; step > 0; step >>= 1) if (gaps[below + step] < gap) below += step;
    below = Math.min(below, RAMP_POINTS - 2);
    const share = (gap - gaps[below]) / (gaps[below + 1] - gaps[below]);
    return (ramps[below] + share * (ramps[below + 1] - ramps[below])) * timeConstant;
  }
}

function readSwing({ source }: Library, edge: string): Swing {
  const names = ["slew_lower", "output", "slew_upper"].map((name) => `${name}_threshold_pct_${edge}`);
  const [low, middle, high] = [20, 50, 80].map((usual, at) => (source.number(names[at]) ?? usual) / 100);
  if (!(low > 0 && low < middle && middle < high && high < 1)) {
    source.fail(`wire delays need ${names.join(", ")} to increase, between 0 and 100`, names[0]);
  }
  const derate = source.number("slew_derate_from_library") ?? 1;
  if (derate <= 0) source.fail("slew_derate_from_library must be above zero", "slew_derate_from_library");
  return new Swing(low, middle, high, derate);
}

const known = new WeakMap<Library, readonly [Swing, Swing]>();

export function swingOf(library: Library, transition: Transition): Swing {
  let swings = known.get(library);
  if (!swings) {
    swings = [readSwing(library, "rise"), readSwing(library, "fall")];
    known.set(library, swings);
  }
  return swings[transition === RISE ? 0 : 1];
}
