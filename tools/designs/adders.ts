import type { ModuleBuilder, Net } from "./module-builder.ts";

export interface BitSum {
  readonly sum: Net;
  readonly carry: Net;
}

export function halfAdder(module: ModuleBuilder, name: string, [a, b]: readonly Net[]): BitSum {
  return { sum: module.gate("XOR2", `${name}_sum`, [a, b]), carry: module.gate("AND2", `${name}_carry`, [a, b]) };
}

/** The third input has the shortest way to both outputs. */
export function fullAdder(module: ModuleBuilder, name: string, [a, b, c]: readonly Net[], carryOut?: Net): BitSum {
  const odd = module.gate("XOR2", `${name}_odd`, [a, b]);
  const notGenerated = module.gate("NAND2", `${name}_gen`, [a, b]);
  const notPassed = module.gate("NAND2", `${name}_pass`, [c, odd]);
  return {
    sum: module.gate("XOR2", `${name}_sum`, [c, odd]),
    carry: module.gate("NAND2", `${name}_carry`, [notPassed, notGenerated], carryOut),
  };
}

/** Whether a span of columns generates a carry, and whether it propagates one. Both are inverted, or neither. */
interface Span {
  readonly generate: Net;
  readonly propagate: Net;
  readonly inverted: boolean;
}

/**
 * A Kogge-Stone adder of inverting gates, for columns of two bits each, lowest first.
 * Returns the sum bits and then the carry out. Names count columns from `firstColumn`.
 */
export function prefixAdder(module: ModuleBuilder, columns: readonly (readonly Net[])[], firstColumn = 0): Net[] {
  const nameOf = (role: string, level: number, column: number): string => `add_${role}${level}_${firstColumn + column}`;
  const flipped = new Map<Span, Span>();
  const withPolarity = (span: Span, inverted: boolean): Span => {
    if (span.inverted === inverted) return span;
    const invert = (net: Net): Net => module.gate("INV", `${module.driverOf(net)}_inv`, [net]);
    const other = flipped.get(span) ?? { generate: invert(span.generate), propagate: invert(span.propagate), inverted };
    flipped.set(span, other);
    return other;
  };

  let spans = columns.map(
    (bits, column): Span => ({
      generate: module.gate("NAND2", nameOf("g", 0, column), bits),
      propagate: module.gate("NOR2", nameOf("p", 0, column), bits),
      inverted: true,
    }),
  );
  for (let level = 1, reach = 1; reach < columns.length; level++, reach *= 2) {
    const below = spans;
    spans = below.map((high, column) => {
      if (column < reach) return high;
      const low = withPolarity(below[column - reach], high.inverted);
      const [combine, conjoin] = high.inverted ? ["OAI21", "NOR2"] : ["AOI21", "NAND2"];
      return {
        generate: module.gate(combine, nameOf("g", level, column), [low.generate, high.propagate, high.generate]),
        propagate: module.gate(conjoin, nameOf("p", level, column), [low.propagate, high.propagate]),
        inverted: !high.inverted,
      };
    });
  }

  const sums = columns.map((bits, column) => {
    const odd = module.gate("XOR2", `add_odd_${firstColumn + column}`, bits);
    if (column === 0) return odd;
    const { generate, inverted } = spans[column - 1];
    return module.gate(inverted ? "XNOR2" : "XOR2", `add_sum_${firstColumn + column}`, [generate, odd]);
  });
  return [...sums, withPolarity(spans[columns.length - 1], false).generate];
}
