import type { Rows } from "./verdict.ts";

export const PROMPT_ROWS: Rows = {};
