import { IntList } from "../../int-list.ts";
import { NONE } from "../../netlist/ids.ts";
import { StaleSet } from "../../timing/stale-set.ts";
import { BY_SLEW, type LinearTimer, linear, MOST_SLEW_EFFECT, NEVER, SLEW, TERMS } from "./linear-timer.ts";
import { SOURCE } from "./network.ts";

/** Seconds. A smaller change is not passed on; the errors that this leaves go at the next full update. */
const NEGLIGIBLE = 1e-16;

/** Swaps on the linear timer, timed incrementally, that can be taken back at no more cost. */
export class Trials {
  /** By point, as of `updateRequired`. */
  readonly required: Float64Array;
  /** Seconds that a point's required time loses for each second of its slew. */
  readonly slewEffect: Float64Array;
  private readonly stale: StaleSet;
  /** Seconds that the open trial adds to the endpoints' total lateness. */
  added = 0;
  /** Points updated so far. */
  work = 0;
  private readonly swapped = new IntList();
  private readonly touched = new IntList();
  /** The old time and slew for each of `touched`. */
  private saved = new Float64Array(1024);

  constructor(private readonly timer: LinearTimer) {
    const { pointCount } = timer.network;
    this.stale = new StaleSet(pointCount, false);
    this.required = new Float64Array(pointCount);
    this.slewEffect = new Float64Array(pointCount);
  }

  /** The timer must be up to date. */
  updateRequired(): void {
    const { required, slewEffect } = this;
    const { firstArc, source, pointCount, firstEndpoint } = this.timer.network;
    const { terms, presentTerm, delay, slewArc } = this.timer;
    required.fill(-NEVER, 0, firstEndpoint).fill(0, firstEndpoint);
    for (let point = pointCount - 1; point > SOURCE; point--) {
      for (let arc = firstArc[point], end = firstArc[point + 1]; arc < end; arc++) {
        const due = required[point] - delay[arc];
        if (due >= required[source[arc]]) continue;
        const at = presentTerm[arc];
        const onward = slewArc[point] === arc ? slewEffect[point] * terms[at + SLEW + BY_SLEW] : 0;
        required[source[arc]] = due;
        slewEffect[source[arc]] = terms[at + BY_SLEW] + onward;
      }
    }
  }

  /**
   * With `lateOnly`, it follows only the paths that are late by the required times. No others add to the lateness,
   * but their times are left stale.
   */
  swap(cell: number, variant: number, lateOnly: boolean): void {
    const { timer, stale, required } = this;
    const { arcsOf, loadsOf, fanout, target, firstEndpoint } = timer.network;
    const { time, slew } = timer;
    this.swapped.push(cell);
    this.swapped.push(timer.choices[cell]);
    timer.choose(cell, variant);
    for (let at = arcsOf.first[cell]; at < arcsOf.first[cell + 1]; at++) stale.add(target[arcsOf.items[at]]);
    for (let at = loadsOf.first[cell]; at < loadsOf.first[cell + 1]; at++) stale.add(loadsOf.items[at]);
    for (let point = stale.takeLowest(); point !== NONE; point = stale.takeLowest()) {
      const oldTime = time[point];
      const oldSlew = slew[point];
      this.save(point);
      timer.update(point);
      if (point >= firstEndpoint) this.added += Math.max(0, time[point]) - Math.max(0, oldTime);
      const slewChange = Math.abs(slew[point] - oldSlew);
      if (Math.abs(time[point] - oldTime) + slewChange < NEGLIGIBLE) continue;
      if (lateOnly && Math.max(oldTime, time[point]) + slewChange * MOST_SLEW_EFFECT < required[point]) continue;
      for (let at = fanout.first[point]; at < fanout.first[point + 1]; at++) stale.add(target[fanout.items[at]]);
    }
  }

  /** The latest of the endpoints that the open trial has moved, or `NONE` if none of them is late. */
  latestEndpoint(): number {
    const { time, network } = this.timer;
    let latest = NONE;
    for (let at = 0; at < this.touched.length; at++) {
      const point = this.touched.items[at];
      if (point >= network.firstEndpoint && time[point] > (latest === NONE ? 0 : time[latest])) latest = point;
    }
    return latest;
  }

  keep(): void {
    this.work += this.touched.length;
    this.added = this.swapped.length = this.touched.length = 0;
  }

  /** Arc delays are left stale. */
  takeBack(): void {
    const { timer, swapped, touched, saved } = this;
    for (let at = swapped.length - 2; at >= 0; at -= 2) timer.choose(swapped.items[at], swapped.items[at + 1]);
    for (let at = touched.length - 1; at >= 0; at--) {
      timer.time[touched.items[at]] = saved[at * 2];
      timer.slew[touched.items[at]] = saved[at * 2 + 1];
    }
    this.keep();
  }

  private save(point: number): void {
    const at = this.touched.length * 2;
    if (at === this.saved.length) {
      const larger = new Float64Array(at * 2);
      larger.set(this.saved);
      this.saved = larger;
    }
    this.saved[at] = this.timer.time[point];
    this.saved[at + 1] = this.timer.slew[point];
    this.touched.push(point);
  }

  /** Of the latest path through the cell, if it were this variant. */
  latenessAs(cell: number, variant: number): number {
    const { arcsOf, source, target, firstArc } = this.timer.network;
    const { terms, firstTerm, time, slew, load } = this.timer;
    const { required, slewEffect } = this;
    let worst = NEVER;
    for (let at = arcsOf.first[cell], last = arcsOf.first[cell + 1]; at < last; ) {
      const point = target[arcsOf.items[at]];
      const ownLoad = load[point];
      let latest = NEVER;
      let slowest = NEVER;
      for (; at < last && arcsOf.items[at] < firstArc[point + 1]; at++) {
        const from = source[arcsOf.items[at]];
        const term = firstTerm[arcsOf.items[at]] + variant * TERMS;
        const arrival = time[from] + linear(terms, term, slew[from], ownLoad);
        const output = linear(terms, term + SLEW, slew[from], ownLoad);
        if (arrival > latest) latest = arrival;
        if (output > slowest) slowest = output;
      }
      const late = latest + (slowest > NEVER / 2 ? slewEffect[point] * (slowest - slew[point]) : 0) - required[point];
      if (late > worst) worst = late;
    }
    return worst;
  }
}
