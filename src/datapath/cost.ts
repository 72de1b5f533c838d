import { constantOf } from "../formats/dataflow/dataflow.ts";
import { worstOf } from "./baseline.ts";
import type { Catalog, Size, Speed } from "./catalog.ts";
import { busyRuns } from "./gates/build-datapath.ts";
import { sleepShare } from "./idle/idle-runs.ts";
import type { Netlist } from "./netlist.ts";
import { KINDS, type Kind, MIXED, operationsOn, type Plan, type Task } from "./plan.ts";
import { loadSource, portSources, type Wiring, wire } from "./wiring.ts";

/** A plan's figures before it has gates, registers, multiplexers and controller included. */
export interface Estimate {
  readonly watts: number;
  /** The sum of the squares of its cells' watts. */
  readonly squares: number;
  readonly area: number;
  readonly latency: number;
  /** The steps by which it misses the latency limit and the period, all added up. Zero if it is feasible. */
  readonly excess: number;
}

/** When a path needs all of a faster threshold's speed, about this share of a part's cells must have it. */
const CRITICAL_SHARE = { unit: 0.4, control: 0.1 };
/** What each doubling of a register's values adds to the control path, as a share of it. */
const CONTROL_GROWTH = 0.1;
/** A constant input of a multiplexer takes about this share of the gates of a variable one. */
const CONSTANT_INPUT = 0.4;
/** A model that was too hopeful is corrected by this much more than it missed by. */
const CORRECTION = 1.01;

/** The cells that a part is priced in: those of one threshold, scaled for faster ones among them and for sleep. */
interface Price {
  readonly threshold: number;
  readonly scale: number;
}

class Tally {
  watts = 0;
  squares = 0;
  area = 0;

  add(size: Size, count: number, { threshold, scale }: Price): void {
    this.watts += count * scale * size.watts[threshold];
    this.squares += count * scale ** 2 * size.squares[threshold];
    this.area += count * size.area;
  }
}

/** How much of a whole unit one needs. Constants on a multiplier's right port leave rows of it out. */
interface Shape {
  readonly rows: number;
  readonly adders: number;
  readonly products: number;
}

/** The one cost that every method uses: the leakage of all that is allocated, busy or not. */
export class CostModel {
  private readonly shapes = new Map<string, Shape>();

  constructor(
    readonly task: Task,
    readonly catalog: Catalog,
    /** The share of its leakage that an idle unit keeps. Below 1 with power gating. */
    private readonly offRatio = 1,
    /** What the timer found, over what the catalog gave. */
    private readonly caution = { add: 1, mul: 1, control: 1 },
  ) {}

  /** The same model without power gating. */
  awake(): CostModel {
    return new CostModel(this.task, this.catalog, 1, this.caution);
  }

  estimate(plan: Plan, wiring: Wiring = wire(this.task, plan)): Estimate {
    const { task, catalog } = this;
    const { sizes } = catalog;
    const tally = new Tally();
    let excess = Math.max(0, wiring.latency - task.limit);
    const late = (delay: number, cycles: number): void => {
      if (delay > cycles * task.period) excess += 0.5 + delay / task.period - cycles;
    };

    const { inputs, mostStays } = registerInputs(plan, wiring);
    const controlAt = (speed: Speed): number => this.controlDelay(speed, mostStays);
    const shell = this.priceOf(plan.threshold, controlAt, task.period, CRITICAL_SHARE.control);
    late(controlAt(this.speedOf(plan.threshold)), 1);
    tally.add(sizes.register, wiring.registerCount, shell);
    tally.add(sizes.input, inputs, shell);
    tally.add(sizes.select, inputs + wiring.stays.length + wiring.phases / 2, shell);
    tally.add(sizes.flipFlop, Math.ceil(wiring.phases / 2) + Math.floor(wiring.latency / wiring.phases) + 1, shell);

    operationsOn(plan).forEach((operations, unit) => {
      if (operations.length === 0) return;
      const { kind, threshold, cycles } = plan.units[unit];
      const ports = [portSources(wiring, operations, 0), portSources(wiring, operations, 1)];
      const shape = this.shapeOf(kind, ports[1]);
      const delayAt = (speed: Speed): number => this.unitDelay(speed, kind, ports, shape);
      late(delayAt(this.speedOf(threshold)) + this.slowerShell(plan, unit), cycles);
      let price = this.priceOf(threshold, delayAt, cycles * task.period, CRITICAL_SHARE.unit);
      for (const sources of ports) {
        if (sources.length === 1) continue;
        for (const source of sources) tally.add(sizes.input, source < 0 ? CONSTANT_INPUT : 1, price);
        tally.add(sizes.select, operations.length, shell);
      }
      if (this.offRatio < 1) {
        const asleep = sleepShare(task, busyRuns(plan, operations));
        price = { ...price, scale: price.scale * (1 - asleep * (1 - this.offRatio)) };
      }
      tally.add(kind === "mul" ? sizes.multiplier : sizes.adder, shape.adders, price);
      if (kind === "mul") tally.add(sizes.products, shape.products - shape.adders, price);
      else tally.add(sizes.inverter, this.subtraction(operations), price);
    });
    return { watts: tally.watts, squares: tally.squares, area: tally.area, latency: wiring.latency, excess };
  }

  /** About how long a unit takes that serves `count` operations on any operands. */
  roughDelay(kind: Kind, threshold: number, count: number): number {
    const sources = [...Array(count).keys()];
    return this.unitDelay(this.speedOf(threshold), kind, [sources, sources], this.shapeOf(kind, sources));
  }

  /** Brings the delays into line with the timer's. With `onlyMisses`, just those that broke the period are raised. */
  learnFrom(netlist: Netlist, onlyMisses: boolean): void {
    const { plan, wiring } = netlist.layout;
    const { period } = this.task;
    const speedOf = (threshold: number): Speed => this.speedOf(threshold === MIXED ? netlist.mixed : threshold);
    const correct = (what: Kind | "control", ratio: number): void => {
      if (ratio > 0) this.caution[what] *= onlyMisses ? Math.max(1, ratio) * CORRECTION : ratio;
    };
    const measured = netlist.unitDelays();
    const expected = operationsOn(plan).map((operations, unit) => {
      const { kind, threshold } = plan.units[unit];
      const ports = [0, 1].map((side) => portSources(wiring, operations, side));
      const delay = this.unitDelay(speedOf(threshold), kind, ports, this.shapeOf(kind, ports[1]));
      return delay + this.slowerShell(plan, unit);
    });
    const misses = measured.map((delay, unit) =>
      delay > plan.units[unit].cycles * period ? delay / expected[unit] : 0,
    );
    for (const kind of KINDS) {
      const whole = worstOf(kind, plan, measured) / worstOf(kind, plan, expected);
      correct(kind, onlyMisses ? worstOf(kind, plan, misses) : whole);
    }
    const control = netlist.controlDelay();
    const foreseen = this.controlDelay(speedOf(plan.threshold), registerInputs(plan, wiring).mostStays);
    if (!onlyMisses || control > period) correct("control", control / foreseen);
  }

  /** A mixed part can be as fast as the fastest threshold. */
  private speedOf(threshold: number): Speed {
    const { speeds } = this.catalog;
    return speeds.find((speed) => speed.threshold === threshold) ?? speeds[speeds.length - 1];
  }

  private controlDelay({ control }: Speed, mostStays: number): number {
    return this.caution.control * control * (1 + CONTROL_GROWTH * Math.log2(mostStays));
  }

  private unitDelay({ direct, perDoubling }: Speed, kind: Kind, ports: readonly number[][], { rows }: Shape): number {
    const muxes = perDoubling[kind] * Math.log2(Math.max(ports[0].length, ports[1].length));
    // Two rows are an adder, and the depth grows with the logarithm of their number.
    const share = Math.log(Math.max(1, rows / 2)) / Math.log(Math.max(2, this.task.graph.width / 2));
    return this.caution[kind] * (direct.add + share * (direct[kind] - direct.add) + muxes);
  }

  /** The catalog times a unit between registers of its own threshold. */
  private slowerShell({ threshold, units }: Plan, unit: number): number {
    return (this.speedOf(threshold).control - this.speedOf(units[unit].threshold).control) / 2;
  }

  /** Between two thresholds' delays, a mixed part's leakage is taken to fall exponentially. */
  private priceOf(threshold: number, delayAt: (speed: Speed) => number, budget: number, share: number): Price {
    if (threshold !== MIXED) return { threshold, scale: 1 };
    const { speeds, sizes } = this.catalog;
    const { watts } = sizes.multiplier;
    const slowest = speeds[0].threshold;
    let [scale, delay] = [1, delayAt(speeds[0])];
    for (let at = 1; at < speeds.length && delay > budget && watts[slowest] > 0; at++) {
      const nextScale = 1 + share * (watts[speeds[at].threshold] / watts[slowest] - 1);
      const nextDelay = delayAt(speeds[at]);
      const part = nextDelay < budget ? (delay - budget) / (delay - nextDelay) : 1;
      scale *= (nextScale / scale) ** part;
      delay = nextDelay;
    }
    return { threshold: slowest, scale };
  }

  private shapeOf(kind: Kind, rightSources: readonly number[]): Shape {
    const { graph } = this.task;
    const { width } = graph;
    if (kind === "add" || rightSources.some((source) => source >= 0)) return { rows: width, adders: 1, products: 1 };
    const key = rightSources.join();
    if (!this.shapes.has(key)) {
      const constants = rightSources.map((source) => constantOf(graph, ~source) as bigint);
      const hasBit = (row: number) => (constant: bigint) => ((constant >> BigInt(row)) & 1n) === 1n;
      const rows = [...Array(width).keys()].filter((row) => constants.some(hasBit(row)));
      const bitsIn = (some: readonly number[]): number => some.reduce((bits, row) => bits + width - row, 0);
      this.shapes.set(key, {
        rows: rows.length,
        adders: bitsIn(rows.slice(1)) / Math.max(1, (width * (width - 1)) / 2),
        products: bitsIn(rows.filter((row) => !constants.every(hasBit(row)))) / ((width * (width + 1)) / 2),
      });
    }
    return this.shapes.get(key) as Shape;
  }

  /** The share of a row of XOR gates that an adder needs: all to add or subtract, and inverters to subtract only. */
  private subtraction(operations: readonly number[]): number {
    let count = 0;
    for (const at of operations) if (this.task.graph.operations[at].operator === "-") count++;
    return count === 0 ? 0 : count < operations.length ? 1 : 0.25;
  }
}

/** The inputs of all the registers' multiplexers, those that hold a value included. */
function registerInputs(plan: Plan, { stays, registerCount }: Wiring): { inputs: number; mostStays: number } {
  const sources = Array.from({ length: registerCount }, (): number[] => []);
  let [inputs, mostStays] = [registerCount, 1];
  for (const stay of stays) {
    const source = loadSource(stay, plan);
    if (!sources[stay.register].includes(source)) inputs++;
    mostStays = Math.max(mostStays, sources[stay.register].push(source));
  }
  return { inputs, mostStays };
}
