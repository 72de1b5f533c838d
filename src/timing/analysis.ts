import { drives } from "../library/library.ts";
import { type InstanceId, NONE, type PinId } from "../netlist/ids.ts";
import type { Arrivals } from "./arrivals.ts";
import { Checks } from "./checks.ts";
import { Requireds } from "./requireds.ts";
import { StaleSet } from "./stale-set.ts";
import type { TimingModel } from "./timing-model.ts";

const UNCONSTRAINED = Number.POSITIVE_INFINITY;

/** Setup or hold slacks. Each query first redoes whatever the swaps since the last one made stale, and no more. */
export class Analysis {
  readonly checks: Checks;
  private readonly slacks: Float64Array;
  private readonly staleEndpoints: StaleSet;
  private requireds: Requireds | undefined;
  private clockVersion = 0;

  constructor(
    readonly model: TimingModel,
    readonly arrivals: Arrivals,
    private readonly opposite: Arrivals,
  ) {
    const { endpoints, nodeEndpoints } = model.graph;
    this.checks = new Checks(model, arrivals, opposite);
    this.slacks = new Float64Array(endpoints.length);
    this.staleEndpoints = new StaleSet(endpoints.length);
    arrivals.onChange = (node) => {
      for (let at = nodeEndpoints.first[node]; at < nodeEndpoints.first[node + 1]; at++) {
        this.staleEndpoints.add(nodeEndpoints.items[at]);
      }
    };
    arrivals.onNewDelays = (node) => this.requireds?.invalidateInputsOf(node);
  }

  /** The instance has become another cell of the same topology. */
  invalidate(instance: InstanceId): void {
    const { design, graph } = this.model;
    for (const { index, checks } of design.cellOf(instance).pins) {
      const pin = design.firstPin[instance] + index;
      this.arrivals.invalidate(graph.pinNode[pin]);
      if (checks.length > 0) this.staleEndpoints.add(graph.endpointOf(pin));
    }
  }

  /** One for each of the graph's endpoints; infinite where unconstrained. */
  endpointSlacks(): Float64Array {
    const { graph, constraints } = this.model;
    this.arrivals.update();
    if (constraints.clocks.some((clock) => clock.propagated)) this.opposite.update();
    if (this.clockVersion !== this.arrivals.clockVersion + this.opposite.clockVersion) {
      this.clockVersion = this.arrivals.clockVersion + this.opposite.clockVersion;
      this.checks.clockTreeChanged();
      this.staleEndpoints.addAll();
    }
    for (let index = this.staleEndpoints.takeLowest(); index !== NONE; index = this.staleEndpoints.takeLowest()) {
      this.updateEndpoint(index);
      this.requireds?.stale.add(graph.pinNode[graph.endpoints[index]]);
    }
    return this.slacks;
  }

  worstSlack(): number {
    const slacks = this.endpointSlacks();
    let worst = UNCONSTRAINED;
    for (let index = 0; index < slacks.length; index++) if (slacks[index] < worst) worst = slacks[index];
    return worst;
  }

  totalNegativeSlack(): number {
    return this.endpointSlacks().reduce((total, slack) => total + Math.min(0, slack), 0);
  }

  pinSlack(pin: PinId): number {
    const { design, graph } = this.model;
    const requireds = this.currentRequireds();
    const endpoint = graph.endpointOf(pin);
    const own = endpoint === NONE ? UNCONSTRAINED : this.slacks[endpoint];
    if (design.isPort(pin)) return design.drivesNet(pin) ? requireds.nodeSlack(graph.pinNode[pin]) : own;
    const touches = (edge: number): boolean => graph.edgeFromPin[edge] === pin || graph.edgeToPin[edge] === pin;
    return Math.min(own, this.slackInto(design.pinInstance[pin], touches));
  }

  /** The worst over its pins. */
  instanceSlack(instance: InstanceId): number {
    const { design, graph } = this.model;
    let worst = this.slackInto(instance, (edge) => design.pinInstance[graph.edgeToPin[edge]] === instance);
    for (const { index, checks } of design.cellOf(instance).pins) {
      if (checks.length > 0) worst = Math.min(worst, this.slacks[graph.endpointOf(design.firstPin[instance] + index)]);
    }
    return worst;
  }

  private updateEndpoint(index: number): void {
    let worst = UNCONSTRAINED;
    try {
      for (const requirement of this.checks.requirements(this.model.graph.endpoints[index])) {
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

  private currentRequireds(): Requireds {
    this.endpointSlacks();
    this.requireds ??= new Requireds(this.model, this.arrivals, this.checks);
    this.requireds.update();
    return this.requireds;
  }
}
