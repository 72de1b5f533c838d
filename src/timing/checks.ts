import { type ClockEdge, pulseAfter, UNCLOCKED } from "../constraints/clock.ts";
import { type EdgeTimes, tightestEdges } from "../constraints/clock-relation.ts";
import { areUnrelated } from "../constraints/rules.ts";
import { FALL, MAX, RISE } from "../library/library.ts";
import type { PinId } from "../netlist/ids.ts";
import type { Arrivals, Borrowing } from "./arrivals.ts";
import { type Capture, Captures } from "./captures.ts";
import { CommonPathCredit } from "./common-path.ts";
import { NEVER } from "./delays.ts";
import type { Ruling } from "./path-rules.ts";
import type { Tag } from "./tags.ts";
import type { TimingModel } from "./timing-model.ts";

/** Seconds. Less than this is rounding, and must not turn a path that just meets its period into a violation. */
export const TIME_NOISE = 1e-18;

export function withoutNoise(slack: number): number {
  return Math.abs(slack) < TIME_NOISE ? 0 : slack;
}

/** A capture applied to the arrivals of one tag. */
export interface Requirement {
  readonly capture: Capture;
  readonly slot: number;
  readonly ruling: Ruling;
  /** For a latch, the capturing edge is the one that opens it. */
  readonly edges: EdgeTimes;
  /** These two are given back and taken away, in either mode. */
  readonly credit: number;
  readonly uncertainty: number;
  /** How far into a latch's open time the data may reach, and how far it does. */
  readonly borrow: { readonly most: number; readonly taken: number } | undefined;
  /** At the net's driver: signed and measured from the launching edge, as arrivals are. */
  readonly required: number;
}

interface Relation extends EdgeTimes {
  readonly uncertainty: number;
}

const otherEdge = ({ clock, edge }: ClockEdge): ClockEdge => ({ clock, edge: edge === RISE ? FALL : RISE });

/** Works out when data is due at each endpoint. */
export class Checks {
  private readonly captures: Captures;
  private readonly relations = new Map<number, Relation>();
  private credits: CommonPathCredit;

  constructor(
    private readonly model: TimingModel,
    private readonly arrivals: Arrivals,
    /** The other mode's, which time the capturing clock. Up to date only if the model needs both modes. */
    private readonly opposite: Arrivals,
  ) {
    this.captures = new Captures(model, arrivals, opposite);
    this.credits = new CommonPathCredit(model, arrivals, opposite);
  }

  clockTreeChanged(): void {
    this.credits = new CommonPathCredit(this.model, this.arrivals, this.opposite);
  }

  requirements(pin: PinId): Requirement[] {
    const { graph, tags, rules, constraints, unconstrained } = this.model;
    const node = graph.pinNode[pin];
    const found: Requirement[] = [];
    if (tags.firstSlot[node] === tags.firstSlot[node + 1]) return found;
    for (const capture of this.captures.at(pin)) {
      for (let slot = tags.firstSlot[node]; slot < tags.firstSlot[node + 1]; slot++) {
        const launch = tags.tags[tags.tagAt(node, slot)];
        if (launch.kind === "clock" || launch.inout === pin) continue;
        if (this.arrivals.time[slot * 2 + capture.transition] === NEVER) continue;
        const ruling = rules.ruling(launch.progress, pin, capture.transition, capture, this.arrivals.delays.mode);
        const isClocked = launch.clock !== UNCLOCKED && capture.clock !== UNCLOCKED;
        const isExempt = ruling.isFalse || (isClocked && areUnrelated(constraints.rules, launch.clock, capture.clock));
        const isTimed = !isExempt && (isClocked || ruling.delay !== undefined);
        if (isTimed !== unconstrained)
          found.push(
            isTimed ? this.require(pin, slot, launch, capture, ruling) : this.free(pin, slot, launch, capture),
          );
      }
    }
    return found;
  }

  slack({ required, slot, capture }: Requirement): number {
    return withoutNoise(required - this.arrivals.time[slot * 2 + capture.transition]);
  }

  /** What passes through an open latch. Data that comes too late fails there, and goes on from the last moment. */
  borrowings(pin: PinId): Borrowing[] {
    return this.requirements(pin).flatMap(({ borrow, capture: { opening, transition }, required, edges }) =>
      borrow && opening && borrow.taken > 0
        ? [{ event: opening.event, transition, time: required - (edges.capture - edges.launch) }]
        : [],
    );
  }

  /** With nothing due, the longest paths rank worst, as if they were due at time zero. */
  private free(pin: PinId, slot: number, { clock, edge }: Tag, capture: Capture): Requirement {
    const { delays } = this.arrivals;
    const edges = { launch: clock.waveform[edge], capture: 0 };
    const required = -delays.sign * edges.launch - delays.wireDelay(pin, capture.transition);
    return { capture, slot, ruling: { isFalse: true }, edges, credit: 0, uncertainty: 0, borrow: undefined, required };
  }

  private require(pin: PinId, slot: number, launch: Tag, capture: Capture, ruling: Ruling): Requirement {
    const { delays } = this.arrivals;
    const { sign } = delays;
    const { opening, transition } = capture;
    const wire = delays.wireDelay(pin, transition);
    const { uncertainty, ...edges } = this.edgesFor(launch, capture, ruling);
    const from = launch.launchedAt ?? launch;
    const span = edges.capture - edges.launch;
    if (ruling.delay?.ignoresLatency) {
      const launchLatency = launch.launchedAt
        ? this.arrivals.clockTime(launch.launchedAt)
        : this.arrivals.statedLatency(launch);
      const required = sign * (span + capture.margin) + launchLatency - wire;
      return { capture, slot, ruling, edges, credit: 0, uncertainty: 0, borrow: undefined, required };
    }
    const credit = this.credits.between(from, capture.event ?? capture);
    if (!opening) {
      const required = sign * (span + capture.latency + capture.margin) + credit - uncertainty - wire;
      return { capture, slot, ruling, edges, credit, uncertainty, borrow: undefined, required };
    }
    const openCredit = this.credits.between(from, opening.event);
    const opens = span + opening.latency + openCredit - uncertainty - wire;
    const most =
      pulseAfter(opening.event) + (capture.latency - opening.latency) + (credit - openCredit) + capture.margin;
    const late = this.arrivals.time[slot * 2 + transition] - opens;
    const taken = late <= 0 ? 0 : Math.min(most, late);
    return {
      capture,
      slot,
      ruling,
      edges,
      credit: openCredit,
      uncertainty,
      borrow: { most, taken },
      required: opens + taken,
    };
  }

  private edgesFor(launch: ClockEdge, capture: Capture, { delay, setupCycles, holdCycles }: Ruling): Relation {
    const { opening } = capture;
    if (delay)
      return { launch: 0, capture: delay.delay, uncertainty: this.uncertainty(launch, opening?.event ?? capture) };
    // A gating check's hold is to the end of the pulse that the hold relation finds the start of.
    const endsPulse = capture.role === "gating" && this.arrivals.delays.mode !== MAX;
    const usual = this.relation(launch, endsPulse ? otherEdge(capture) : capture);
    if (!setupCycles && !holdCycles && !opening && !endsPulse) return usual;
    const period = ({ of }: { of: string }): number => (of === "launch" ? launch : capture).clock.period;
    let shift = endsPulse ? pulseAfter(otherEdge(capture)) : opening ? -pulseAfter(opening.event) : 0;
    if (setupCycles) shift += (setupCycles.cycles - 1) * period(setupCycles);
    if (holdCycles) shift -= holdCycles.cycles * period(holdCycles);
    return {
      launch: usual.launch,
      capture: usual.capture + shift,
      uncertainty: this.uncertainty(launch, opening?.event ?? capture),
    };
  }

  private uncertainty(from: ClockEdge, to: ClockEdge): number {
    const { mode } = this.arrivals.delays;
    const between = this.model.constraints.rules.uncertainties.findLast(
      (one) =>
        one.mode === mode &&
        one.from === from.clock &&
        one.to === to.clock &&
        one.fromEdge === from.edge &&
        one.toEdge === to.edge,
    );
    return between?.margin ?? to.clock.uncertainty[mode];
  }

  private relation(launch: ClockEdge, capture: ClockEdge): Relation {
    const { clocks } = this.model.constraints;
    const from = clocks.indexOf(launch.clock) * 2 + launch.edge;
    const key = (from * clocks.length + clocks.indexOf(capture.clock)) * 2 + capture.edge;
    let relation = this.relations.get(key);
    if (!relation) {
      relation = {
        ...tightestEdges(launch, capture, this.arrivals.delays.mode),
        uncertainty: this.uncertainty(launch, capture),
      };
      this.relations.set(key, relation);
    }
    return relation;
  }
}
