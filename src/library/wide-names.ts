import type { LibertyGroup } from "../formats/liberty/group.ts";
import { type Expression, readExpression, substitute, variable } from "./expression.ts";
import { bitsOfRange, type Place } from "./pin-declarations.ts";

/** The one of `bits` that pairs with a bit in these places, if they are as many as the bits in one of them. */
function pairedBit<Bit>(bits: readonly Bit[], places: readonly Place[]): Bit | undefined {
  return bits[bits.length === 1 ? 0 : (places.find(({ width }) => width === bits.length)?.position ?? -1)];
}

/** The names in one cell that stand for several bits: buses, bundles, ranges and the variables of banks. */
export class WideNames {
  readonly bits = new Map<string, readonly string[]>();

  bitsOf(name: string, where: LibertyGroup): readonly string[] {
    if (!this.bits.has(name) && name.includes(":")) this.bits.set(name, bitsOfRange(name, where));
    return this.bits.get(name) ?? [name];
  }

  /** An expression that describes several bits, as it applies to the one in these places. */
  read(group: LibertyGroup, attribute: string, places: readonly Place[]): Expression | undefined {
    const expression = readExpression(group, attribute);
    if (!expression) return undefined;
    return substitute(expression, (name) => {
      const bits = this.bitsOf(name, group);
      const fault = (): string =>
        `${name} has ${bits.length} bits, but this ${attribute} is for ${places.at(-1)?.width}`;
      const bit = pairedBit(bits, places) ?? group.fail(fault(), attribute);
      return bit === name ? undefined : variable(bit);
    });
  }
}

/** Finds the pins that a cell's timing and power groups name. Internal ones are left out. */
export class RelatedPins {
  private readonly found = new Map<string, readonly number[]>();

  constructor(
    private readonly wide: WideNames,
    private readonly indexOf: ReadonlyMap<string, number>,
    private readonly internal: ReadonlySet<string>,
  ) {}

  /** Between two buses of one width, `related_pin` pairs the bits. */
  forPinIn(places: readonly Place[]): (group: LibertyGroup) => number[] {
    return (group) => [
      ...group
        .list("related_pin")
        .flatMap((name) => pairedBit(this.named(name, group), places) ?? this.named(name, group)),
      ...group.list("related_bus_pins").flatMap((name) => this.named(name, group)),
    ];
  }

  private named(name: string, group: LibertyGroup): readonly number[] {
    if (!this.found.has(name)) {
      const bits = this.indexOf.has(name) ? [name] : this.wide.bitsOf(name, group);
      const missing = (bit: string): never[] =>
        this.internal.has(bit) ? [] : group.fail(`related_pin ${bit} is not a pin of this cell`, "related_pin");
      this.found.set(
        name,
        bits.flatMap((bit) => this.indexOf.get(bit) ?? missing(bit)),
      );
    }
    return this.found.get(name) as readonly number[];
  }
}
