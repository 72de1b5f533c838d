import { InputError } from "../errors.ts";
import { MAX, MODES, type Mode } from "../library/library.ts";
import type { PinId } from "../netlist/ids.ts";
import type { Subject } from "../optimize/problem.ts";
import type { Analysis } from "../timing/analysis.ts";
import { checkLimits } from "../timing/limits.ts";

/** Seconds. Loads summed in another order differ by less. */
export const SLACK_ROUNDING = 1e-18;

export function worstSlackOf({ corners }: Subject): number {
  return Math.min(...corners.map(({ timer }) => timer.analysis(MAX).worstSlack()));
}

/** The shell words this, in the user's units. */
export class ImpossibleMargin extends InputError {
  constructor(
    cause: string,
    /** The greatest margin that can be kept. */
    readonly reachable: number,
  ) {
    super(cause);
  }
}

function slacksOf(analysis: Analysis): Map<PinId, number> {
  const { pins } = analysis.model.endpoints;
  return new Map(Array.from(analysis.endpointSlacks(), (slack, at) => [pins[at], slack]));
}

function overLimits(analysis: Analysis): PinId[] {
  return (["transition", "capacitance"] as const).flatMap((kind) =>
    checkLimits(analysis, kind, 0).map(({ pin }) => pin),
  );
}

/** What netlist edits must keep: the margin at each endpoint, or its present slack if that is less, and every limit. */
export class TimingFloor {
  /** By corner, and then by mode. */
  private readonly slacks: Map<PinId, number>[][];
  private readonly overAtStart: Set<PinId>[];

  constructor(
    private readonly subject: Subject,
    readonly margin: number,
  ) {
    this.slacks = subject.corners.map(({ timer }) => MODES.map((mode) => slacksOf(timer.analysis(mode))));
    this.overAtStart = subject.corners.map(({ timer }) => new Set(overLimits(timer.analysis(MAX))));
  }

  /** The same with a greater margin. */
  raisedTo(margin: number): TimingFloor {
    return Object.create(this, { margin: { value: margin } });
  }

  /** The worst slack among the endpoints that are below their floor; infinite if none is. */
  worstBroken(mode: Mode = MAX): number {
    let worst = Infinity;
    this.subject.corners.forEach(({ timer }, corner) => {
      for (const [pin, slack] of slacksOf(timer.analysis(mode))) {
        const floor = Math.min(mode === MAX ? this.margin : 0, this.slacks[corner][mode].get(pin) ?? Infinity);
        if (slack < floor - SLACK_ROUNDING) worst = Math.min(worst, slack);
      }
    });
    return worst;
  }

  /** Pins that were within their slew and capacitance limits, and are not. */
  newlyOverLimits(): PinId[] {
    return this.subject.corners.flatMap(({ timer }, corner) =>
      overLimits(timer.analysis(MAX)).filter((pin) => !this.overAtStart[corner].has(pin)),
    );
  }

  holds(): boolean {
    return MODES.every((mode) => this.worstBroken(mode) === Infinity) && this.newlyOverLimits().length === 0;
  }

  /** Seconds by which the paths through a pin may slow before one is below the margin. */
  roomAt(pin: PinId): number {
    return Math.min(...this.subject.corners.map(({ timer }) => timer.analysis(MAX).pinSlack(pin))) - this.margin;
  }
}
