import { groupIndices, IntList, type Rows } from "../../int-list.ts";
import { drives, TRANSITIONS } from "../../library/library.ts";
import { NONE } from "../../netlist/ids.ts";
import { LATCH_DATA, LAUNCH, type TimingGraph } from "../../timing/graph.ts";
import type { Problem } from "../problem.ts";

/** The point where every path starts. */
export const SOURCE = 0;
/** An arc's origin is an edge of the timing graph times four plus its pair of transitions, or one of these. */
export const FROM_PORT = -1;
export const TO_ENDPOINT = -2;

/**
 * The timing graphs of all corners as one plain network of points and arcs, for the default method.
 *
 * A point is one transition of one node, or an endpoint. Points are in topological order, and arcs in order of
 * target. Registers launch straight from `SOURCE`, so there are no clocks here, and no tags.
 */
export class Network {
  readonly graphs: readonly TimingGraph[];
  readonly pointCount: number;
  /** The points from here on are endpoints, corner by corner. */
  readonly firstEndpoint: number;
  readonly firstArc: Int32Array;
  readonly source: Int32Array;
  readonly target: Int32Array;
  readonly origin: Int32Array;
  /** The free cell whose variant sets the arc's delay, or `NONE`. */
  readonly owner: Int32Array;
  readonly fanout: Rows;
  readonly arcsOf: Rows;
  /** The free cell whose first arc ends at a point, or `NONE`. */
  readonly firstCell: Int32Array;
  /** The points that each free cell loads, and for each of those the index of the cell's pin. */
  readonly loadsOf: Rows;
  readonly loadPin: Int32Array;

  constructor(problem: Problem) {
    const models = problem.setup.map(({ model }) => model);
    this.graphs = models.map(({ graph }) => graph);
    const [firstArc, source, target, origin, owner] = Array.from({ length: 5 }, () => new IntList());
    const addArc = (from: number, kind: number, instance: number): void => {
      source.push(from);
      target.push(firstArc.length - 1);
      origin.push(kind);
      owner.push(instance === NONE ? NONE : problem.indexOf[instance]);
    };
    firstArc.push(0);
    for (let node = 0; node < this.graphs[0].nodeCount; node++) {
      models.forEach(({ graph, tags, design }, corner) => {
        for (const to of TRANSITIONS) {
          firstArc.push(source.length);
          if (tags.starts.has(node)) addArc(SOURCE, FROM_PORT, NONE);
          for (let edge = graph.firstEdge[node]; edge < graph.firstEdge[node + 1]; edge++) {
            const launches = graph.edgeKind[edge] === LAUNCH || graph.edgeKind[edge] === LATCH_DATA;
            for (let from = 0; from < 2; from++) {
              if ((graph.arcSetOf(edge).sense & (1 << (from * 2 + to))) === 0) continue;
              const start = launches ? SOURCE : this.pointOf(corner, graph.edgeSource[edge], from);
              addArc(start, edge * 4 + from * 2 + to, design.pinInstance[graph.edgeToPin[edge]]);
            }
          }
        }
      });
    }
    this.firstEndpoint = firstArc.length;
    models.forEach(({ graph, endpoints, design }, corner) => {
      for (const pin of endpoints.pins) {
        firstArc.push(source.length);
        for (const from of TRANSITIONS)
          addArc(this.pointOf(corner, graph.pinNode[pin], from), TO_ENDPOINT, design.pinInstance[pin]);
      }
    });
    this.pointCount = firstArc.length;
    firstArc.push(source.length);
    [this.firstArc, this.source, this.target, this.origin, this.owner] = [firstArc, source, target, origin, owner].map(
      (list) => list.toArray(),
    );
    this.fanout = groupIndices(this.source, this.pointCount);
    this.arcsOf = groupIndices(this.owner, problem.cells.length);
    this.firstCell = new Int32Array(this.pointCount).fill(NONE);
    problem.cells.forEach((_, cell) => {
      const { first, items } = this.arcsOf;
      if (first[cell] < first[cell + 1]) this.firstCell[this.target[items[first[cell]]]] = cell;
    });
    [this.loadsOf, this.loadPin] = this.listLoads(problem);
  }

  pointOf(corner: number, node: number, transition: number): number {
    return 1 + (node * this.graphs.length + corner) * 2 + transition;
  }

  /** Not for endpoints. */
  cornerOf(point: number): number {
    return ((point - 1) >> 1) % this.graphs.length;
  }

  private listLoads({ cells, subject }: Problem): [Rows, Int32Array] {
    const first = new Int32Array(cells.length + 1);
    const [points, pins] = [new IntList(), new IntList()];
    cells.forEach(({ instance, variants }, cell) => {
      for (const pin of variants[0].pins) {
        if (drives(pin)) continue;
        this.graphs.forEach(({ pinNode }, corner) => {
          for (const to of TRANSITIONS) {
            points.push(this.pointOf(corner, pinNode[subject.linked.design.firstPin[instance] + pin.index], to));
            pins.push(pin.index);
          }
        });
      }
      first[cell + 1] = points.length;
    });
    return [{ first, items: points.toArray() }, pins.toArray()];
  }
}
