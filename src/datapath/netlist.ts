import type { PathRule } from "../constraints/rules.ts";
import { type LibCell, MAX, MIN, MODES, RISE } from "../library/library.ts";
import type { PinId } from "../netlist/ids.ts";
import { optimizeLeakage } from "../optimize/optimize.ts";
import type { Workspace } from "../workspace.ts";
import { buildDatapath, type Layout } from "./gates/build-datapath.ts";
import { type CellKit, pinOf } from "./gates/cell-kit.ts";
import { type Circuit, moduleOf } from "./gates/circuit.ts";
import { frameOf, MIXED, unitName } from "./plan.ts";

/** What every step of a synthesis works with. */
export interface Workshop {
  readonly workspace: Workspace;
  readonly kit: CellKit;
}

const EVERY_EDGE = [0, 1, 2, 3];

export function linkCircuit(
  workspace: Workspace,
  circuit: Circuit,
  cells: readonly LibCell[],
  source: { name: string; file: string },
): void {
  workspace.addModules([moduleOf(circuit, cells, source)]);
  workspace.link({ top: source.name });
}

/** A layout's gates, linked and constrained in a workspace of their own. */
export class Netlist {
  readonly circuit: Circuit;
  readonly scratch: Workspace;
  /** By unit, the pins by which its result leaves it. Every path through them has the unit's cycles. */
  private readonly exits: readonly PinId[][];

  constructor(
    private readonly shop: Workshop,
    readonly layout: Layout,
    /** The threshold that mixed parts start at. */
    readonly mixed = shop.kit.fastest,
  ) {
    const { workspace, kit } = shop;
    const { plan } = layout;
    workspace.poll();
    this.circuit = buildDatapath(kit, layout);
    const { gates } = this.circuit;
    const unitOf = new Map(plan.units.map((_, unit) => [unitName(plan, unit), unit]));
    const cells = gates.map(({ cell, part }) => {
      const { threshold } = plan.units[unitOf.get(part) ?? -1] ?? plan;
      return kit.inThreshold(cell, threshold === MIXED ? mixed : threshold);
    });
    this.scratch = workspace.scratch();
    linkCircuit(this.scratch, this.circuit, cells, layout.task.graph);
    const { firstPin } = this.scratch.linked.design;
    const readOutside = new Set(gates.flatMap(({ part, inputs }) => (unitOf.has(part) ? [] : [...inputs.values()])));
    this.exits = plan.units.map(() => []);
    gates.forEach(({ part, output, outputPin }, at) => {
      if (readOutside.has(output))
        this.exits[unitOf.get(part) ?? -1]?.push(firstPin[at] + pinOf(cells[at], outputPin).index);
    });
    this.constrain(this.scratch);
  }

  get cells(): LibCell[] {
    const { design } = this.scratch.linked;
    return design.instances().map((instance) => design.cellOf(instance));
  }

  worstSlack(mode: typeof MAX | typeof MIN = MAX): number {
    return Math.min(...this.scratch.corners.map(({ timer }) => timer.analysis(mode).worstSlack()));
  }

  /** By unit, the seconds that its slowest path needs, from one register to the next. */
  unitDelays(): number[] {
    const { task, plan } = this.layout;
    return this.exits.map((pins, unit) => {
      const slacks = this.scratch.corners.flatMap(({ timer }) => pins.map((pin) => timer.analysis(MAX).pinSlack(pin)));
      return Math.max(0, plan.units[unit].cycles * task.period - Math.min(...slacks));
    });
  }

  /** The seconds that the slowest path through no unit needs. */
  controlDelay(): number {
    const { constraints } = this.scratch.linked;
    const { paths } = constraints.rules;
    const through = [{ pins: new Set(this.exits.flat()), clocks: new Set<never>() }];
    constraints.changeRules({ paths: [{ through, mode: MAX, effect: { kind: "false" } }] });
    const delay = this.layout.task.period - this.worstSlack();
    constraints.changeRules({ paths });
    return delay;
  }

  /** What `optimize_leakage` does with no options. */
  optimize(onProgress: (done: number) => void): void {
    const { scratch, shop } = this;
    const { thresholds } = shop.kit;
    if (thresholds.length < 2) return;
    const request = { margin: 0, mostFast: 1, clockTrees: false, thresholds, corner: scratch.corners[0], query: {} };
    const watch = ({ done }: { done: number }): void => onProgress(done);
    optimizeLeakage(scratch, request, { method: "lagrangian", seed: 1, deadline: undefined, watch });
  }

  /** Makes it the loaded design, with its present cells and no edits. */
  install(): void {
    const { workspace } = this.shop;
    linkCircuit(workspace, this.circuit, this.cells, this.layout.task.graph);
    this.constrain(workspace);
  }

  /** Inputs come from flip-flops outside, and each output drives one. */
  private constrain({ linked: { design, constraints } }: Workspace): void {
    const { task, plan } = this.layout;
    const { kit } = this.shop;
    const { period } = task;
    const [clk, rst, start] = design.ports.keys();
    const definition = { name: "clk", period, sources: [clk], generation: undefined };
    constraints.defineClock({ ...definition, waveform: [0, period / 2] }, false);
    const [clock] = constraints.clocks;
    const [launch, load] = [kit.launchDelay, kit.pinLoad].map((value) => Number(value.toPrecision(2)));
    design.ports.forEach(({ direction }, port) => {
      const request = { clock, edge: RISE, selection: EVERY_EDGE, add: false } as const;
      if (direction === "output") {
        constraints.setPortDelay("output", port, { ...request, delay: 0 });
        constraints.setQuad("portPinLoad", port, EVERY_EDGE, load);
      } else if (port !== clk) constraints.setPortDelay("input", port, { ...request, delay: launch });
    });
    const paths = plan.units.flatMap(({ cycles }, unit) =>
      (cycles > 1 && this.exits[unit].length > 0 ? MODES : []).map(
        (mode): PathRule => ({
          through: [{ pins: new Set(this.exits[unit]), clocks: new Set() }],
          mode,
          effect: {
            kind: "cycles",
            cycles: mode === MIN ? cycles - 1 : cycles,
            of: mode === MIN ? "launch" : "capture",
          },
        }),
      ),
    );
    constraints.changeRules({ paths });
    const frame = frameOf(task);
    const pins = new Map([
      [rst, { duty: 0 }],
      [start, { duty: 1 / frame, rate: { toggles: frame > 1 ? 2 / frame : 0, per: "cycle" } as const }],
    ]);
    constraints.activity = { ...constraints.activity, pins };
  }
}
