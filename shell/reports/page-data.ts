import type { Units } from "../../src/library/library.ts";
import type { SlackBin } from "./bins.ts";
import type { Stage } from "./path-picture.ts";

/** A slack in JSON, which is `null` where unconstrained. */
export type Slack = number | null;

export interface PagePath {
  readonly header: string;
  readonly launch: number;
  readonly required: number;
  readonly slack: number;
  readonly stages: readonly Stage[];
}

export interface PageCheck {
  readonly worst: Slack;
  readonly totalNegative: number;
  readonly failing: number;
  readonly constrained: number;
  readonly unconstrained: number;
  readonly bins: readonly SlackBin[];
  readonly paths: readonly PagePath[];
}

/** What `write_html_report` hands to the script in its page, in SI units. */
export interface PageData {
  readonly design: string;
  /** What the figures rest on, as pairs of a label and a text. */
  readonly facts: readonly (readonly [string, string])[];
  readonly libraries: readonly string[];
  readonly units: Units;
  readonly digits: number;
  readonly vts: readonly string[];
  readonly coloured: readonly string[];
  readonly setup: PageCheck;
  readonly hold: PageCheck;
  readonly libCells: readonly { readonly name: string; readonly vt: string }[];
  /** In columns, which keeps the page small. `libCell` is an index into `libCells`. */
  readonly cells: {
    readonly name: readonly string[];
    readonly libCell: readonly number[];
    readonly slack: readonly Slack[];
    readonly holdSlack: readonly Slack[];
    readonly leakage: readonly number[];
  };
}
