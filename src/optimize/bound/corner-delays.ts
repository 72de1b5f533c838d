import { rowItems } from "../../int-list.ts";
import { MAX, quadIndex, TRANSITIONS, type Transition } from "../../library/library.ts";
import type { Table } from "../../library/table.ts";
import { type InstanceId, NONE, type PinId } from "../../netlist/ids.ts";
import type { Analysis } from "../../timing/analysis.ts";
import { allows } from "../../timing/clock-network.ts";
import { LAUNCH } from "../../timing/graph.ts";
import type { Problem } from "../problem.ts";
import { type Circuit, type Curve, ZERO } from "./circuit.ts";
import type { Snapshot } from "./snapshot.ts";
import { arcTables, dueToLoad, perFarad, scaled, sharedArcTables } from "./tables.ts";

/** Farads. Less than this is what rounding leaves of no load. */
const LOAD_NOISE = 1e-24;
const NO_SLEW = [perFarad(0)];

const fixedCurve = (input: number, table: Table): Curve => ({ input, owner: NONE, tables: [[table]] });

/** One corner's slews and delays as quantities of a circuit: what `Delays` computes, for every assignment at once. */
export class CornerDelays {
  /** These two are at `node * 2 + transition`. */
  readonly slews: Int32Array;
  private readonly loads: Int32Array;
  /** By `edge * 4 + from * 2 + to`. */
  private readonly arcDelays = new Map<number, number>();
  /** By `port * 2 + transition`. */
  readonly portDelays = new Map<number, number>();

  constructor(
    private readonly circuit: Circuit,
    private readonly problem: Problem,
    private readonly analysis: Analysis,
    private readonly snapshots: readonly Snapshot[],
  ) {
    this.slews = new Int32Array(analysis.model.graph.nodeCount * 2).fill(NONE);
    this.loads = this.slews.slice();
  }

  /** In topological order. A slew that comes round a loop of latches is then not known, nor is any after it. */
  addNode(node: number): void {
    const { graph, design, live } = this.analysis.model;
    const [net, firstEdge, endEdge] = [graph.nodeNet[node], graph.firstEdge[node], graph.firstEdge[node + 1]];
    const pins =
      net === NONE
        ? [...graph.edgeToPin.subarray(firstEdge, Math.min(firstEdge + 1, endEdge))]
        : [...rowItems(design.netPins, net)];
    const ports = pins.filter((pin) => design.isPort(pin) && design.drivesNet(pin));
    for (const to of TRANSITIONS) {
      const load = this.addLoad(node, pins, to);
      const curves = ports.flatMap((port) => this.addPort(port, to, load));
      for (let edge = firstEdge; edge < endEdge; edge++) {
        if (this.snapshots[0].liveSenses[edge] && live.isConstant(graph.edgeFromPin[edge])) continue;
        for (const from of TRANSITIONS) {
          if (!allows(graph.arcSetOf(edge).sense, from, to)) continue;
          const tablesIn = ({ arcSets }: Snapshot): readonly Table[] => {
            const tables = sharedArcTables(arcSets[edge], "slew", from * 2 + to);
            return tables.length > 0 ? tables : NO_SLEW;
          };
          curves.push(this.curve(design.pinInstance[graph.edgeToPin[edge]], this.inputSlew(edge, from), tablesIn));
        }
      }
      this.loads[node * 2 + to] = load;
      this.slews[node * 2 + to] = this.circuit.addQuantity(curves, load, 0);
    }
  }

  arcDelay(edge: number, from: Transition, to: Transition): number {
    const { graph, design } = this.analysis.model;
    const pair = from * 2 + to;
    if (!this.arcDelays.has(edge * 4 + pair)) {
      const tablesIn = ({ arcSets, liveSenses, delayDerate }: Snapshot): readonly Table[] => {
        const derate = delayDerate[edge * 2 + from];
        if (derate === 1 && !liveSenses[edge]) return sharedArcTables(arcSets[edge], "delay", pair);
        return derate < 0
          ? []
          : arcTables(arcSets[edge], "delay", pair, liveSenses[edge]).map((one) => scaled(one, derate));
      };
      const curve = this.curve(design.pinInstance[graph.edgeToPin[edge]], this.inputSlew(edge, from), tablesIn);
      this.arcDelays.set(
        edge * 4 + pair,
        this.circuit.addQuantity([curve], this.loads[graph.edgeTarget[edge] * 2 + to]),
      );
    }
    return this.arcDelays.get(edge * 4 + pair) as number;
  }

  /** It is not known if some variant has no table for it. */
  curve(instance: InstanceId, input: number, tablesIn: (snapshot: Snapshot) => readonly Table[]): Curve {
    const owner = this.problem.indexOf[instance];
    const tables = this.snapshotsOf(owner).map(tablesIn);
    return { input: tables.some(({ length }) => length === 0) ? NONE : input, owner, tables };
  }

  /** Whether registers at this node see a stated slew. */
  hasIdealClock(node: number): boolean {
    return this.analysis.model.clocks.events(node).some(({ clock }) => !clock.propagated);
  }

  private snapshotsOf(cell: number): readonly Snapshot[] {
    return this.snapshots.slice(0, cell === NONE ? 1 : this.problem.cells[cell].variants.length);
  }

  private inputSlew(edge: number, from: Transition): number {
    const { edgeSource, edgeKind } = this.analysis.model.graph;
    const source = edgeSource[edge];
    return edgeKind[edge] === LAUNCH && this.hasIdealClock(source)
      ? this.circuit.constant(this.analysis.arrivals.delays.clockSlew(source, from))
      : this.slews[source * 2 + from];
  }

  /** Not known behind a wire's resistance, where it is the outcome of an iteration. */
  private addLoad(node: number, pins: readonly PinId[], to: Transition): number {
    const { design } = this.analysis.model;
    const { loads } = this.analysis.arrivals.delays;
    if (pins.some((pin) => design.drivesNet(pin) && loads.wire(pin, to))) return NONE;
    const free = pins.flatMap((pin) => {
      const instance = design.pinInstance[pin];
      const cell = instance === NONE ? NONE : this.problem.indexOf[instance];
      if (cell === NONE) return [];
      const index = pin - design.firstPin[instance];
      const farads = this.snapshotsOf(cell).map(
        ({ cells }) => cells[instance].pins[index].capacitance[quadIndex(MAX, to)],
      );
      return [{ cell, farads }];
    });
    const fixed = free.reduce(
      (rest, { cell, farads }) => rest - farads[this.problem.choices[cell]],
      loads.sum(node)[to],
    );
    return this.circuit.addLoad({ fixed, pins: free });
  }

  /** Adds the delay of a port's driver, and returns the curves of its slew. */
  private addPort(port: PinId, to: Transition, load: number): Curve[] {
    const { constraints, derates, design, graph, clocks } = this.analysis.model;
    const quad = quadIndex(MAX, to);
    const driver = constraints.drivingCells.get(port)?.[quad];
    const [delays, slews]: [Table[], Curve[]] = [[], []];
    if (driver) {
      for (const set of driver.cell.pins[driver.to].arcSets.filter(({ from }) => from === driver.from)) {
        driver.inputSlew.forEach((slew, from) => {
          const [input, pair] = [this.circuit.constant(slew), from * 2 + to];
          delays.push(...arcTables(set, "delay", pair).map((table) => dueToLoad(table, slew)));
          slews.push(...arcTables(set, "slew", pair).map((table) => fixedCurve(input, table)));
        });
      }
    } else {
      const resistance = constraints.quad("driveResistance", port, quad);
      const stated = constraints.quad("inputSlew", port, quad);
      if (resistance === 0) slews.push(fixedCurve(ZERO, { xs: [0], ys: [0], values: [stated] }));
      else {
        delays.push(perFarad(resistance));
        // With no load at all, the stated slew takes over.
        slews.push(fixedCurve(this.isAlwaysLoaded(load) ? ZERO : NONE, delays[0]));
      }
    }
    const derate = derates.ofNet(design.pinNet[port], clocks.has(graph.pinNode[port]), quad);
    const curves = delays.map((table) => fixedCurve(derate < 0 ? NONE : ZERO, scaled(table, derate)));
    this.portDelays.set(port * 2 + to, curves.length > 0 ? this.circuit.addQuantity(curves, load) : ZERO);
    return slews;
  }

  private isAlwaysLoaded(load: number): boolean {
    if (load === NONE) return false;
    const { fixed, pins } = this.circuit.loads[load];
    return pins.reduce((sum, { farads }) => sum + Math.min(...farads), fixed) > LOAD_NOISE;
  }
}
