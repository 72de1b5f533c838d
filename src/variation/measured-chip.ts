import { InputError } from "../errors.ts";
import { RandomBits } from "../logic/random-bits.ts";
import type { Bits } from "../standby/circuit.ts";
import { searchVector } from "../standby/search.ts";
import type { ChipModel, Scales } from "./chip-model.ts";
import { FEWEST_READINGS, type Fit, fitScales } from "./fit-scales.ts";
import { normalsFrom } from "./random-normals.ts";
import { refineFrom } from "./representatives.ts";

/** Readings times instances. The fit holds a number for each. */
const MOST_ENTRIES = 2 ** 26;
/** No process or temperature moves a die this far from its library, but a wrong unit does. */
const MOST_DIE_SCALE = 1e4;

export interface Reading {
  readonly bits: Bits;
  readonly watts: number;
}

export interface ChipSearch {
  readonly seed: number;
  /** With these, the search is one round of flips from each. */
  readonly representatives?: readonly Bits[];
  /** Called often. It may throw to stop the work. */
  tick(doing: string, done: number): void;
}

/** The watts are those that the fit predicts. */
export interface ChipVector {
  readonly fit: Fit;
  readonly own: Reading;
  readonly nominal: Reading;
  readonly mean: number;
}

/** A random chip, and its leakage under random vectors. `noise` is the sigma of a reading's logarithm. */
export function simulateReadings(
  model: ChipModel,
  { count, sigma, noise, seed }: { count: number; sigma: number; noise: number; seed: number },
  onReading: (done: number) => void,
): { chip: Scales; readings: Reading[] } {
  const random = new RandomBits(seed);
  const normal = normalsFrom(random);
  const chip = model.sampleChip(sigma, normal);
  const walker = model.walkerOn(model.wattsOn(chip));
  const readings = Array.from({ length: count }, (_, done): Reading => {
    onReading(done);
    const bits = model.randomBits(random);
    return { bits, watts: walker.set(bits) * Math.exp(noise * normal()) };
  });
  return { chip, readings };
}

function fitReadings(model: ChipModel, readings: readonly Reading[], poll: () => void): Fit {
  if (readings.length < FEWEST_READINGS) {
    throw new InputError(`a fit needs at least ${FEWEST_READINGS} readings, and there are ${readings.length}`);
  }
  const most = Math.floor(MOST_ENTRIES / model.instanceCount);
  if (readings.length > most) throw new InputError(`a design of this size can be fitted to at most ${most} readings`);
  const walker = model.walkerOn(model.nominal);
  const rows = readings.map(({ bits, watts }) => {
    poll();
    walker.set(bits);
    return model.wattsAt(walker).map((nominal) => nominal / watts);
  });
  const fit = fitScales(rows, poll);
  if (fit.dieScale < MOST_DIE_SCALE && fit.dieScale > 1 / MOST_DIE_SCALE) return fit;
  const fault = `the readings are ${fit.dieScale.toPrecision(2)} times the design's leakage`;
  throw new InputError(`${fault}. They are taken as watts, unless the heading has a unit, as in "leakage (nW)".`);
}

/** Recovers a chip's scale factors, and finds the vector that suits them. */
export function findChipVector(
  model: ChipModel,
  readings: readonly Reading[],
  { seed, representatives, tick }: ChipSearch,
): ChipVector {
  const fit = fitReadings(model, readings, () => tick("Fitting scale factors", 0));
  const request = (doing: string) => ({ goal: "min", seed, tick: (done: number) => tick(doing, done) }) as const;
  const nominal = searchVector(model.circuit, model.nominal, request("Finding the nominal vector")).bits;
  const watts = model.wattsOn(fit.scales);
  const walker = model.walkerOn(watts);
  const searching = request("Finding the chip's vector");
  const { bits } = representatives
    ? refineFrom([nominal, ...representatives], walker, () => searching.tick(0))
    : searchVector(model.circuit, watts, { ...searching, start: nominal });
  const predicted = (one: Bits): Reading => ({ bits: one, watts: walker.set(one) });
  return { fit, own: predicted(bits), nominal: predicted(nominal), mean: model.meanOn(fit.scales) };
}
