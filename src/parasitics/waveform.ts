const TOLERANCE = 1e-4;
const MOST_STEPS = 60;
/** Past this many time constants, an exponential is nothing. */
const DECAYED = 30;

/**
 * A ramp from 0 to 1 after a linear network whose step response is 1 - sum(weight * exp(-t / timeConstant)).
 * Time starts with the ramp.
 */
export class Waveform {
  ramp = 0;
  private count = 0;
  private readonly timeConstants = new Float64Array(3);
  private readonly weights = new Float64Array(3);

  /** The near end of a pi load, behind a source's resistance. */
  setPi(source: number, near: number, resistance: number, far: number): void {
    const zero = resistance * far;
    const sum = source * (near + far) + zero;
    const product = source * near * zero;
    const slow = (sum + Math.sqrt(Math.max(0, sum * sum - 4 * product))) / 2;
    const fast = product / slow;
    this.count = fast > 0 ? 2 : 1;
    this.timeConstants[0] = slow;
    this.timeConstants[1] = fast;
    this.weights[0] = (slow - zero) / (slow - fast);
    this.weights[1] = 1 - this.weights[0];
  }

  /** Another waveform after one more pole. */
  setFiltered({ ramp, count, timeConstants, weights }: Waveform, timeConstant: number): void {
    let added = timeConstant;
    // Partial fractions need distinct poles.
    for (let pole = count - 1; pole >= 0; pole--)
      if (Math.abs(timeConstants[pole] - added) < added * 1e-6) added *= 1.00001;
    let rest = 1;
    for (let pole = 0; pole < count; pole++) {
      this.timeConstants[pole] = timeConstants[pole];
      this.weights[pole] = (weights[pole] * timeConstants[pole]) / (timeConstants[pole] - added);
      rest -= this.weights[pole];
    }
    this.timeConstants[count] = added;
    this.weights[count] = rest;
    this.count = count + 1;
    this.ramp = ramp;
  }

  /** The area between an endless ramp of slope one and the response to it, up to `time`. */
  lagArea(time: number): number {
    let area = 0;
    for (let pole = 0; pole < this.count; pole++)
      area += this.weights[pole] * poleLagArea(this.timeConstants[pole], time);
    return area;
  }

  /** When it reaches `level`. It only rises, so Newton's method, kept within a bracket, always gets there. */
  crossing(level: number, guess: number): number {
    const { ramp, count, timeConstants, weights } = this;
    let early = 0;
    let late = Number.POSITIVE_INFINITY;
    let time = guess;
    for (let step = 0; step < MOST_STEPS; step++) {
      const sinceEnd = time - ramp;
      let excess = Math.min(time, ramp) - level * ramp;
      let slope = 0;
      for (let pole = 0; pole < count; pole++) {
        const timeConstant = timeConstants[pole];
        const left = (sinceEnd > 0 ? decay(sinceEnd, timeConstant) : 1) - decay(time, timeConstant);
        excess -= weights[pole] * timeConstant * left;
        slope += weights[pole] * left;
      }
      if (excess < 0) early = time;
      else late = time;
      const next = time - excess / slope;
      if (Math.abs(next - time) < time * TOLERANCE) return next;
      const limit = Math.min(late, time * 4);
      time = next > early && next < limit ? next : (early + limit) / 2;
    }
    return time;
  }
}

function decay(time: number, timeConstant: number): number {
  return time > DECAYED * timeConstant ? 0 : Math.exp(-time / timeConstant);
}

/** `Waveform.lagArea` for one pole. Divided by the source's resistance, it is the charge delivered. */
export function poleLagArea(timeConstant: number, time: number): number {
  return timeConstant * (time - timeConstant * (1 - decay(time, timeConstant)));
}
