import { type Circuit, ZERO } from "./circuit.ts";
import { reweigh } from "./reweigh.ts";

const LEAST_SHARE = 1e-7;

/** A weight on every path of a circuit, held as a total and each link's share of the point that it leads to. */
export class Paths {
  /** Watts per second of lateness. */
  total = 0;
  /** The total stays above this, so that it can come back. */
  leastTotal = 0;
  readonly share: Float64Array;
  private readonly firstLink: Int32Array;
  private readonly source: Int32Array;
  private readonly delay: Int32Array;
  private readonly offset: Float64Array;
  private readonly ofLink: Float64Array;
  private readonly ofPoint: Float64Array;

  constructor({ points }: Circuit) {
    const count = points.reduce((sum, { length }) => sum + length, 0);
    this.firstLink = new Int32Array(points.length + 1);
    this.source = new Int32Array(count);
    this.delay = new Int32Array(count);
    this.offset = new Float64Array(count);
    points.forEach((links, point) => {
      let link = this.firstLink[point];
      for (const { source, delay, offset } of links) {
        this.source[link] = source;
        this.delay[link] = delay;
        this.offset[link++] = offset;
      }
      this.firstLink[point + 1] = link;
    });
    this.share = new Float64Array(count).fill(1);
    this.ofLink = new Float64Array(count);
    this.ofPoint = new Float64Array(points.length);
  }

  /** Of the latest path, if quantities have these values. */
  lateness(values: Float64Array): number {
    const { firstLink, source, delay, offset, ofPoint: time } = this;
    time.fill(-Infinity)[ZERO] = 0;
    for (let point = 1; point < time.length; point++) {
      for (let link = firstLink[point]; link < firstLink[point + 1]; link++)
        time[point] = Math.max(time[point], time[source[link]] + values[delay[link]] + offset[link]);
    }
    return time[time.length - 1];
  }

  /** How much earlier the path that is latest at `high` is at `low`. */
  rangeOfLatest(low: Float64Array, high: Float64Array): number {
    const { firstLink, source, delay, offset, ofPoint: time } = this;
    this.lateness(high);
    let range = 0;
    for (let point = time.length - 1; point > ZERO; ) {
      let link = firstLink[point];
      while (time[source[link]] + high[delay[link]] + offset[link] < time[point]) link++;
      range += high[delay[link]] - low[delay[link]];
      point = source[link];
    }
    return range;
  }

  /** Multiplies each path's weight by about `exp(step * its lateness)`. */
  reweigh(values: Float64Array, step: number): void {
    const { firstLink, source, delay, offset, share, ofLink, ofPoint: time } = this;
    time[ZERO] = 0;
    for (let point = 1; point < time.length; point++) {
      for (let link = firstLink[point]; link < firstLink[point + 1]; link++)
        ofLink[link] = time[source[link]] + values[delay[link]] + offset[link];
      time[point] = reweigh(share, ofLink, firstLink[point], firstLink[point + 1], step, LEAST_SHARE);
    }
    const growth = Math.exp(Math.max(-1, Math.min(1, step * time[time.length - 1])));
    this.total = Math.max(this.leastTotal, this.total * growth);
  }

  /** Adds to each quantity the weight of the paths over it, and returns the weighted sum of their offsets. */
  spread(weights: Float64Array): number {
    const { firstLink, source, delay, offset, share, ofPoint: flow } = this;
    flow.fill(0)[flow.length - 1] = this.total;
    let sum = 0;
    for (let point = flow.length - 1; point > ZERO; point--) {
      for (let link = firstLink[point]; link < firstLink[point + 1]; link++) {
        const weight = flow[point] * share[link];
        flow[source[link]] += weight;
        weights[delay[link]] += weight;
        sum += weight * offset[link];
      }
    }
    return sum;
  }
}
