import { IntList } from "../../int-list.ts";
import { LIMITS } from "../limits.ts";
import { FIRST_WIRE_BIT, type Range, rangeWidth } from "./module.ts";
import type { NameList } from "./name-list.ts";
import type { VerilogScanner } from "./scanner.ts";

const { busWidth: WIDEST_BUS, moduleBits: MOST_BITS } = LIMITS;

/** The wires of the module being read. */
export class WireTable {
  readonly firstBit = new IntList();
  readonly range = new Map<number, Range>();

  constructor(
    private readonly scanner: VerilogScanner,
    readonly name: NameList,
  ) {
    this.firstBit.push(FIRST_WIRE_BIT);
  }

  find(name: number): number | undefined {
    return this.name.positionOf(name);
  }

  /** A port is declared twice, as `input` and as `wire`; the two must agree. */
  declare(name: number, range: Range | undefined): number {
    const known = this.find(name);
    if (known !== undefined) {
      const earlier = this.range.get(known);
      if (earlier?.left === range?.left && earlier?.right === range?.right) return known;
      this.scanner.fail(`${this.scanner.table.names[name]} was declared or used before with another width`);
    }
    const wire = this.name.length;
    const width = range ? rangeWidth(range) : 1;
    if (width > WIDEST_BUS) this.scanner.fail(`${this.scanner.table.names[name]} is wider than ${WIDEST_BUS} bits`);
    if (this.firstBit.items[wire] + width > MOST_BITS) this.scanner.fail(`this module has over ${MOST_BITS} wire bits`);
    this.name.push(name);
    this.firstBit.push(this.firstBit.items[wire] + width);
    if (range) this.range.set(wire, range);
    return wire;
  }

  pushWhole(wire: number, into: IntList): void {
    for (let bit = this.firstBit.items[wire]; bit < this.firstBit.items[wire + 1]; bit++) into.push(bit);
  }

  /** 1 if a bus's indices rise from left to right, else -1. */
  stepOf(name: number): number {
    const range = this.range.get(this.find(name) ?? -1);
    return range && range.left > range.right ? -1 : 1;
  }

  pushSlice(name: number, from: number, to: number, into: IntList): void {
    const wire = this.find(name);
    const range = wire === undefined ? undefined : this.range.get(wire);
    const text = this.scanner.table.names[name];
    if (wire === undefined || !range) this.scanner.fail(`${text} is not declared as a bus before this line`);
    const step = range.left <= range.right ? 1 : -1;
    const start = (from - range.left) * step;
    const end = (to - range.left) * step;
    if (start < 0 || end < start || end > (range.right - range.left) * step) {
      const slice = from === to ? `${from}` : `${from}:${to}`;
      this.scanner.fail(`${text}[${slice}] does not fit its declared range [${range.left}:${range.right}]`);
    }
    for (let offset = start; offset <= end; offset++) into.push(this.firstBit.items[wire] + offset);
  }
}
