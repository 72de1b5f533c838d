import { figure, median, OPENSTA, printed, type Run, runCase, SLACKWATER } from "./measure.ts";

/** In ps, as for the reference slacks. */
const SLACK_TOLERANCE = 0.05;
/** OpenSTA works in single precision, and TNS sums the error of thousands of endpoints. */
const RELATIVE_TNS_TOLERANCE = 1e-4;

export interface Case {
  readonly name: string;
  readonly repeats: number;
  /** The seconds that count. */
  readonly time: (run: Run) => number;
  /** A case that reads the same gzipped files, if this one is too slow to run just to have OpenSTA unzip them. */
  readonly warmUp?: string;
}

export interface Comparison {
  readonly ours: Run;
  readonly theirs: Run;
}

export const wholeProcess = (run: Run): number => run.seconds;
export const swapLoop = (run: Run): number => figure(run.output, /^worst slack \S+, (\d+) ms$/m) / 1000;

/** Throws unless the two give one answer, so that a wrong one cannot win. */
export function checkAgreement(name: string, { ours, theirs }: Comparison): void {
  const tnsTolerance = Math.max(SLACK_TOLERANCE, Math.abs(printed(theirs, "tns")) * RELATIVE_TNS_TOLERANCE);
  for (const [what, tolerance] of Object.entries({ wns: SLACK_TOLERANCE, tns: tnsTolerance })) {
    const [one, other] = [printed(ours, what), printed(theirs, what)];
    if (Math.abs(one - other) > tolerance) throw new Error(`${name}: our ${what} is ${one}, but OpenSTA's is ${other}`);
  }
}

const compared = new Map<Case, Comparison>();

/** Each tool's median run. They take turns, so that a busy spell falls on both. */
export function compare(work: Case): Comparison {
  const known = compared.get(work);
  if (known) return known;
  runCase(OPENSTA, work.warmUp ?? work.name);
  const pairs = Array.from({ length: work.repeats }, () => {
    const pair = { ours: runCase(SLACKWATER, work.name), theirs: runCase(OPENSTA, work.name) };
    checkAgreement(work.name, pair);
    return pair;
  });
  const middle = (tool: keyof Comparison): Run =>
    median(
      pairs.map((pair) => pair[tool]),
      work.time,
    );
  const result = { ours: middle("ours"), theirs: middle("theirs") };
  compared.set(work, result);
  return result;
}
