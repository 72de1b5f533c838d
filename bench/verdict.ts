/** Benchmark rows by name. */
export type Rows = Readonly<Record<string, () => void>>;

export function printLine(label: string, cells: readonly string[]): void {
  console.log(`  ${label.padEnd(14)}${cells.map((cell) => cell.padStart(13)).join("")}`);
}

export function printVerdict(what: string, value: number, bound: "at least" | "at most", target: number): void {
  const met = bound === "at least" ? value >= target : value <= target;
  console.log(`  ${what}: ${Number(value.toFixed(3))} (target: ${bound} ${target}) ${met ? "met" : "MISSED"}`);
}
