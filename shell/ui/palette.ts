/** Entries of the terminal's table of 256, which no theme changes. Each reads on both black and white. */
export const COLOURS = {
  command: 32,
  option: 29,
  variable: 162,
  string: 136,
  warning: 136,
  unknown: 160,
  error: 160,
  comment: 244,
  suggestion: 244,
} as const;
