import { RandomBits } from "../logic/random-bits.ts";
import type { Bits } from "../standby/circuit.ts";
import { searchVector } from "../standby/search.ts";
import type { ChipModel } from "./chip-model.ts";
import { normalsFrom } from "./random-normals.ts";
import { chooseRepresentatives, type Representative, refineFrom } from "./representatives.ts";

/** Each model chip's search, as a share of a whole one. It starts from the nominal vector. */
const CHIP_EFFORT = 0.03;

export interface StudyRequest {
  readonly chips: number;
  readonly sigma: number;
  /** Bits by which a model chip's vector may differ from its representative. */
  readonly distance: number;
  readonly seed: number;
  /** Called often. It may throw to stop the work. */
  tick(doing: string, done: number): void;
}

/** One new chip's watts. */
export interface ChipOutcome {
  /** Over random vectors. */
  readonly mean: number;
  /** Under the best of 10,000 random vectors, and under the best vector, both chosen without variation. */
  readonly random: number;
  readonly nominal: number;
  readonly own: number;
}

export interface ChipStudy {
  readonly nominal: Bits;
  readonly representatives: readonly Representative[];
  readonly outcomes: readonly ChipOutcome[];
}

/** Chooses representatives on one set of chips, and tries them on as many new ones. */
export function studyChips(model: ChipModel, { chips, sigma, distance, seed, tick }: StudyRequest): ChipStudy {
  const draws = new RandomBits(seed);
  const normal = normalsFrom(draws);
  const whole = { goal: "min", seed, tick: (done: number) => tick("Finding the nominal vector", done) } as const;
  const nominal = searchVector(model.circuit, model.nominal, whole).bits;
  const blind = { ...whole, method: "random", start: model.randomBits(draws) } as const;
  const random = searchVector(model.circuit, model.nominal, blind).bits;
  const vectors = Array.from({ length: chips }, (_, chip) => {
    const searching = (done: number): void => tick("Searching model chips", (chip + done) / chips);
    const request = { goal: "min", start: nominal, seed: seed + chip, scale: CHIP_EFFORT, tick: searching } as const;
    return searchVector(model.circuit, model.wattsOn(model.sampleChip(sigma, normal)), request).bits;
  });
  const representatives = chooseRepresentatives(vectors, distance, () => tick("Choosing representatives", 0));
  const starts = [nominal, ...representatives.map(({ bits }) => bits)];
  const outcomes = Array.from({ length: chips }, (_, chip): ChipOutcome => {
    const scales = model.sampleChip(sigma, normal);
    const walker = model.walkerOn(model.wattsOn(scales));
    const { bits } = refineFrom(starts, walker, () => tick("Trying new chips", chip / chips));
    return {
      mean: model.meanOn(scales),
      random: walker.set(random),
      nominal: walker.set(nominal),
      own: walker.set(bits),
    };
  });
  return { nominal, representatives, outcomes };
}
