import { IntList } from "../../int-list.ts";
import { NONE } from "../../netlist/ids.ts";
import { StaleSet } from "../../timing/stale-set.ts";
import type { LinearTimer } from "./linear-timer.ts";

/** Seconds. A smaller change is not passed on; the errors that this leaves go at the next full update. */
const NEGLIGIBLE = 1e-16;

/** Swaps on the linear timer, timed incrementally, that can be taken back at no more cost. */
export class Trials {
  /** Seconds, summed over the late endpoints. */
  lateness = 0;
  /** Points updated so far, as a measure of work. */
  work = 0;
  private latenessBefore = 0;
  private readonly stale: StaleSet;
  private readonly swapped = new IntList();
  private readonly touched = new IntList();
  private saved: Float64Array;

  constructor(private readonly timer: LinearTimer) {
    this.stale = new StaleSet(timer.network.pointCount, false);
    this.saved = new Float64Array(1024);
    this.restart();
  }

  /** After the timer has been changed by other means. */
  restart(): void {
    const { time, network } = this.timer;
    this.lateness = 0;
    for (let point = network.firstEndpoint; point < time.length; point++) this.lateness += Math.max(0, time[point]);
    this.keep();
  }

  swap(cell: number, variant: number): void {
    const { arcsOf, loadsOf, target } = this.timer.network;
    this.swapped.push(cell);
    this.swapped.push(this.timer.choices[cell]);
    this.timer.choose(cell, variant);
    for (let at = arcsOf.first[cell]; at < arcsOf.first[cell + 1]; at++) this.stale.add(target[arcsOf.items[at]]);
    for (let at = loadsOf.first[cell]; at < loadsOf.first[cell + 1]; at++) this.stale.add(loadsOf.items[at]);
  }

  propagate(): void {
    const { timer, stale, touched } = this;
    const { fanout, target, firstEndpoint } = timer.network;
    const { time, slew } = timer;
    for (let point = stale.takeLowest(); point !== NONE; point = stale.takeLowest()) {
      const oldTime = time[point];
      const oldSlew = slew[point];
      timer.update(point);
      this.work++;
      if (Math.abs(time[point] - oldTime) + Math.abs(slew[point] - oldSlew) < NEGLIGIBLE) {
        time[point] = oldTime;
        slew[point] = oldSlew;
        continue;
      }
      if (touched.length * 2 === this.saved.length) this.grow();
      this.saved[touched.length * 2] = oldTime;
      this.saved[touched.length * 2 + 1] = oldSlew;
      touched.push(point);
      if (point >= firstEndpoint) this.lateness += Math.max(0, time[point]) - Math.max(0, oldTime);
      for (let at = fanout.first[point]; at < fanout.first[point + 1]; at++) stale.add(target[fanout.items[at]]);
    }
  }

  keep(): void {
    this.swapped.length = this.touched.length = 0;
    this.latenessBefore = this.lateness;
  }

  /** Arc delays are left stale. */
  takeBack(): void {
    const { timer, swapped, touched, saved } = this;
    for (let at = swapped.length - 2; at >= 0; at -= 2) timer.choose(swapped.items[at], swapped.items[at + 1]);
    for (let at = touched.length - 1; at >= 0; at--) {
      timer.time[touched.items[at]] = saved[at * 2];
      timer.slew[touched.items[at]] = saved[at * 2 + 1];
    }
    this.lateness = this.latenessBefore;
    this.keep();
  }

  private grow(): void {
    const larger = new Float64Array(this.saved.length * 2);
    larger.set(this.saved);
    this.saved = larger;
  }
}
