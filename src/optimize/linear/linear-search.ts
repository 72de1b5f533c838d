import { RandomBits } from "../../logic/random-bits.ts";
import type { Choices, Problem } from "../problem.ts";
import { Annealing } from "./annealing.ts";
import { calibrate } from "./calibrate.ts";
import { Costs } from "./costs.ts";
import { groupDifferences } from "./differences.ts";
import { Exchange } from "./exchange.ts";
import { LinearTimer, TERMS } from "./linear-timer.ts";
import { Network } from "./network.ts";
import { Relaxation } from "./relaxation.ts";
import { Trials } from "./trials.ts";

/** Each runs from its first value to its second. Times are in usual delay steps, and watts in usual steps. */
type Ramp = readonly [number, number];
const along = ([from, to]: Ramp, done: number): number => from * (to / from) ** done;

const SOFTNESS: Ramp = [0.6, 0.3];
const RATE: Ramp = [0.1, 0.01];
const FIRST_WEIGHT = 0.2;
const RELAXATION_NOISE = 0.05;
/** A lower penalty lets lateness settle in, and it then costs more to mend than it saved. */
const PENALTY: Ramp = [8, 11];
const MOST_PENALTY = 1000;
/** In passes over the network. Where most paths are late each move retimes them all, and `repair` is quicker. */
const MOST_SQUEEZE_PASSES = 50;
const COLDEST = 0.005;
const EXCHANGE_NOISE = 0.015;
/** For each cell, in one recovery. */
const MOST_EXCHANGES = 3;
const MERGE_REACHES = [1, 2, 3, 5];
/** The price of fast cells, in usual steps, and the most that a sweep multiplies it by. */
const FAST_PRICE: Ramp = [0.001, 5];
const FAST_PRICE_STEP = 0.2;
/** The share of the cap that is kept back for repairs. */
const FAST_RESERVE = 0.08;

/** What moves on one network. */
interface Movers {
  readonly timer: LinearTimer;
  readonly trials: Trials;
  readonly relaxation: Relaxation;
  readonly annealing: Annealing;
  readonly exchange: Exchange;
  readonly delayStep: number;
}

/** The stages of the default method. Each starts from the problem's choices, and leaves its own there. */
export class LinearSearch {
  readonly costs: Costs;
  readonly random: () => number;
  private movers: Movers;

  constructor(
    private readonly problem: Problem,
    seed: number,
    private readonly tick: () => void,
  ) {
    const bits = new RandomBits(seed);
    this.random = () => bits.fraction();
    this.costs = new Costs(problem);
    this.movers = this.build();
  }

  /** Arcs, each counted once for every variant. */
  get size(): number {
    return this.movers.timer.terms.length / TERMS;
  }

  /** `progress` gives the share of the stage that is done, once for each sweep. */
  relax(progress: Iterable<number>): void {
    this.sweeping(progress, ({ relaxation, delayStep }, done) => {
      relaxation.sweep({
        softness: along(SOFTNESS, done) * delayStep,
        rate: along(RATE, done),
        temperature: RELAXATION_NOISE * (1 - done) * this.costs.usualStep,
      });
      this.priceFastCells();
    });
  }

  anneal(progress: Iterable<number>, hottest: number): void {
    const { usualStep } = this.costs;
    this.sweeping(progress, ({ annealing, delayStep }, done) => {
      const penalty = (along(PENALTY, done) * (usualStep + this.costs.fastPrice)) / delayStep;
      annealing.sweep(along([hottest, COLDEST], done) * usualStep, penalty);
      this.priceFastCells();
    });
  }

  /** Raises the penalty on lateness step by step, so that the cheapest repairs are made first. */
  squeeze(): void {
    const { annealing, timer, trials, delayStep } = this.follow();
    const { time, network } = timer;
    const mostWork = trials.work + MOST_SQUEEZE_PASSES * time.length;
    const isLate = (): boolean => time.subarray(network.firstEndpoint).some((lateness) => lateness > 0);
    for (let penalty = PENALTY[1]; penalty < MOST_PENALTY && trials.work < mostWork && isLate(); penalty *= 2) {
      annealing.sweep(0, (penalty * (this.costs.usualStep + this.costs.fastPrice)) / delayStep);
      this.tick();
    }
    this.problem.adopt(timer.choices);
  }

  /** Speeds up cells until the real timer meets the targets, or nothing on a late path can change. */
  repair(): void {
    while (!this.problem.meetsTargets()) {
      const { exchange, timer } = this.follow();
      for (let endpoint = timer.network.firstEndpoint; endpoint < timer.time.length; endpoint++) {
        if (timer.time[endpoint] <= 0) continue;
        exchange.repair(endpoint);
        this.tick();
      }
      if (timer.choices.every((variant, cell) => variant === this.problem.choices[cell])) return;
      this.problem.adopt(timer.choices);
    }
  }

  /** Spends the slack that is left, with as much work on exchanges as `sweeps` passes over the network would be. */
  recover(sweeps: number): void {
    const { annealing, exchange, timer, trials, delayStep } = this.follow();
    const { costs, random } = this;
    const forbidding = (1e9 * costs.usualStep) / delayStep;
    const mostWork = trials.work + sweeps * timer.time.length;
    annealing.sweep(0, forbidding);
    for (let turn = 0; turn < timer.choices.length * MOST_EXCHANGES && trials.work < mostWork; turn++) {
      const allowance = -EXCHANGE_NOISE * costs.usualStep * Math.log(1 - random());
      exchange.attempt(Math.floor(random() * timer.choices.length), allowance);
      if (turn % 64 === 0) this.tick();
    }
    timer.updateAll();
    annealing.sweep(0, forbidding);
    this.problem.adopt(timer.choices);
  }

  /** Takes the better parts of another design, since a cycle that loses on the whole often gains somewhere. */
  merge(other: Choices): void {
    const { exchange, timer } = this.follow();
    for (const reach of MERGE_REACHES) {
      for (const group of groupDifferences(timer.network, timer.choices, other, reach)) {
        exchange.borrow(group, other);
        this.tick();
      }
    }
    this.problem.adopt(timer.choices);
  }

  /** The linear timer drifts most in the first sweeps, when most cells change. */
  private sweeping(progress: Iterable<number>, sweep: (movers: Movers, done: number) => void): void {
    let [count, nextCalibration] = [0, 20];
    this.follow();
    for (const done of progress) {
      sweep(this.movers, done);
      this.tick();
      if (++count < nextCalibration) continue;
      nextCalibration += Math.min(2 * count, 150);
      this.problem.adopt(this.movers.timer.choices);
      this.follow();
    }
    this.problem.adopt(this.movers.timer.choices);
  }

  private priceFastCells(): void {
    const { costs, problem } = this;
    if (problem.goal.mostFast >= 1) return;
    const { fastAllowed } = problem.guards;
    const excess =
      (problem.guards.excessFast(this.movers.timer.choices) + FAST_RESERVE * fastAllowed) /
      (FAST_RESERVE * fastAllowed + 3);
    const price = (costs.fastPrice / costs.usualStep) * Math.exp(Math.max(-1, Math.min(1, excess)) * FAST_PRICE_STEP);
    costs.setFastPrice(Math.max(FAST_PRICE[0], Math.min(FAST_PRICE[1], price)) * costs.usualStep);
  }

  /** Brings the linear timer to the problem's choices. A swap to a cell with other arcs makes a new graph. */
  private follow(): Movers {
    const { timer } = this.movers;
    // Timing first, so that a large design is not long without a tick.
    this.problem.worstSlack();
    this.tick();
    if (this.problem.setup.every(({ model }, corner) => model.graph === timer.network.graphs[corner]))
      calibrate(timer, this.problem);
    else this.movers = this.build();
    this.tick();
    return this.movers;
  }

  private build(): Movers {
    const { problem, costs, random } = this;
    const timer = new LinearTimer(new Network(problem), problem);
    problem.poll();
    calibrate(timer, problem);
    const trials = new Trials(timer);
    const delayStep = timer.usualDelayStep();
    return {
      timer,
      trials,
      relaxation: new Relaxation(timer, costs, (FIRST_WEIGHT * costs.usualStep) / delayStep, random),
      annealing: new Annealing(timer, trials, costs, random),
      exchange: new Exchange(timer, trials, costs, random),
      delayStep,
    };
  }
}
