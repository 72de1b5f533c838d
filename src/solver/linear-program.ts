import { runInWorker } from "../blocking-call.ts";

/** A linear or mixed-integer program to be made least. Its rows are compressed. */
export class LinearProgram {
  readonly colCost: number[] = [];
  readonly colLower: number[] = [];
  readonly colUpper: number[] = [];
  readonly integrality: (0 | 1)[] = [];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly starts = [0];
  readonly indices: number[] = [];
  readonly values: number[] = [];

  addColumn(cost: number, lower: number, upper: number, isInteger = false): number {
    this.colLower.push(lower);
    this.colUpper.push(upper);
    this.integrality.push(isInteger ? 1 : 0);
    return this.colCost.push(cost) - 1;
  }

  /** A column may appear only once in a row. */
  addRow(terms: Iterable<readonly [column: number, factor: number]>, lower: number, upper = lower): void {
    for (const [column, factor] of terms) {
      this.indices.push(column);
      this.values.push(factor);
    }
    this.starts.push(this.indices.length);
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
  }
}

export interface SolverJob {
  readonly program: LinearProgram;
  /** By their names in HiGHS. */
  readonly options: Readonly<Record<string, number | string | boolean>>;
  /** A feasible value for every column. */
  readonly start?: readonly number[];
}

export interface SolverResult {
  readonly isOptimal: boolean;
  /** The best that was found, if any. */
  readonly solution: Float64Array | undefined;
  /** Nothing feasible costs less. */
  readonly bound: number;
}

class Abandoned extends Error {}

/**
 * Solves with HiGHS. It is slow to heed its own time limit, so once `isOver` we take the last that it told us.
 * `meanwhile` is for other work in this thread, a little at a time.
 */
export function solveProgram(job: SolverJob, isOver: () => boolean, meanwhile?: () => void): SolverResult {
  let latest: SolverResult = { isOptimal: false, solution: undefined, bound: Number.NEGATIVE_INFINITY };
  let moreMayWait = false;
  const poll = (): void => {
    if (isOver()) throw new Abandoned();
    if (!moreMayWait) meanwhile?.();
    moreMayWait = false;
  };
  try {
    const worker = new URL("./highs-worker.ts", import.meta.url);
    return runInWorker<SolverJob, SolverResult, Partial<SolverResult>>(worker, job, poll, (news) => {
      latest = { ...latest, ...news };
      moreMayWait = true;
    });
  } catch (error) {
    if (error instanceof Abandoned) return latest;
    throw error;
  }
}
