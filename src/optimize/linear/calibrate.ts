import { type LibCell, MAX, perCell, quadIndex, TRANSITIONS, type Transition } from "../../library/library.ts";
import { lookUpWithSlopes, type Table } from "../../library/table.ts";
import { NONE, type PinId } from "../../netlist/ids.ts";
import type { Analysis } from "../../timing/analysis.ts";
import { type ArcSlacks, arcSlacks } from "../../timing/arc-slacks.ts";
import { NODES_PER_POLL } from "../../timing/arrivals.ts";
import { LAUNCH } from "../../timing/graph.ts";
import type { Problem } from "../problem.ts";
import { BY_LOAD, BY_SLEW, DELAY, type LinearTimer, NEVER, SLEW, TERMS } from "./linear-timer.ts";
import { FROM_PORT, SOURCE } from "./network.ts";

const found = new Float64Array(3);

/** Keeps a table's value and slopes at `terms[at]` if the value is the greatest so far. */
function keepWorst(table: Table | undefined, x: number, y: number, terms: Float64Array, at: number): void {
  if (!table) return;
  lookUpWithSlopes(table, x, y, found);
  if (found[0] <= terms[at]) return;
  terms[at] = found[0];
  terms[at + BY_SLEW] = found[1];
  terms[at + BY_LOAD] = found[2];
}

/**
 * Tables give how a variant differs from the present one. The rest comes from real slacks: each arc is set back
 * by as much as its slack exceeds its source's. Every arc then has its real slack, whatever clocks, exceptions and
 * wires went into that.
 */
class CornerCalibration {
  private readonly slacks: ArcSlacks;
  private readonly versionOf: (cell: LibCell) => LibCell;

  constructor(
    private readonly timer: LinearTimer,
    private readonly problem: Problem,
    private readonly analysis: Analysis,
    private readonly corner: number,
  ) {
    const { libraries, corners } = problem.subject;
    this.slacks = arcSlacks(analysis);
    this.versionOf = perCell((cell) => (corners.length > 1 ? libraries.atCorner(cell, corners[corner].corner) : cell));
  }

  setNodes(): void {
    const { network, terms, presentTerm } = this.timer;
    const { graph } = this.analysis.model;
    for (let node = 0; node < graph.nodeCount; node++) {
      if (node % NODES_PER_POLL === 0) this.problem.poll();
      for (const to of TRANSITIONS) {
        const point = network.pointOf(this.corner, node, to);
        const [first, end] = [network.firstArc[point], network.firstArc[point + 1]];
        const load = first < end ? this.analysis.arrivals.delays.loadAt(node, to) : 0;
        let slowest = 0;
        for (let arc = first; arc < end; arc++) {
          const origin = network.origin[arc];
          if (origin !== FROM_PORT) this.lookUpArc(arc, origin, load);
          this.setSlack(arc, origin === FROM_PORT ? this.slacks.start[node * 2 + to] : this.slacks.arc[origin]);
          slowest = Math.max(slowest, terms[presentTerm[arc] + SLEW]);
        }
        for (let at = this.timer.firstTerm[first]; at < this.endOfTerms(end - 1) && first < end; at += TERMS)
          terms[at + SLEW] -= slowest;
      }
    }
  }

  setEndpoints(firstPoint: number): void {
    const { checks, model } = this.analysis;
    model.endpoints.pins.forEach((pin, at) => {
      const slacks = [Infinity, Infinity];
      for (const requirement of checks.requirements(pin)) {
        const { transition } = requirement.capture;
        slacks[transition] = Math.min(slacks[transition], checks.slack(requirement));
      }
      for (const transition of TRANSITIONS) {
        const arc = this.timer.network.firstArc[firstPoint + at] + transition;
        if (!model.design.isPort(pin)) this.lookUpSetup(arc, pin, transition);
        const slack = slacks[transition];
        this.setSlack(arc, slack === Infinity ? slack : slack - this.problem.targets[this.corner][at]);
      }
    });
  }

  setCapacitances(): void {
    const { network, capacitance, firstCapacitance } = this.timer;
    const { loadsOf, loadPin } = network;
    this.problem.cells.forEach(({ variants }, cell) => {
      for (let at = loadsOf.first[cell]; at < loadsOf.first[cell + 1]; at++) {
        if (network.cornerOf(loadsOf.items[at]) !== this.corner) continue;
        const quad = quadIndex(MAX, TRANSITIONS[(loadsOf.items[at] - 1) & 1]);
        variants.forEach((variant, index) => {
          capacitance[firstCapacitance[at] + index] = this.versionOf(variant).pins[loadPin[at]].capacitance[quad];
        });
      }
    });
  }

  private endOfTerms(arc: number): number {
    return this.timer.firstTerm[arc + 1] ?? this.timer.terms.length;
  }

  private variantAt(arc: number, term: number, instance: number): LibCell {
    const cell = this.timer.network.owner[arc];
    if (cell === NONE) return this.analysis.model.design.cellOf(instance);
    return this.versionOf(this.problem.cells[cell].variants[(term - this.timer.firstTerm[arc]) / TERMS]);
  }

  private lookUpArc(arc: number, origin: number, load: number): void {
    const { graph, design, live, derates } = this.analysis.model;
    const { delays } = this.analysis.arrivals;
    const { terms } = this.timer;
    const [edge, pair, from, to] = [origin >> 2, origin & 3, (origin >> 1) & 1, origin & 1];
    const fromPin = graph.edgeFromPin[edge];
    const instance = design.pinInstance[fromPin];
    const input =
      graph.edgeKind[edge] === LAUNCH
        ? delays.clockSlew(graph.edgeSource[edge], from, fromPin)
        : delays.pinSlew(fromPin, from);
    const present = graph.arcSetOf(edge);
    const isStill = live.isNearConstant(instance) && live.isConstant(fromPin);
    const derate = derates.ofCell("cell_delay", instance, false, from);
    for (let at = this.timer.firstTerm[arc]; at < this.endOfTerms(arc); at += TERMS) {
      terms[at + DELAY] = terms[at + SLEW] = NEVER;
      const { arcSets } = this.variantAt(arc, at, instance).pins[graph.edgeToPin[edge] - design.firstPin[instance]];
      for (const set of isStill ? [] : arcSets) {
        if (set.from !== present.from || set.kind !== present.kind) continue;
        for (const { sense, delay, slew } of set.arcs) {
          if ((sense & (1 << pair)) === 0) continue;
          keepWorst(delay[to], input, load, terms, at + DELAY);
          keepWorst(slew[to], input, load, terms, at + SLEW);
        }
      }
      for (let term = DELAY; term < SLEW && derate !== 1; term++) terms[at + term] *= derate;
    }
  }

  private lookUpSetup(arc: number, pin: PinId, transition: Transition): void {
    const { graph, design } = this.analysis.model;
    const { delays } = this.analysis.arrivals;
    const { terms } = this.timer;
    const instance = design.pinInstance[pin];
    const firstPin = design.firstPin[instance];
    for (let at = this.timer.firstTerm[arc]; at < this.endOfTerms(arc); at += TERMS) {
      terms[at + DELAY] = NEVER;
      for (const check of this.variantAt(arc, at, instance).pins[pin - firstPin].checks) {
        if (check.mode !== MAX) continue;
        const clockPin = firstPin + check.clockPin;
        const clockSlew = delays.clockSlew(graph.pinNode[clockPin], check.clockTransition, clockPin);
        keepWorst(check.margin[transition], clockSlew, delays.pinSlew(pin, transition), terms, at + DELAY);
      }
      // The data's slew is a check's second axis.
      terms[at + BY_SLEW] = terms[at + BY_LOAD];
      terms[at + BY_LOAD] = 0;
      if (terms[at + DELAY] === NEVER) terms[at + DELAY] = 0;
    }
  }

  private setSlack(arc: number, slack: number): void {
    const { network, terms, presentTerm, firstTerm } = this.timer;
    const source = network.source[arc];
    const node = Math.floor((source - 1) / (2 * network.graphs.length));
    const before = source === SOURCE ? 0 : this.slacks.node[node * 2 + ((source - 1) & 1)];
    const shift = before - slack - terms[presentTerm[arc] + DELAY];
    for (let at = firstTerm[arc]; at < this.endOfTerms(arc); at += TERMS)
      terms[at + DELAY] = Number.isFinite(shift) ? terms[at + DELAY] + shift : NEVER;
  }
}

/** Makes the linear timer equal to the real one at the problem's present choices. */
export function calibrate(timer: LinearTimer, problem: Problem): void {
  problem.choices.forEach((variant, cell) => {
    timer.choose(cell, variant);
  });
  timer.terms.fill(0);
  timer.load.fill(0);
  let firstPoint = timer.network.firstEndpoint;
  problem.setup.forEach((analysis, corner) => {
    const calibration = new CornerCalibration(timer, problem, analysis, corner);
    calibration.setNodes();
    calibration.setEndpoints(firstPoint);
    if (!timer.hasCapacitances) calibration.setCapacitances();
    firstPoint += analysis.model.endpoints.pins.length;
  });
  timer.hasCapacitances = true;
  timer.updateAll();
}
