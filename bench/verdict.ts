/** Benchmark rows by name. */
export type Rows = Readonly<Record<string, () => void>>;

export function printLine(label: string, cells: readonly string[]): void {
  console.log(`  ${label.padEnd(12)}${cells.map((cell) => cell.padStart(12)).join("")}`);
}

export function printVerdict(what: string, value: number, bound: "at least" | "at most", target: number): void {
  const met = bound === "at least" ? value >= target : value <= target;
  console.log(`  ${what}: ${value.toFixed(2)} (target: ${bound} ${target}) ${met ? "met" : "MISSED"}`);
}
