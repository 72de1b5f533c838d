import type { InstanceId } from "../../../src/netlist/ids.ts";
import type { Canvas } from "../../reports/chart.ts";
import type { SearchField } from "./search-field.ts";

/** One screen of the browser. */
export interface Page {
  readonly title: string;
  /** Its own keys, for the bottom row. */
  readonly keys: string;
  /** The instance that `+` and `-` would swap. */
  readonly instance: InstanceId | undefined;
  readonly search?: SearchField;
  draw(canvas: Canvas, height: number): string[];
  /** May lead to another page. */
  press(key: string): Page | undefined;
  /** What Enter or Right leads to. */
  open(): Page | undefined;
}
