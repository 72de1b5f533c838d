/**
 * A simulator of an ASCII AIGER circuit with symbols. Each call is one clock cycle of `lanes` independent copies:
 * it takes each input bus's value in every lane, and returns `outputBus` as it is before the clock edge.
 */
export function aigerSimulator(text: string, lanes: number) {
  const [header, ...lines] = text.split("\n");
  const [, , ...counts] = header.split(" ").map(Number);
  const [inputs, latches, outputs, ands] = counts.map((count) =>
    lines.splice(0, count).map((line) => line.split(" ").map(Number)),
  );
  const busBits = (kind: string, bus: string) =>
    [...text.matchAll(new RegExp(`^${kind}(\\d+) ${bus}\\[(\\d+)\\]$`, "gm"))].map(([, at, bit]) => [+at, +bit]);

  const everyLane = (1n << BigInt(lanes)) - 1n;
  const values: bigint[] = [];
  const read = (literal: number) => (values[literal >> 1] ?? 0n) ^ (literal & 1 ? everyLane : 0n);

  return (buses: Record<string, bigint[]>, outputBus: string) => {
    for (const [bus, words] of Object.entries(buses)) {
      for (const [at, bit] of busBits("i", bus)) {
        values[inputs[at][0] >> 1] = BigInt(`0b${words.map((word) => (word >> BigInt(bit)) & 1n).join("")}`);
      }
    }
    for (const [literal, left, right] of ands) values[literal >> 1] = read(left) & read(right);
    const words = new Array<bigint>(lanes).fill(0n);
    for (const [at, bit] of busBits("o", outputBus)) {
      const digits = read(outputs[at][0]).toString(2).padStart(lanes, "0");
      for (const lane of words.keys()) words[lane] |= BigInt(digits[lane]) << BigInt(bit);
    }
    const next = latches.map(([, literal]) => read(literal));
    for (const [at, [literal]] of latches.entries()) values[literal >> 1] = next[at];
    return words;
  };
}
