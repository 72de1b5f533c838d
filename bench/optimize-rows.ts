import type { Rows } from "./verdict.ts";

export const OPTIMIZE_ROWS: Rows = {};
