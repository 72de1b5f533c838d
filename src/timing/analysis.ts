import { drives, MAX, MODES, type Mode } from "../library/library.ts";
import { type InstanceId, NONE, type PinId } from "../netlist/ids.ts";
import { Arrivals, type Borrowing } from "./arrivals.ts";
import { Checks } from "./checks.ts";
import { Requireds } from "./requireds.ts";
import { StaleSet } from "./stale-set.ts";
import type { TimingModel } from "./timing-model.ts";

const UNCONSTRAINED = Number.POSITIVE_INFINITY;

/** Setup or hold slacks. Each query first redoes whatever the swaps since the last one made stale, and no more. */
export class Analysis {
  readonly arrivals: Arrivals;
  private readonly slacks: Float64Array;
  private readonly staleEndpoints: StaleSet;
  private checksMade: Checks | undefined;
  private requireds: Requireds | undefined;
  private clockVersion = 0;
  private earlyClockVersion = 0;

  /** Setup and hold, by mode. Each times its capturing clocks with the other's arrivals. */
  static pair(model: TimingModel): Analysis[] {
    const pair: Analysis[] = MODES.map((mode) => new Analysis(model, mode, () => pair[1 - mode]));
    return pair;
  }

  private constructor(
    readonly model: TimingModel,
    readonly mode: Mode,
    readonly opposite: () => Analysis,
  ) {
    const { pins, byNode } = model.endpoints;
    this.slacks = new Float64Array(pins.length);
    this.staleEndpoints = new StaleSet(pins.length);
    this.arrivals = new Arrivals(model, mode, {
      changed: (node) => {
        for (let at = byNode.first[node]; at < byNode.first[node + 1]; at++) this.staleEndpoints.add(byNode.items[at]);
      },
      newDelays: (node) => this.requireds?.invalidateInputsOf(node),
      beforeTimes: () => this.followEarlyClocks(),
      borrowings: (pin) => (mode === MAX ? this.borrowings(pin) : []),
    });
  }

  get checks(): Checks {
    this.checksMade ??= new Checks(this.model, this.arrivals, this.opposite().arrivals);
    return this.checksMade;
  }

  /** The instance has become another cell of the same topology. */
  invalidate(instance: InstanceId): void {
    const { design, graph } = this.model;
    for (const { index, checks } of design.cellOf(instance).pins) {
      const pin = design.firstPin[instance] + index;
      this.arrivals.invalidate(graph.pinNode[pin]);
      if (checks.length > 0) this.staleEndpoints.add(this.model.endpoints.indexOf(pin));
    }
  }

  /** The long part of any query. `poll` may throw to stop it. */
  propagate(poll?: () => void): this {
    this.arrivals.update(poll);
    if (this.model.needsBothModes) this.opposite().arrivals.update(poll);
    return this;
  }

  /** One for each of the model's endpoints; infinite where unconstrained. */
  endpointSlacks(): Float64Array {
    const { graph, endpoints } = this.model;
    this.propagate();
    this.followClockTree();
    for (let index = this.staleEndpoints.takeLowest(); index !== NONE; index = this.staleEndpoints.takeLowest()) {
      this.updateEndpoint(index);
      this.requireds?.stale.add(graph.pinNode[endpoints.pins[index]]);
    }
    return this.slacks;
  }

  worstSlack(): number {
    const slacks = this.endpointSlacks();
    let worst = UNCONSTRAINED;
    for (let index = 0; index < slacks.length; index++) if (slacks[index] < worst) worst = slacks[index];
    return worst;
  }

  pinSlack(pin: PinId): number {
    const { design, graph } = this.model;
    const requireds = this.currentRequireds();
    const endpoint = this.model.endpoints.indexOf(pin);
    const own = endpoint === NONE ? UNCONSTRAINED : this.slacks[endpoint];
    if (design.isPort(pin)) return design.drivesNet(pin) ? requireds.nodeSlack(graph.pinNode[pin]) : own;
    const touches = (edge: number): boolean => graph.edgeFromPin[edge] === pin || graph.edgeToPin[edge] === pin;
    return Math.min(own, this.slackInto(design.pinInstance[pin], touches));
  }

  /** The worst over its pins. */
  instanceSlack(instance: InstanceId): number {
    const { design, graph } = this.model;
    let worst = this.slackInto(instance, (edge) => design.pinInstance[graph.edgeToPin[edge]] === instance);
    for (const pin of design.pinsOf(instance)) {
      worst = Math.min(worst, this.slacks[this.model.endpoints.indexOf(pin)] ?? UNCONSTRAINED);
    }
    return worst;
  }

  private followClockTree(): void {
    const version = this.arrivals.clockVersion + this.opposite().arrivals.clockVersion;
    if (this.clockVersion === version) return;
    this.clockVersion = version;
    this.checks.clockTreeChanged();
    this.staleEndpoints.addAll();
  }

  /** What a latch passes on depends on when it opens, which is an early time, and on how the clock tree is shared. */
  private followEarlyClocks(): void {
    const { graph, needsBothModes } = this.model;
    if (this.mode !== MAX || !needsBothModes || graph.latchEdges.length === 0) return;
    const early = this.opposite().arrivals;
    early.update();
    if (this.earlyClockVersion === early.clockVersion + this.arrivals.clockVersion) return;
    this.earlyClockVersion = early.clockVersion + this.arrivals.clockVersion;
    for (const edge of graph.latchEdges) this.arrivals.invalidateTimes(graph.edgeTarget[edge]);
  }

  private borrowings(pin: PinId): Borrowing[] {
    this.followClockTree();
    return this.checks.borrowings(pin);
  }

  private updateEndpoint(index: number): void {
    let worst = UNCONSTRAINED;
    try {
      for (const requirement of this.checks.requirements(this.model.endpoints.pins[index])) {
        worst = Math.min(worst, this.checks.slack(requirement));
      }
    } catch (error) {
      // The next query must fail too, rather than go on without this endpoint.
      this.staleEndpoints.add(index);
      throw error;
    }
    this.slacks[index] = worst;
  }

  private slackInto(instance: InstanceId, wanted: (edge: number) => boolean): number {
    const { design, graph } = this.model;
    const requireds = this.currentRequireds();
    let worst = UNCONSTRAINED;
    for (const pin of design.cellOf(instance).pins) {
      if (drives(pin))
        worst = Math.min(worst, requireds.slackByEdges(graph.pinNode[design.firstPin[instance] + pin.index], wanted));
    }
    return worst;
  }

  currentRequireds(): Requireds {
    this.endpointSlacks();
    this.requireds ??= new Requireds(this.model, this.arrivals, this.checks);
    this.requireds.update();
    return this.requireds;
  }
}

/** Each endpoint counts once, at its worst corner. */
export function totalNegativeSlack(analyses: readonly Analysis[]): number {
  const failing = new Map<PinId, number>();
  for (const analysis of analyses) {
    const { pins } = analysis.model.endpoints;
    analysis.endpointSlacks().forEach((slack, at) => {
      if (slack < 0 && slack < (failing.get(pins[at]) ?? 0)) failing.set(pins[at], slack);
    });
  }
  return [...failing.values()].reduce((total, slack) => total + slack, 0);
}
