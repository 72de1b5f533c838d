import type { CellCircuit } from "./cell-circuit.ts";
import type { Conditions } from "./model.ts";

/** A deck to run, or a cell to characterise. It crosses to a worker, so it holds no functions. */
export type Job = string | { readonly circuit: CellCircuit; readonly conditions: Conditions };

/** What ngspice printed, or a `DeviceCell` as JSON; or what was wrong with the job. */
export type Outcome = { readonly text: string } | { readonly failure: string };

export interface Batch {
  readonly jobs: readonly Job[];
  readonly threads: number;
  /** The caller stores STOP here, and the worker answers STOPPED once no ngspice is left. */
  readonly control: Int32Array;
}

export const STOP = 1;
export const STOPPED = 2;
