import { expect, test } from "vitest";
import { sleepRuns } from "../../src/datapath/idle/idle-runs.ts";
import { type Box, boxesOf, combine, type Pair, propagate } from "../../src/datapath/idle/intervals.ts";
import { bestOffers } from "../../src/datapath/idle/knapsack.ts";
import { settlingEnergy } from "../../src/datapath/idle/settling.ts";
import { meanPlusDeviation } from "../../src/datapath/methods/annealers.ts";
import { partition, sleepScore } from "../../src/datapath/methods/clique.ts";
import { TabuList } from "../../src/datapath/methods/tabu.ts";
import { byKind, kindOf, type Plan, type Task, tidied } from "../../src/datapath/plan.ts";
import { boundInOrder, unshared } from "../../src/datapath/schedule.ts";
import { wire } from "../../src/datapath/wiring.ts";
import { apply } from "../../src/formats/dataflow/dataflow.ts";
import { root } from "../support/needs.ts";
import { openShell } from "../support/shell.ts";
import { graphFile, graphOf } from "./support.ts";

const box = (...[a, b, c, d]: number[]): Box => [
  [BigInt(a), BigInt(b)],
  [BigInt(c), BigInt(d)],
];

function propagated(adder: Box[], multiplier: Box[]) {
  const graph = graphOf("width 8\ninput a,b,c,d,e,f\nA1 = a+b\nA2 = c+d\nM1 = e*f\nA3 = A1+A2\noutput M2 = A3*M1");
  const demands = graph.operations.map(({ name, operator, operands }) => {
    return { name, operands, boxes: operator === "*" ? multiplier : adder };
  });
  const { intervals, controlPoints } = propagate(graph, demands, { box: ([first]) => first, value: () => 0n });
  const named = graph.operations.map(({ name }, at) => [name, intervals[at]?.map(Number)]);
  return {
    ...Object.fromEntries(named),
    controlPoints: controlPoints.map((one) => demands.find((d) => d === one)?.name),
  };
}

test("Pendyala and Katkoori's two examples of interval propagation", () => {
  const adder = [box(2, 4, 6, 8), box(8, 12, 8, 12), box(14, 20, 14, 24)];
  const rest = [box(9, 10, 12, 12), box(13, 24, 20, 24)];
  const sums = { A1: [8, 12], A2: [8, 12], A3: [16, 24] };
  expect(propagated(adder, [box(3, 4, 5, 6), ...rest])).toMatchObject({ ...sums, M1: [15, 24], controlPoints: ["M2"] });
  expect(propagated(adder, [box(4, 4, 5, 6), ...rest])).toMatchObject({ ...sums, M1: [20, 24], controlPoints: [] });
  expect(propagated([box(2, 3, 4, 5)], [box(10, 14, 12, 16), box(20, 22, 20, 26)])).toMatchObject({
    A1: [6, 8],
    A2: [6, 8],
    controlPoints: ["A3", "M2"],
  });
});

const within = ([low, high]: readonly bigint[]) =>
  Array.from({ length: Number(high - low) + 1 }, (_, at) => low + BigInt(at));
const pairsIn = ([a, b]: Box) => within(a).flatMap((x) => within(b).map((y): Pair => [x, y]));

test("an interval holds every result, also when it wraps", () => {
  expect(combine("+", ...box(250, 252, 3, 5), 8)).toEqual([253n, 257n]);
  expect(combine("-", ...box(1, 2, 4, 5), 8)).toEqual([252n, 254n]);
  for (const operator of ["+", "-", "*"] as const) {
    for (const operands of [box(1, 3, 2, 2), box(14, 17, 1, 2), box(5, 6, 9, 10), box(0, 15, 3, 3)]) {
      const held = within(combine(operator, ...operands, 4)).map((value) => value % 16n);
      for (const [a, b] of pairsIn(operands)) expect(held).toContain(apply(operator, a, b, 4));
    }
  }
});

test("boxes hold the low pairs and no others", () => {
  const pairs = [box(2, 4, 6, 8), box(5, 5, 6, 7), box(9, 9, 1, 1)].flatMap(pairsIn);
  const boxes = boxesOf(pairs.toReversed());
  expect(boxes).toHaveLength(3);
  expect(boxes.flatMap(pairsIn).map(String).sort()).toEqual(pairs.map(String).sort());
});

const PRODUCTS = `width 8\ninput ${[1, 2, 3, 4, 5].map((n) => `c${n}, x${n}`)}\n${[1, 2, 3, 4, 5].map((n) => `m${n} = c${n} * x${n}\n`).join("")}`;
const FIR = `${PRODUCTS}output y = m1 + m2 + m3 + m4 + m5`;
const IIR = `${PRODUCTS}output y = ((m1 + m2) + (m3 + m4)) + m5`;

const taskOf = (text: string, limit: number, interval?: number): Task => ({
  graph: graphOf(text),
  period: 1,
  limit,
  interval,
});
const oneStepEach = (task: Task) =>
  unshared(
    task,
    byKind(() => ({ threshold: 0, cycles: 1 })),
    0,
  );
const counts = ({ units }: Plan) => byKind((kind) => units.filter((unit) => unit.kind === kind).length);

test("the IIR filter at its earliest takes 5 multipliers, 2 adders and 10 registers, and 4 steps", () => {
  const task = taskOf(IIR, 4);
  const plan = tidied(boundInOrder(task, oneStepEach(task)));
  expect(counts(plan)).toEqual({ mul: 5, add: 2 });
  expect(wire(task, plan)).toMatchObject({ registerCount: 10, latency: 4 });
});

test("its adders are bound as 111 and 100, not as 101 and 110", () => {
  const task = taskOf(IIR, 4);
  const { step } = oneStepEach(task);
  const claims = task.graph.operations.flatMap((operation, at) =>
    kindOf(operation) === "add" ? { kind: "add", busy: 0b100n >> BigInt(step[at] - 1) } : [],
  );
  const patterns = partition(claims, 3).map((members) => members.reduce((busy, at) => busy | claims[at].busy, 0n));
  expect(patterns).toEqual([0b111n, 0b100n]);
  expect(sleepScore(0b111n, 3) + sleepScore(0b100n, 3)).toBeGreaterThan(sleepScore(0b101n, 3) + sleepScore(0b110n, 3));
});

test.each([
  ["baseline", 5, 5],
  ["tabu", 5, 2],
  ["tabu", 6, 1],
  ["joint", 5, 2],
  ["joint", 6, 1],
])(
  "by the %s method, the FIR filter in %i steps takes one adder and %i multipliers",
  (method, latency, multipliers) => {
    const shell = openShell(`read_liberty ${root}/liberty/sw45_svt.lib`);
    const { parts } = shell.json(
      `synthesize_datapath ${graphFile(FIR)} -period 2000 -latency ${latency} -method ${method}`,
    );
    const count = (kind: string) => parts.filter(({ name }) => name.startsWith(kind)).length;
    expect([count("add"), count("mul")]).toEqual([1, multipliers]);
  },
);

test("the elliptic filter's rows of 13, 6 and 7 additions and 0, 5 and 2 products take 13 and 5 units at interval 3", () => {
  const rows = { "+": [13, 6, 7], "*": [0, 5, 2] };
  const operations = Object.entries(rows).flatMap(([operator, perRow]) =>
    perRow.flatMap((count, row) =>
      Array.from({ length: count }, (_, nth) => ({ operator, step: row + 3 * (nth % 4) })),
    ),
  );
  const lines = operations.map(({ operator }, at) => `output y${at} = a ${operator} ${at + 2}`);
  const task = taskOf(`width 8\ninput a\n${lines.join("\n")}`, 14, 3);
  const step = task.graph.operations.map(({ name }) => operations[Number(name.slice(1))].step);
  expect(counts(tidied(boundInOrder(task, { ...oneStepEach(task), step })))).toEqual({ add: 13, mul: 5 });
});

test("a value that lives for 7 steps at interval 3 takes 3 registers", () => {
  const task = taskOf("width 8\ninput a\noutput y = a + 1", 7, 3);
  const { stays } = wire(task, { ...oneStepEach(task), step: [6] });
  expect(new Set(stays.filter(({ value }) => value === 1).map(({ register }) => register)).size).toBe(3);
});

test.each([
  [125_000, ["register"], 0.588757],
  [200_000, ["register", "adder"], 0.874561],
  [220_000, ["multiplier", "register"], 1.114358],
])("Gopalakrishnan's knapsack with a budget of %i", (budget, names, saving) => {
  const offers = [
    { name: "multiplier", area: 121_568, saving: 0.5256012 },
    { name: "register", area: 91_492, saving: 0.1471893 * 4 },
    { name: "adder", area: 72_100, saving: 0.0952678 * 3 },
  ];
  const chosen = bestOffers(offers, budget);
  expect(chosen.map(({ name }) => name)).toEqual(names);
  expect(chosen.reduce((sum, one) => sum + one.saving, 0)).toBeCloseTo(saving, 6);
});

test("only idle runs of two steps or more count, and they run on into the next sample", () => {
  const busy = [1, 3, 7].map((step) => [step, 1] as const);
  expect(sleepRuns(taskOf(FIR, 8), busy)).toEqual([
    [4, 3],
    [8, 2],
  ]);
});

test("after moves from step 3 to 4 and 4 to 5, the move from 5 to 3 is tabu, but not for ever", () => {
  const list = new TabuList();
  list.record({ operation: 0, from: 3, to: 4 });
  list.record({ operation: 0, from: 4, to: 5 });
  const back = { operation: 0, from: 5, to: 3 };
  expect([list.forbids(back), list.forbids({ ...back, operation: 1 })]).toEqual([true, false]);
  for (let operation = 1; operation <= 7; operation++) list.record({ operation, from: 0, to: 1 });
  expect(list.forbids(back)).toBe(false);
});

test("100 gates of mean 2 and deviation 0.5 cost 205", () => {
  expect(meanPlusDeviation({ watts: 100 * 2, squares: 100 * 2 ** 2 }, 0.5 / 2)).toBe(205);
});

test("a state leaks at its transient power for 27 ns at most", () => {
  const settling = { times: [0, 1e-8, 1e-7], watts: [2, 2, 2] };
  expect(settlingEnergy(settling, 0, 5e-9) * 1e9).toBeCloseTo(2 * 5, 9);
  expect(settlingEnergy(settling, 0, 50e-9) * 1e9).toBeCloseTo(2 * 27, 9);
  expect(settlingEnergy({ times: [0, 4e-9], watts: [4, 0] }, 1e-9, 3e-9) * 1e9).toBeCloseTo(4, 9);
});
