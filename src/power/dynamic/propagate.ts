import type { Notify } from "../../errors.ts";
import { overInputs } from "../../library/cell-states.ts";
import { type Expression, variablesOf } from "../../library/expression.ts";
import { FALL, type LibCell, perCell, RISE } from "../../library/library.ts";
import { logicOf } from "../../logic/cell-logic.ts";
import type { InstanceId, PinId } from "../../netlist/ids.ts";
import { type Condition, chanceOf, conditionOf, sensitivity } from "./condition.ts";
import type { Signals } from "./signals.ts";
import type { Electrical } from "./subject.ts";

const MOST_PASSES = 200;
/** A register has settled once a pass moves its duty, and its toggles per cycle, by less than this. */
const SETTLED = 1e-5;
/** What is still moving by more than this after the last pass deserves a warning. */
const UNSETTLED = 1e-3;

/** How activity passes through a function. */
interface Transfer {
  readonly high: Condition;
  /** When a toggle of each of `high.locals` gets through. */
  readonly passes: readonly Condition[];
}

function transferOf(cell: LibCell, expression: Expression): Transfer {
  return {
    high: conditionOf(cell, expression),
    passes: [...variablesOf(expression)].map((name) => conditionOf(cell, sensitivity(expression, name))),
  };
}

const transfersOf = perCell((cell) => {
  const { outputs, next } = logicOf(cell);
  return {
    outputs: outputs.map((formula) => formula && transferOf(cell, formula.expression)),
    stored: cell.storage.map(({ clock, kind }, bit) => ({
      next: transferOf(cell, next[bit].expression),
      clock: clock && transferOf(cell, overInputs(cell, clock)),
      isEdgeTriggered: kind === "flip-flop",
    })),
  };
});

/**
 * Najm's transition density: an output toggles as often as each input does, times the chance that it gets through.
 * Registers start still, and passes repeat until they settle. A pass visits only gates whose inputs moved.
 */
class Propagation {
  /** The pass in which each signal last moved. */
  private readonly movedIn: Uint8Array;
  /** By entry of `clocked`. It is remembered so that a loop cannot swing in and out of the limit for ever. */
  private readonly wasSaturated: Uint8Array;
  private pass = 0;

  constructor(
    private readonly signals: Signals,
    private readonly electrical: Electrical,
  ) {
    this.movedIn = new Uint8Array(signals.network.signalCount);
    this.wasSaturated = new Uint8Array(signals.network.clocked.length);
  }

  /** Returns how far the registers would still move. */
  run(poll: () => void): number {
    const { gates, pinSignal } = this.signals.network;
    for (;;) {
      poll();
      for (let first = 0, end = 0; first < gates.length; first = end) {
        let isStale = this.pass === 0;
        for (; end < gates.length && pinSignal[gates[end]] === pinSignal[gates[first]]; end++)
          isStale ||= this.isStale(gates[end]);
        if (isStale) this.drive(first, end);
      }
      const next = this.nextStates();
      const largest = next.reduce((most, { change }) => Math.max(most, change), 0);
      if (next.length === 0 || ++this.pass === MOST_PASSES) return largest;
      for (const { signal, duty, density } of next) this.set(signal, duty, density);
    }
  }

  private isStale(gate: PinId): boolean {
    const { network } = this.signals;
    const instance = network.design.pinInstance[gate];
    for (const local of network.formulaOf(gate).reads) {
      if (this.movedIn[network.signalOf(instance, local)] === this.pass) return true;
    }
    return false;
  }

  /** Evaluates the gates that drive one signal. Several are three-state drivers, which take turns. */
  private drive(first: number, end: number): void {
    const { signals, electrical } = this;
    const { gates, design, pinSignal } = signals.network;
    const isClock = electrical.isClock(gates[first]);
    let duty = 0;
    let density = 0;
    for (let at = first; at < end; at++) {
      const instance = design.pinInstance[gates[at]];
      const transfer = transfersOf(design.cellOf(instance)).outputs[gates[at] - design.firstPin[instance]] as Transfer;
      signals.gather(instance);
      duty += chanceOf(transfer.high, signals.localDuty);
      // A clock gate's enable moves only while the clock is idle.
      density += this.densityThrough(transfer, isClock ? (local) => this.isClock(instance, local) : undefined);
    }
    // Densities multiply in deep logic, but no net can toggle faster than it slews.
    const slew = isClock ? 0 : (electrical.slew(gates[first], RISE) + electrical.slew(gates[first], FALL)) / 2;
    this.set(pinSignal[gates[first]], Math.min(1, duty), Math.min(density, 1 / slew));
  }

  private nextStates(): { signal: number; duty: number; density: number; change: number }[] {
    const { signals } = this;
    const { network, localDuty, cycle } = signals;
    const { design, clocked, clockedInstance } = network;
    const moving = [];
    for (let at = 0; at < clocked.length; at++) {
      const [signal, instance] = [clocked[at], clockedInstance[at]];
      const cell = design.cellOf(instance);
      const { next, clock, isEdgeTriggered } =
        transfersOf(cell).stored[signal - network.signalOf(instance, cell.pins.length)];
      signals.gather(instance);
      const isData = (local: number): boolean => !clock?.high.locals.includes(local) && !this.isClock(instance, local);
      const duty = chanceOf(next.high, localDuty);
      const arriving = this.densityThrough(next, isData);
      const pulses = clock ? this.densityThrough(clock) / 2 : 0;
      if (arriving > pulses) this.wasSaturated[at] = 1;
      // Data that outruns the clock gives OpenSTA's rate: once a pulse at an even duty, and less towards 0 and 1.
      const sampled = this.wasSaturated[at] ? 4 * duty * (1 - duty) * pulses : pulses;
      const most = isEdgeTriggered ? sampled : Math.max(pulses, 1 / cycle);
      const density = signals.hasDensity[signal] ? signals.density[signal] : Math.min(arriving, most);
      const change = Math.max(
        Math.abs(duty - signals.duty[signal]),
        Math.abs(density - signals.density[signal]) * cycle,
      );
      if (change > SETTLED) moving.push({ signal, duty, density, change });
    }
    return moving;
  }

  private isClock(instance: InstanceId, local: number): boolean {
    const { design } = this.signals.network;
    return local < design.cellOf(instance).pins.length && this.electrical.isClock(design.firstPin[instance] + local);
  }

  private densityThrough({ high, passes }: Transfer, counts?: (local: number) => boolean): number {
    const { localDuty, localDensity } = this.signals;
    let density = 0;
    for (let at = 0; at < passes.length; at++) {
      const local = high.locals[at];
      if (localDensity[local] > 0 && (!counts || counts(local)))
        density += localDensity[local] * chanceOf(passes[at], localDuty);
    }
    return density;
  }

  private set(signal: number, duty: number, density: number): void {
    const { signals } = this;
    if (!signals.hasDuty[signal] && signals.duty[signal] !== duty) {
      signals.duty[signal] = duty;
      this.movedIn[signal] = this.pass;
    }
    if (!signals.hasDensity[signal] && signals.density[signal] !== density) {
      signals.density[signal] = density;
      this.movedIn[signal] = this.pass;
    }
  }
}

/** Fills in every signal that was not given. */
export function propagateActivity(signals: Signals, electrical: Electrical, notify: Notify, poll: () => void): void {
  if (new Propagation(signals, electrical).run(poll) <= UNSETTLED) return;
  notify(
    "warning",
    `activity has not settled after ${MOST_PASSES} passes through the registers. A VCD or SAIF file would fix it.`,
  );
}
