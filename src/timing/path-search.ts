import TinyQueue from "tinyqueue";
import type { Route } from "../constraints/rules.ts";
import type { Transition } from "../library/library.ts";
import { NONE } from "../netlist/ids.ts";
import type { Analysis } from "./analysis.ts";
import { type Input, worstInput } from "./arrivals.ts";
import type { Capture } from "./captures.ts";
import { type Requirement, TIME_NOISE, withoutNoise } from "./checks.ts";
import { ASYNCHRONOUS_GROUP, DELAY_GROUP, describePath, GATING_GROUP, groupOf, type TimingPath } from "./path.ts";
import { FilteredArrivals, type StagedInput } from "./path-filter.ts";
import { matchesClock, matchesPin } from "./path-rules.ts";
import type { TimingModel } from "./timing-model.ts";

export interface PathQuery extends Partial<Route> {
  readonly count: number;
  readonly perEndpoint: number;
  readonly slackMax?: number;
  readonly slackMin?: number;
  /** Of the paths along the same pins, only the worst. */
  readonly uniquePins?: boolean;
  /** Only paths to these kinds of check. */
  readonly roles?: readonly Capture["role"][];
  /** Find `count` paths in each of these groups, rather than in all. */
  readonly groups?: readonly string[];
}

/** The end of a path, from some pin on. */
interface Tail {
  readonly input: Input;
  readonly rest: Tail | undefined;
}

/** All the paths that end in one tail. Arrival times tell the worst of them exactly, before it is traced. */
interface Candidate {
  readonly slack: number;
  readonly endpoint: number;
  /** Missing until the endpoint's checks are looked at. */
  readonly requirement?: Requirement;
  readonly tail?: Tail;
  readonly stage: number;
}

/** A quick test that spares the groups with few or no endpoints from looking at the checks of all. */
function groupScreen(
  { design, endpoints, rules, constraints }: TimingModel,
  group: string | undefined,
): (endpoint: number) => boolean {
  if (constraints.rules.paths.some(({ effect }) => effect.kind === "group" && effect.name === group)) return () => true;
  if (constraints.clocks.some(({ name }) => name === group)) return () => true;
  if (group === DELAY_GROUP) return () => rules.hasDelays;
  if (group === GATING_GROUP) return (endpoint) => endpoints.gating.has(endpoints.pins[endpoint]);
  if (group !== ASYNCHRONOUS_GROUP) return () => true;
  const isAsynchronous = (pin: number): boolean =>
    design.libPinOf(pin).checks.some(({ role }) => role === "recovery" || role === "removal");
  return (endpoint) => !design.isPort(endpoints.pins[endpoint]) && isAsynchronous(endpoints.pins[endpoint]);
}

/** Best-first from the endpoints backwards, so the work grows with the paths asked for and not with all there are. */
class PathSearch {
  private readonly queue: TinyQueue<Candidate>;
  private readonly taken = new Map<number, number>();
  /** Paths overlap, so each node's inputs are listed once, by stage and then by `slot * 2 + transition`. */
  private readonly knownInputs: Map<number, StagedInput[]>[] = [];
  /** The least slacks offered so far, greatest first. Each is a path's, so nothing worse can make the list. */
  private readonly leaders = new TinyQueue<number>([], (a, b) => b - a);
  private slackMax: number;

  constructor(
    private readonly analysis: Analysis,
    private readonly query: PathQuery,
    private readonly filter: FilteredArrivals | undefined,
    private readonly group: string | undefined,
  ) {
    this.slackMax = Math.min(query.slackMax ?? Infinity, Number.MAX_VALUE);
    const endpoints: Candidate[] = [];
    const mayBeInGroup = groupScreen(analysis.model, group);
    analysis.endpointSlacks().forEach((slack, endpoint) => {
      if (slack <= this.slackMax && mayBeInGroup(endpoint)) endpoints.push({ slack, endpoint, stage: 0 });
    });
    this.queue = new TinyQueue(endpoints, (a, b) => a.slack - b.slack || a.endpoint - b.endpoint);
  }

  run(poll: () => void): TimingPath[] {
    const { query, taken, analysis } = this;
    const paths: TimingPath[] = [];
    const routes = new Set<string>();
    for (let next = this.queue.pop(); next && paths.length < query.count; next = this.queue.pop()) {
      const { endpoint, requirement } = next;
      const count = taken.get(endpoint) ?? 0;
      if (count >= query.perEndpoint) continue;
      poll();
      if (!requirement) {
        this.openEndpoint(endpoint);
        continue;
      }
      const inputs = this.trace(next, requirement, query.perEndpoint > 1);
      if (query.uniquePins) {
        const route = `${endpoint} ${inputs.map(({ fromPin }) => fromPin)}`;
        if (routes.has(route)) continue;
        routes.add(route);
      }
      taken.set(endpoint, count + 1);
      if (next.slack < (query.slackMin ?? -Infinity)) continue;
      paths.push(describePath(analysis, analysis.model.endpoints.pins[endpoint], requirement, inputs, next.slack));
    }
    return paths;
  }

  private offer(candidate: Candidate): void {
    const { query, leaders } = this;
    if (candidate.slack > this.slackMax) return;
    this.queue.push(candidate);
    // Where a path may be passed over for its endpoint or its slack, it is no proof of a place on the list.
    if (query.uniquePins || query.perEndpoint < query.count || (query.slackMin ?? -Infinity) > -Infinity) return;
    leaders.push(candidate.slack);
    if (leaders.length > query.count) leaders.pop();
    if (leaders.length === query.count) this.slackMax = leaders.peek() as number;
  }

  private inputsAt(node: number, slot: number, to: Transition, stage: number): StagedInput[] {
    const { arrivals, model } = this.analysis;
    this.knownInputs[stage] ??= new Map();
    let inputs = this.knownInputs[stage].get(slot * 2 + to);
    if (!inputs) {
      const tag = model.tags.tagAt(node, slot);
      inputs = this.filter?.inputs(node, tag, to, stage) ?? arrivals.inputs(node, tag, to);
      this.knownInputs[stage].set(slot * 2 + to, inputs);
    }
    return inputs;
  }

  private openEndpoint(endpoint: number): void {
    const { checks, model } = this.analysis;
    const pin = model.endpoints.pins[endpoint];
    const { to } = this.query;
    // Several checks on one arrival are one path, held to the strictest.
    const strictest = new Map<string, Requirement>();
    for (const requirement of checks.requirements(pin)) {
      const { capture, slot, required } = requirement;
      if (this.group !== undefined && groupOf(requirement) !== this.group) continue;
      if (this.query.roles?.includes(capture.role) === false) continue;
      if (to && !matchesPin(to, pin, capture.transition) && !matchesClock(to, capture)) continue;
      const key = `${slot} ${capture.transition} ${capture.edge} ${capture.clock.name}`;
      if (required < (strictest.get(key)?.required ?? Infinity)) strictest.set(key, requirement);
    }
    for (const requirement of strictest.values()) {
      const { slot, capture, required } = requirement;
      if (!this.filter) this.offer({ slack: checks.slack(requirement), endpoint, requirement, stage: 0 });
      for (const { stage, time } of this.filter?.finishes(pin, slot, capture.transition) ?? []) {
        this.offer({ slack: withoutNoise(required - time), endpoint, requirement, stage });
      }
    }
  }

  /** Follows the worst input back to a startpoint. With `branch`, each input passed over becomes a candidate. */
  private trace(candidate: Candidate, requirement: Requirement, branch: boolean): Input[] {
    const { model } = this.analysis;
    const { pinNode } = model.graph;
    const { endpoint, slack } = candidate;
    const endNode = pinNode[model.endpoints.pins[endpoint]];
    let { tail, stage } = candidate;
    while (tail?.input.slot !== NONE) {
      const node = tail ? pinNode[tail.input.fromPin] : endNode;
      const to: Transition = tail?.input.transition ?? requirement.capture.transition;
      const inputs = this.inputsAt(node, tail?.input.slot ?? requirement.slot, to, stage);
      const worst = worstInput(inputs);
      for (const input of branch ? inputs : []) {
        const gain = worst.time + worst.delay - (input.time + input.delay);
        if (input === worst || slack + gain > this.slackMax + TIME_NOISE) continue;
        this.offer({
          slack: withoutNoise(slack + gain),
          endpoint,
          requirement,
          tail: { input, rest: tail },
          stage: input.stage ?? 0,
        });
      }
      tail = { input: worst, rest: tail };
      stage = worst.stage ?? 0;
    }
    const inputs: Input[] = [];
    for (let step: Tail | undefined = tail; step; step = step.rest) inputs.push(step.input);
    return inputs;
  }
}

/** Keeps the worst of several corners' paths, within the same limits. */
function worstOf(lists: readonly TimingPath[][], { count, perEndpoint }: PathQuery): TimingPath[] {
  if (lists.length === 1) return lists[0];
  const taken = new Map<number, number>();
  const withinLimit = ({ points }: TimingPath): boolean => {
    const { pin } = points[points.length - 1];
    taken.set(pin, (taken.get(pin) ?? 0) + 1);
    return (taken.get(pin) as number) <= perEndpoint;
  };
  return lists
    .flat()
    .sort((a, b) => a.slack - b.slack || 0)
    .filter(withinLimit)
    .slice(0, count);
}

/**
 * The worst paths over the analyses of some corners, worst first within each group. A rise and a fall along the same
 * pins are two paths. `poll` may throw to stop it.
 */
export function findWorstPaths(
  analyses: readonly Analysis[],
  query: PathQuery,
  poll: () => void = () => {},
): TimingPath[] {
  const { from, through = [] } = query;
  const filters = analyses.map((analysis) => {
    analysis.endpointSlacks();
    return from || through.length > 0 ? new FilteredArrivals(analysis, from, through) : undefined;
  });
  return (query.groups ?? [undefined]).flatMap((group) =>
    worstOf(
      analyses.map((analysis, at) => new PathSearch(analysis, query, filters[at], group).run(poll)),
      query,
    ),
  );
}
