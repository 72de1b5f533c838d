import TinyQueue from "tinyqueue";
import type { Transition } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { Analysis } from "./analysis.ts";
import type { Input } from "./arrivals.ts";
import { type Capture, type Requirement, withoutNoise } from "./checks.ts";
import { describePath, type TimingPath } from "./path.ts";
import { FilteredArrivals, type PathEnds } from "./path-filter.ts";

export interface PathQuery {
  readonly count: number;
  readonly perEndpoint: number;
  readonly slackMax?: number;
  readonly slackMin?: number;
  readonly from?: PathEnds;
  readonly through?: readonly ReadonlySet<PinId>[];
  readonly to?: PathEnds;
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

export const ASYNCHRONOUS_GROUP = "asynchronous";

export function groupOf({ role, clock }: Capture): string {
  return role === "recovery" || role === "removal" ? ASYNCHRONOUS_GROUP : clock.name;
}

/** Best-first from the endpoints backwards, so the work grows with the paths asked for and not with all there are. */
class PathSearch {
  private readonly queue: TinyQueue<Candidate>;
  private readonly taken = new Map<number, number>();
  private readonly slackMax: number;

  constructor(
    private readonly analysis: Analysis,
    private readonly query: PathQuery,
    private readonly filter: FilteredArrivals | undefined,
    private readonly group: string | undefined,
  ) {
    this.slackMax = Math.min(query.slackMax ?? Infinity, Number.MAX_VALUE);
    const endpoints: Candidate[] = [];
    analysis.endpointSlacks().forEach((slack, endpoint) => {
      if (slack <= this.slackMax) endpoints.push({ slack, endpoint, stage: 0 });
    });
    this.queue = new TinyQueue(endpoints, (a, b) => a.slack - b.slack || a.endpoint - b.endpoint);
  }

  run(poll: () => void): TimingPath[] {
    const { query, taken, analysis } = this;
    const paths: TimingPath[] = [];
    for (let next = this.queue.pop(); next && paths.length < query.count; next = this.queue.pop()) {
      const { endpoint, requirement } = next;
      const count = taken.get(endpoint) ?? 0;
      if (count >= query.perEndpoint) continue;
      poll();
      if (!requirement) {
        this.openEndpoint(endpoint);
        continue;
      }
      taken.set(endpoint, count + 1);
      const inputs = this.trace(next, requirement, count + 1 < query.perEndpoint);
      if (next.slack < (query.slackMin ?? -Infinity)) continue;
      paths.push(describePath(analysis, analysis.model.graph.endpoints[endpoint], requirement, inputs, next.slack));
    }
    return paths;
  }

  private offer(candidate: Candidate): void {
    if (candidate.slack <= this.slackMax) this.queue.push(candidate);
  }

  private openEndpoint(endpoint: number): void {
    const { checks, model } = this.analysis;
    const pin = model.graph.endpoints[endpoint];
    const { to } = this.query;
    // Several checks on one arrival are one path, held to the strictest.
    const strictest = new Map<string, Requirement>();
    for (const requirement of checks.requirements(pin)) {
      const { capture, slot, required } = requirement;
      if (this.group !== undefined && groupOf(capture) !== this.group) continue;
      if (to && !to.pins.has(pin) && !to.clocks.has(capture.clock)) continue;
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
    const { arrivals, model } = this.analysis;
    const { pinNode, endpoints } = model.graph;
    const { endpoint, slack } = candidate;
    const endNode = pinNode[endpoints[endpoint]];
    const tag = model.tags.tagAt(endNode, requirement.slot);
    let { tail, stage } = candidate;
    while (tail?.input.slot !== NONE) {
      const node = tail ? pinNode[tail.input.fromPin] : endNode;
      const to: Transition = tail?.input.transition ?? requirement.capture.transition;
      const inputs: (Input & { stage?: number })[] =
        this.filter?.inputs(node, tag, to, stage) ?? arrivals.inputs(node, tag, to);
      const worst = inputs.reduce((a, b) => (b.time + b.delay > a.time + a.delay ? b : a));
      for (const input of branch ? inputs : []) {
        if (input === worst) continue;
        const gain = worst.time + worst.delay - (input.time + input.delay);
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

/** The worst paths, worst first. A rise and a fall along the same pins are two paths. `poll` may throw to stop it. */
export function findPaths(analysis: Analysis, query: PathQuery, poll: () => void = () => {}): TimingPath[] {
  const { from, through = [] } = query;
  analysis.endpointSlacks();
  const filter = from || through.length > 0 ? new FilteredArrivals(analysis, from, through) : undefined;
  return (query.groups ?? [undefined]).flatMap((group) => new PathSearch(analysis, query, filter, group).run(poll));
}
