import fc from "fast-check";
import { expect, test } from "vitest";
import { RISE } from "../../src/library/library.ts";
import { readLibraries } from "../../src/library/read-library.ts";
import { lookUp } from "../../src/library/table.ts";
import { ReducedWire } from "../../src/parasitics/reduced-wire.ts";
import { LIBRARY } from "./support.ts";

const [library] = readLibraries(LIBRARY);
const tables = [...library.cells.values()]
  .flatMap(({ pins }) => pins.flatMap(({ arcSets }) => arcSets.flatMap(({ arcs }) => arcs)))
  .flatMap(({ delay: [delay], slew: [slew] }) => (delay && slew ? [{ delay, slew }] : []));

const decades = (from: number, to: number) =>
  fc.integer({ min: from * 100, max: to * 100 }).map((power) => 10 ** (power / 100));
const pi = fc.record({ near: decades(-20, -12), resistance: decades(-1, 6), far: decades(-18, -12) });

test("any load gives finite times, and a gate no slower than with the load lumped", () => {
  const arc = fc.nat(tables.length - 1).map((at) => tables[at]);
  const property = fc.property(
    arc,
    pi,
    decades(-12, -10),
    decades(-2, 1),
    ({ delay, slew }, load, inputSlew, share) => {
      const elmore = load.resistance * load.far * share;
      const driven = new ReducedWire(load, [0], [elmore], RISE).drive(delay, slew, inputSlew, library);
      expect(driven.delay).toBeLessThanOrEqual(lookUp(delay, inputSlew, load.near + load.far) + 1e-14);
      expect(driven.slew).toBeGreaterThan(0);
      expect(driven.loadDelay[0]).toBeGreaterThan(0);
      expect(driven.loadSlew[0]).toBeGreaterThanOrEqual(driven.slew);
      expect(driven.loadSlew[0] + driven.loadDelay[0] + driven.delay).toBeLessThan(1);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 20000 });
});

test("more resistance hides more of the far capacitor, until only the near one is left", () => {
  const [{ delay, slew }] = tables;
  const delays = [0, 1e2, 1e3, 1e4, 1e5, 1e9].map(
    (resistance) =>
      new ReducedWire({ near: 2e-15, resistance, far: 10e-15 }, [], [], RISE).drive(delay, slew, 20e-12, library).delay,
  );
  expect(delays).toEqual(delays.toSorted((one, other) => other - one));
  expect(delays[0]).toBeCloseTo(lookUp(delay, 20e-12, 12e-15), 16);
  expect(delays[5] / lookUp(delay, 20e-12, 2e-15)).toBeCloseTo(1, 3);
});
