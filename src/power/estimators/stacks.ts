import type { DeviceTable } from "./device-table.ts";

const BISECTIONS = 32;

/** Where a falling function crosses zero between `low` and `high`, or the nearer end if it does not. */
export function balance(excess: (at: number) => number, low: number, high: number): number {
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (excess(middle) > 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** Copies of one transistor in series across the supply: some on, above some that are off. */
export interface Stack {
  readonly amperes: number;
  /** At the drain of the highest off device. */
  readonly passedVolts: number;
}

/** The voltage on top of `count` devices that carry `amperes`, standing on `from`. It stops at `most`. */
function climb(table: DeviceTable, on: boolean, count: number, amperes: number, from: number, most: number): number {
  if (count === 0) return from;
  const drain = balance((volts) => amperes - table.channel(on, volts, from), from, most);
  return climb(table, on, count - 1, amperes, drain, most);
}

/** The current through `count` off devices with `volts` on top. */
function throughOffDevices(table: DeviceTable, count: number, volts: number): number {
  const lowest = (drain: number): number => table.channel(false, drain, 0);
  if (count === 1) return lowest(volts);
  const excess = (drain: number): number =>
    table.channel(false, volts, climb(table, false, count - 2, lowest(drain), drain, volts)) - lowest(drain);
  return lowest(balance(excess, 0, volts));
}

/** Solves each stack from the transistor's table when it is first asked for. Gate current is left out. */
export function stacksOf(table: DeviceTable): (offCount: number, onCount: number) => Stack {
  const { voltage } = table;
  const known = new Map<string, Stack>();
  const solve = (offCount: number, onCount: number): Stack => {
    const excess = (volts: number): number => {
      const amperes = throughOffDevices(table, offCount, volts);
      return table.channel(true, voltage, climb(table, true, onCount - 1, amperes, volts, voltage)) - amperes;
    };
    const passedVolts = onCount === 0 ? voltage : balance(excess, 0, voltage);
    return { amperes: throughOffDevices(table, offCount, passedVolts), passedVolts };
  };
  return (offCount, onCount) => {
    const stack = known.get(`${offCount} ${onCount}`) ?? solve(offCount, onCount);
    known.set(`${offCount} ${onCount}`, stack);
    return stack;
  };
}

/** The gate current of an on device whose only way out is through `offCount` devices like it. */
export function trappedGateCurrent(table: DeviceTable, offCount: number): number {
  const entering = (volts: number): number => table.gate(true, volts, volts);
  return entering(balance((volts) => entering(volts) - throughOffDevices(table, offCount, volts), 0, table.voltage));
}
