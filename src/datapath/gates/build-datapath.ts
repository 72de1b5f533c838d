import { constantOf } from "../../formats/dataflow/dataflow.ts";
import { type Run, sleepRuns } from "../idle/idle-runs.ts";
import { frameOf, operationsOn, type Plan, type Task, unitName } from "../plan.ts";
import { loadSource, registerName, type Stay, type Wiring } from "../wiring.ts";
import { adder, type Choice, multiplexer, multiplier } from "./arithmetic.ts";
import type { CellKit } from "./cell-kit.ts";
import { type Circuit, finishCircuit, port } from "./circuit.ts";
import { Controller } from "./controller.ts";
import { constantWord, GateList, HIGH, not, type Word } from "./gate-list.ts";

/** Everything that decides a datapath's gates. */
export interface Layout {
  readonly task: Task;
  readonly plan: Plan;
  readonly wiring: Wiring;
  /** The operands that some units are given while they are idle. */
  readonly forced?: ReadonlyMap<number, readonly bigint[]>;
}

export const FORCED = -1;

export function busyRuns({ step, unit, units }: Plan, operations: readonly number[]): Run[] {
  return operations.map((operation) => [step[operation], units[unit[operation]].cycles]);
}

/** The operation that a unit is set up for in each phase. An idle one stays as it was, unless it is forced. */
export function timetable({ task, plan, wiring: { phases }, forced }: Layout, unit: number): number[] {
  const operations = operationsOn(plan)[unit];
  const busy = busyRuns(plan, operations);
  const phaseOf = (step: number): number => Math.min(step % frameOf(task), phases - 1);
  const changes = new Map<number, number>();
  for (const [from] of forced?.has(unit) ? sleepRuns(task, busy) : []) changes.set(phaseOf(from), FORCED);
  for (const operation of operations) changes.set(phaseOf(plan.step[operation]), operation);
  let current = changes.get(Math.max(...changes.keys())) as number;
  return Array.from({ length: phases }, (_, phase) => (current = changes.get(phase) ?? current));
}

export function buildDatapath(kit: CellKit, layout: Layout): Circuit {
  const { task, plan, wiring, forced } = layout;
  const { graph } = task;
  const { phases, stays } = wiring;
  const list = new GateList(kit);
  const [clk, rst, start] = list.newWord(3);
  const inputs = graph.inputs.map(() => list.newWord(graph.width));
  const control = new Controller(list, { clk, rst, start }, phases, wiring.latency, task.interval !== undefined);
  const registers = Array.from({ length: wiring.registerCount }, (_, register) =>
    list.within(registerName(register), () => list.newWord(graph.width)),
  );
  const wordOf = (source: number): Word =>
    source >= 0 ? registers[source] : constantWord(constantOf(graph, ~source) as bigint, graph.width);

  const buildUnit = (unit: number): Word => {
    const table = timetable(layout, unit);
    const [a, b] = [0, 1].map((side) => {
      const sources = table.map((at) => (at === FORCED ? undefined : wiring.operandSource[2 * at + side]));
      const choices = [...new Set(sources)].map((source) => ({
        select: control.during((phase) => sources[phase] === source),
        word: source === undefined ? constantWord(forced?.get(unit)?.[side] ?? 0n, graph.width) : wordOf(source),
      }));
      return multiplexer(list, choices);
    });
    if (plan.units[unit].kind === "mul") return multiplier(list, a, b);
    const onlySubtracts = table.every((at) => graph.operations[at]?.operator !== "+");
    const subtracts = control.during((phase) => onlySubtracts || graph.operations[table[phase]]?.operator === "-");
    return adder(list, a, b, subtracts);
  };
  const results = plan.units.map((_, unit) => list.within(unitName(plan, unit), () => buildUnit(unit)));

  const buildRegister = (word: Word, own: readonly Stay[]): void => {
    const taken = own.find(({ value, previous }) => value >= plan.unit.length && !previous);
    const loads = new Map(own.filter((stay) => stay !== taken).map((stay) => [(stay.from - 1) % phases, stay]));
    const sources = Array.from({ length: phases }, (_, phase) => {
      const stay = loads.get(phase);
      return stay && loadSource(stay, plan);
    });
    const choices = [...new Set(sources)].map((source): Choice => {
      const stay = loads.get(sources.indexOf(source));
      return {
        select: control.during((phase) => sources[phase] === source, taken ? not(start) : HIGH),
        word: !stay ? word : stay.previous ? registers[stay.previous.register] : results[plan.unit[stay.value]],
      };
    });
    if (taken) choices.unshift({ select: start, word: inputs[taken.value - plan.unit.length] });
    for (const [bit, next] of multiplexer(list, choices).entries()) list.flipFlop(word[bit], next, clk);
  };
  registers.forEach((word, at) => {
    const own = stays.filter(({ register }) => register === at);
    list.within(registerName(at), () => buildRegister(word, own));
  });

  const ports = [
    ...Object.entries({ clk, rst, start }).map(([name, signal]) => port(name, "input", signal)),
    ...graph.inputs.map((name, at) => port(name, "input", inputs[at])),
    ...graph.outputs.map(({ name }, at) => port(name, "output", wordOf(wiring.outputSource[at]))),
    port("done", "output", control.done),
  ];
  return finishCircuit(list, ports, clk);
}
