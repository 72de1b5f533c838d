import { type LibCell, MAX, MIN } from "../library/library.ts";
import type { PinId } from "../netlist/ids.ts";
import type { Analysis } from "../timing/analysis.ts";
import { checkLimit, checkLimits } from "../timing/limits.ts";
import type { Problem } from "./problem.ts";

const KINDS = ["hold", "transition", "capacitance"] as const;
export type GuardKind = (typeof KINDS)[number];

/** A failing check that is worse than at the start. */
export interface Breach {
  readonly kind: GuardKind;
  readonly corner: number;
  readonly pin: PinId;
  /** Its slack at the start, or zero if it passed. */
  readonly floor: number;
}

/** Checks that passed at the start must still pass, and few enough cells may be at the fastest threshold. */
export class Guards {
  /** For each free cell, its variant at the fastest threshold, or -1. */
  readonly fastVariant: Int16Array;
  /** How many free cells may have that one. It is negative if the fixed cells alone are too many. */
  readonly fastAllowed: number;
  /** Checks that failed at the start, and for which the search took a cell back. */
  readonly shielded = new Map<PinId, Breach>();
  /** By corner and kind, the slacks of the pins that failed at the start. */
  private readonly failedAtStart: Map<PinId, number>[][];
  private last: { version: number; breaches: readonly Breach[] } | undefined;

  /** The problem must be at its start. */
  constructor(private readonly problem: Problem) {
    const { cells, goal, subject, indexOf } = problem;
    const { design } = subject.linked;
    const isFast = (cell: LibCell): boolean => subject.libraries.thresholds.vtOf(cell) === goal.thresholds.at(-1);
    this.fastVariant = Int16Array.from(cells, ({ variants }) => variants.findIndex(isFast));
    const all = design.instances();
    const fixedFast = all.filter((instance) => indexOf[instance] < 0 && isFast(design.cellOf(instance)));
    this.fastAllowed = Math.floor(goal.mostFast * all.length + 1e-9) - fixedFast.length;
    this.failedAtStart = subject.corners.map((_, corner) => KINDS.map((kind) => this.failing(kind, corner)));
  }

  get allPassedAtStart(): boolean {
    return this.failedAtStart.flat().every(({ size }) => size === 0);
  }

  hold(): boolean {
    return this.excessFast() <= 0 && this.breaches().every(({ floor }) => floor < 0);
  }

  excessFast(choices = this.problem.choices): number {
    let count = 0;
    for (let cell = 0; cell < choices.length; cell++) if (choices[cell] === this.fastVariant[cell]) count++;
    return count - this.fastAllowed;
  }

  breaches(): readonly Breach[] {
    const { version } = this.problem;
    if (this.last?.version !== version) this.last = { version, breaches: this.findBreaches() };
    return this.last.breaches;
  }

  private findBreaches(): Breach[] {
    return this.failedAtStart.flatMap((byKind, corner) =>
      KINDS.flatMap((kind, at) =>
        [...this.failing(kind, corner)].flatMap(([pin, slack]) => {
          const floor = byKind[at].get(pin) ?? 0;
          return slack < floor ? [{ kind, corner, pin, floor }] : [];
        }),
      ),
    );
  }

  analysisOf({ kind, corner }: Pick<Breach, "kind" | "corner">): Analysis {
    return this.problem.subject.corners[corner].timer.analysis(kind === "hold" ? MIN : MAX);
  }

  /** How far the check is below its floor now, in seconds or farads. It is mended at zero or less. */
  depthOf(breach: Breach): number {
    const { kind, pin, floor } = breach;
    const analysis = this.analysisOf(breach);
    if (kind !== "hold") return floor - (checkLimit(analysis, kind, pin)?.slack ?? Infinity);
    return floor - analysis.endpointSlacks()[analysis.model.endpoints.indexOf(pin)];
  }

  private failing(kind: GuardKind, corner: number): Map<PinId, number> {
    const analysis = this.analysisOf({ kind, corner }).propagate(this.problem.poll);
    if (kind !== "hold") return new Map(checkLimits(analysis, kind, 0).map(({ pin, slack }) => [pin, slack]));
    const failing = new Map<PinId, number>();
    analysis.endpointSlacks().forEach((slack, at) => {
      if (slack < 0) failing.set(analysis.model.endpoints.pins[at], slack);
    });
    return failing;
  }
}
