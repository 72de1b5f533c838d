import type { Rows } from "./verdict.ts";

export const DEVICE_ROWS: Rows = {};
