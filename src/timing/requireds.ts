import { TRANSITIONS } from "../library/library.ts";
import { NONE } from "../netlist/ids.ts";
import type { Arrivals } from "./arrivals.ts";
import { type Checks, withoutNoise } from "./checks.ts";
import { StaleSet, storeIfChanged } from "./stale-set.ts";
import { KEEPS_TAGS, RETAGS } from "./tags.ts";
import type { TimingModel } from "./timing-model.ts";

const UNCONSTRAINED = Number.POSITIVE_INFINITY;

/** The backward pass: signed required times, which give a slack to every pin on the way to an endpoint. */
export class Requireds {
  readonly stale: StaleSet;
  /** At `slot * 2 + transition`. */
  readonly time: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    private readonly model: TimingModel,
    private readonly arrivals: Arrivals,
    private readonly checks: Checks,
  ) {
    this.stale = new StaleSet(model.graph.nodeCount);
    this.time = new Float64Array(model.tags.slotCount * 2).fill(UNCONSTRAINED);
    this.scratch = new Float64Array(model.tags.tags.length * 2);
  }

  invalidateInputsOf(node: number): void {
    const { firstEdge, edgeSource } = this.model.graph;
    const { edgeRole } = this.model.tags;
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
      if (edgeRole[edge] === KEEPS_TAGS || edgeRole[edge] === RETAGS) this.stale.add(edgeSource[edge]);
    }
  }

  update(): void {
    for (let node = this.stale.takeHighest(); node !== NONE; node = this.stale.takeHighest()) {
      if (this.updateTimes(node)) this.invalidateInputsOf(node);
    }
  }

  /** The worst slack of the paths through a node. */
  nodeSlack(node: number): number {
    const { firstSlot } = this.model.tags;
    let worst = UNCONSTRAINED;
    for (let at = firstSlot[node] * 2; at < firstSlot[node + 1] * 2; at++) {
      worst = Math.min(worst, this.time[at] - this.arrivals.time[at]);
    }
    return withoutNoise(worst);
  }

  /** The worst slack of the paths into a node by the edges that `wanted` accepts. */
  slackByEdges(node: number, wanted: (edge: number) => boolean): number {
    const { tags } = this.model;
    let worst = UNCONSTRAINED;
    for (let slot = tags.firstSlot[node]; slot < tags.firstSlot[node + 1]; slot++) {
      for (const to of TRANSITIONS) {
        for (const { edge, time, delay } of this.arrivals.inputs(node, tags.tagAt(node, slot), to)) {
          if (edge !== NONE && wanted(edge)) worst = Math.min(worst, this.time[slot * 2 + to] - (time + delay));
        }
      }
    }
    return withoutNoise(worst);
  }

  private mergeRetagged(node: number, edge: number): void {
    const { graph, tags } = this.model;
    for (let slot = tags.firstSlot[node]; slot < tags.firstSlot[node + 1]; slot++) {
      for (let pair = 0; pair < 4; pair++) {
        const [from, to] = [TRANSITIONS[pair >> 1], TRANSITIONS[pair & 1]];
        const delay = this.arrivals.delays.delay[edge * 4 + pair];
        if (delay === -Infinity) continue;
        const target = tags.slotOf(graph.edgeTarget[edge], tags.across(edge, tags.tagAt(node, slot), from, to));
        const own = (slot - tags.firstSlot[node]) * 2 + from;
        this.scratch[own] = Math.min(this.scratch[own], this.time[target * 2 + to] - delay);
      }
    }
  }

  private updateTimes(node: number): boolean {
    const { graph, tags, endpoints } = this.model;
    const { fanout } = graph;
    const nodeEndpoints = endpoints.byNode;
    const { scratch, time } = this;
    const { delay } = this.arrivals.delays;
    const base = tags.firstSlot[node];
    const count = tags.firstSlot[node + 1] - base;
    for (let at = 0; at < count * 2; at++) scratch[at] = UNCONSTRAINED;
    for (let at = nodeEndpoints.first[node]; at < nodeEndpoints.first[node + 1]; at++) {
      for (const { slot, capture, required } of this.checks.requirements(endpoints.pins[nodeEndpoints.items[at]])) {
        const own = (slot - base) * 2 + capture.transition;
        scratch[own] = Math.min(scratch[own], required);
      }
    }
    for (let out = fanout.first[node]; out < fanout.first[node + 1]; out++) {
      const edge = fanout.items[out];
      if (tags.edgeRole[edge] === RETAGS) this.mergeRetagged(node, edge);
      if (tags.edgeRole[edge] !== KEEPS_TAGS) continue;
      const target = graph.edgeTarget[edge];
      const sameTags = tags.nodeSet[target] === tags.nodeSet[node];
      for (let own = 0; own < count; own++) {
        const slot = sameTags ? tags.firstSlot[target] + own : tags.slotOf(target, tags.tagAt(node, base + own));
        const rise = time[slot * 2];
        const fall = time[slot * 2 + 1];
        scratch[own * 2] = Math.min(scratch[own * 2], rise - delay[edge * 4], fall - delay[edge * 4 + 1]);
        scratch[own * 2 + 1] = Math.min(scratch[own * 2 + 1], rise - delay[edge * 4 + 2], fall - delay[edge * 4 + 3]);
      }
    }
    return storeIfChanged(scratch, count * 2, time, base * 2);
  }
}
