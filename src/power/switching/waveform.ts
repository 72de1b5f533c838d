/** An ideal edge has no width, and would have no finite peak. */
const LEAST_HALF_WIDTH = 1e-12;

/** Mean watts over a span of time. */
export interface Slot {
  /** Its middle. */
  readonly time: number;
  readonly switching: number;
  readonly leakage: number;
}

export interface Profile {
  readonly start: number;
  readonly end: number;
  readonly slots: readonly Slot[];
  /** The instant of greatest power, whatever the slots. */
  readonly peak: Slot;
  /** Joules from `start` to `end`. */
  readonly switchingEnergy: number;
  readonly leakageEnergy: number;
  /** Watts. */
  readonly leakageBefore: number;
  readonly leakageAfter: number;
}

/** At `time` the switching power's slope changes by `bend`, and leakage by `step`. */
interface Corner {
  readonly time: number;
  readonly bend: number;
  readonly step: number;
}

/** Power over time: triangular pulses, over leakage that moves in steps. */
export class Waveform {
  startingLeakage = 0;
  private readonly corners: Corner[] = [];

  addPulse(middle: number, halfWidth: number, joules: number): void {
    if (joules === 0) return;
    const half = Math.max(halfWidth, LEAST_HALF_WIDTH);
    const slope = joules / half ** 2;
    this.corners.push(
      { time: middle - half, bend: slope, step: 0 },
      { time: middle, bend: -2 * slope, step: 0 },
      { time: middle + half, bend: slope, step: 0 },
    );
  }

  addLeakageStep(time: number, watts: number): void {
    if (watts !== 0) this.corners.push({ time, bend: 0, step: watts });
  }

  /** Integrates exactly, from the first corner to the last. If no time passes between them, there are no slots. */
  profile(slotCount: number): Profile {
    const corners = this.corners.toSorted((a, b) => a.time - b.time);
    const [start, end] = [corners[0]?.time ?? 0, corners.at(-1)?.time ?? 0];
    const width = (end - start) / slotCount;
    const now = { time: start, switching: 0, leakage: this.startingLeakage };
    let peak = { ...now };
    let [slope, next, switchingEnergy, leakageEnergy] = [0, 0, 0, 0];
    const advance = (time: number): void => {
      const span = time - now.time;
      switchingEnergy += (now.switching + (slope * span) / 2) * span;
      leakageEnergy += now.leakage * span;
      now.switching += slope * span;
      now.time = time;
    };
    const passCorners = (until: number): void => {
      for (; next < corners.length && corners[next].time <= until; next++) {
        advance(corners[next].time);
        slope += corners[next].bend;
        now.leakage += corners[next].step;
        const isLastNow = corners[next + 1]?.time !== now.time;
        if (isLastNow && now.switching + now.leakage > peak.switching + peak.leakage) peak = { ...now };
      }
      advance(until);
    };
    const slots = Array.from({ length: width > 0 ? slotCount : 0 }, (_, slot): Slot => {
      const [switchingSoFar, leakageSoFar] = [switchingEnergy, leakageEnergy];
      passCorners(Math.min(end, start + (slot + 1) * width));
      return {
        time: start + (slot + 0.5) * width,
        switching: (switchingEnergy - switchingSoFar) / width,
        leakage: (leakageEnergy - leakageSoFar) / width,
      };
    });
    passCorners(end);
    const leakageBefore = this.startingLeakage;
    return { start, end, slots, peak, switchingEnergy, leakageEnergy, leakageBefore, leakageAfter: now.leakage };
  }
}
