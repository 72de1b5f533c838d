import { groupIndices, IntList, type Rows, rowItems } from "../int-list.ts";
import { truthTable, variablesOf, WIDEST_TRUTH_TABLE } from "../library/expression.ts";
import { FALL, type LibPin, RISE, type Transition } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { ClockNetwork } from "./clock-network.ts";
import { COMBINATIONAL, gather, LAUNCH, type TimingGraph } from "./graph.ts";

/** An enable that must be steady while a plain gate passes a clock pulse. */
export interface Gating {
  readonly clockPin: PinId;
  /** The clock's transition that starts the pulse. */
  readonly opens: Transition;
}

/** For an AND or an OR of inputs, however inverted: the transition by which `input` lets the others through. */
function enablingTransition(output: LibPin, input: string): Transition | undefined {
  const variables = output.function ? [...variablesOf(output.function)] : [];
  if (!output.function || !variables.includes(input) || variables.length > WIDEST_TRUTH_TABLE) return undefined;
  const rows = truthTable(output.function, variables);
  const odd = [1, 0].find((value) => rows.indexOf(value) >= 0 && rows.indexOf(value) === rows.lastIndexOf(value));
  if (odd === undefined) return undefined;
  return (rows.indexOf(odd) >> variables.indexOf(input)) & 1 ? RISE : FALL;
}

/** Where paths end: output ports, pins with checks, and the enables of gated clocks. */
export class Endpoints {
  /** In ascending order. */
  readonly pins: Int32Array;
  /** Indices into `pins`. */
  readonly byNode: Rows;
  readonly gating = new Map<PinId, Gating>();

  constructor(graph: TimingGraph, clocks: ClockNetwork) {
    const { design } = graph;
    this.findGating(graph, clocks);
    const pins = new IntList();
    design.ports.forEach(({ direction }, port) => {
      if (direction !== "input") pins.push(port);
    });
    const checked = design.cells.map((cell) =>
      cell.pins.filter(({ checks }) => checks.length > 0).map(({ index }) => index),
    );
    for (let instance = 0; instance < design.instanceCount; instance++) {
      const indices = checked[design.instanceCell[instance]];
      for (let at = 0; at < indices.length; at++) pins.push(design.firstPin[instance] + indices[at]);
    }
    for (const pin of this.gating.keys()) pins.push(pin);
    this.pins = pins.toArray().sort();
    this.byNode = groupIndices(gather(graph.pinNode, this.pins), graph.nodeCount);
  }

  /** The pin's index in `pins`, or `NONE`. */
  indexOf(pin: PinId): number {
    let low = 0;
    for (let high = this.pins.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.pins[middle] < pin) low = middle + 1;
      else high = middle;
    }
    return this.pins[low] === pin ? low : NONE;
  }

  private findGating(graph: TimingGraph, clocks: ClockNetwork): void {
    const { design, firstEdge, edgeKind, edgeSource, edgeFromPin, edgeToPin } = graph;
    const reachesRegister = new Set<number>();
    for (const node of clocks.nodes().reverse()) {
      const onward = (edge: number): boolean =>
        edgeKind[edge] === LAUNCH || reachesRegister.has(graph.edgeTarget[edge]);
      if (!rowItems(graph.fanout, node).some(onward)) continue;
      reachesRegister.add(node);
      const inputs = Array.from({ length: firstEdge[node + 1] - firstEdge[node] }, (_, at) => firstEdge[node] + at);
      const clocking = inputs.find((edge) => edgeKind[edge] === COMBINATIONAL && clocks.has(edgeSource[edge]));
      if (clocking === undefined || inputs.length === 1 || clocks.isSource[node] === 1) continue;
      const clockPin = edgeFromPin[clocking];
      const opens = enablingTransition(design.libPinOf(edgeToPin[clocking]), design.libPinOf(clockPin).name);
      for (const edge of inputs) {
        const isEnable = edgeToPin[edge] === edgeToPin[clocking] && !clocks.has(edgeSource[edge]);
        const hasOwnChecks = design.libPinOf(edgeFromPin[edge]).checks.length > 0;
        if (opens !== undefined && isEnable && !hasOwnChecks) this.gating.set(edgeFromPin[edge], { clockPin, opens });
      }
    }
  }
}
