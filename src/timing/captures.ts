import { type ClockEdge, UNCLOCKED } from "../constraints/clock.ts";
import { MAX, quadIndex, RISE, type TimingCheck, TRANSITIONS, type Transition } from "../library/library.ts";
import { lookUp } from "../library/table.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { Arrivals } from "./arrivals.ts";
import type { ClockEvent } from "./clock-network.ts";
import type { Gating } from "./endpoints.ts";
import type { TimingModel } from "./timing-model.ts";

/** What captures one transition at an endpoint. Times are not signed. */
export interface Capture extends ClockEdge {
  readonly role: TimingCheck["role"] | "output" | "gating";
  readonly transition: Transition;
  /** `NONE` at a port. */
  readonly clockPin: PinId;
  readonly event: ClockEvent | undefined;
  readonly latency: number;
  /** What the check or the port's delay adds to the required time. */
  readonly margin: number;
  /** For a latch's setup check, whose `event` is the one that closes it. */
  readonly opening: { readonly event: ClockEvent; readonly latency: number } | undefined;
}

/** Lists the checks at an endpoint, for the mode of `own`. The capturing clock is timed in the other mode. */
export class Captures {
  constructor(
    private readonly model: TimingModel,
    private readonly own: Arrivals,
    private readonly opposite: Arrivals,
  ) {}

  at(pin: PinId): Capture[] {
    const { design, endpoints, live } = this.model;
    if (design.isPort(pin)) return live.isStopped(pin) ? [] : this.atPort(pin);
    const gating = endpoints.gating.get(pin);
    return gating ? this.atGate(pin, gating) : this.atRegister(pin);
  }

  private latency(event: ClockEvent, clockPin: PinId): number {
    const { sign } = this.own.delays;
    const wire = event.clock.propagated ? this.opposite.delays.wireDelay(clockPin, event.transition) : 0;
    return -sign * (this.opposite.clockTime(event) + wire);
  }

  private clocked(
    role: Capture["role"],
    event: ClockEvent,
    clockPin: PinId,
    transition: Transition,
    margin: number,
    opening?: ClockEvent,
  ): Capture {
    const { clock, edge } = event;
    const opens = opening && { event: opening, latency: this.latency(opening, clockPin) };
    return {
      role,
      clock,
      edge,
      transition,
      clockPin,
      event,
      latency: this.latency(event, clockPin),
      margin,
      opening: opens,
    };
  }

  private atPort(port: PinId): Capture[] {
    const { constraints, timesUnclocked } = this.model;
    const { sign, mode } = this.own.delays;
    const stated = constraints.portDelays.output.get(port) ?? [];
    const delays =
      stated.length === 0 && timesUnclocked ? [{ clock: UNCLOCKED, edge: RISE, delay: [0, 0, 0, 0] } as const] : stated;
    return delays.flatMap(({ clock, edge, delay }) =>
      TRANSITIONS.flatMap((transition): Capture[] => {
        const external = delay[quadIndex(mode, transition)];
        if (external === undefined) return [];
        const latency = -sign * this.opposite.statedLatency({ clock, edge });
        return [
          {
            role: "output",
            clock,
            edge,
            transition,
            clockPin: NONE,
            event: undefined,
            latency,
            margin: -external,
            opening: undefined,
          },
        ];
      }),
    );
  }

  /** Setup is to the start of the pulse, and hold to its end. */
  private atGate(pin: PinId, { clockPin, opens }: Gating): Capture[] {
    const { clocks, graph, constraints, live } = this.model;
    const { sign, mode } = this.own.delays;
    return clocks
      .events(graph.pinNode[clockPin])
      .filter(({ transition }) => (transition === opens) === (mode === MAX) && !live.isStopped(pin))
      .flatMap((event) => {
        const margin = event.clock.gatingMargin[mode] ?? constraints.rules.gatingMargin[mode];
        return TRANSITIONS.map((transition) => this.clocked("gating", event, clockPin, transition, -sign * margin));
      });
  }

  private atRegister(pin: PinId): Capture[] {
    const { design, graph, tags, live, derates } = this.model;
    const { sign, mode } = this.own.delays;
    const instance = design.pinInstance[pin];
    const captures: Capture[] = [];
    for (const check of live.checks(pin)) {
      if (check.mode !== mode) continue;
      const clockPin = design.firstPin[instance] + check.clockPin;
      const node = graph.pinNode[clockPin];
      const events = tags.launchEvents(node);
      const borrows = check.role === "setup" && this.isLatchData(pin);
      for (const event of events) {
        if (event.transition !== check.clockTransition) continue;
        const opens = (other: ClockEvent): boolean =>
          other.clock === event.clock && other.edge !== event.edge && other.transition !== event.transition;
        const clockSlew = this.opposite.delays.clockSlew(node, event.transition, clockPin);
        for (const transition of TRANSITIONS) {
          const table = check.margin[transition];
          if (!table) continue;
          const factor = derates.ofCell("cell_check", instance, false, quadIndex(mode, transition));
          const margin = -sign * factor * lookUp(table, clockSlew, this.own.delays.pinSlew(pin, transition));
          captures.push(
            this.clocked(check.role, event, clockPin, transition, margin, borrows ? events.find(opens) : undefined),
          );
        }
      }
    }
    return captures;
  }

  private isLatchData(pin: PinId): boolean {
    const { design } = this.model;
    const { pins, storage } = design.cellOf(design.pinInstance[pin]);
    const { index } = design.libPinOf(pin);
    return (
      storage[0]?.kind === "latch" &&
      pins.some(({ arcSets }) => arcSets.some(({ kind, from }) => kind === "latch-data" && from === index))
    );
  }
}
