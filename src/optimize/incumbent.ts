import type { Choices, Problem } from "./problem.ts";

/** The best design so far that keeps the guards: the nearest to its setup targets, and then the least leaky. */
export class Incumbent {
  choices: Choices | undefined;
  watts = Infinity;
  worstSlack = -Infinity;
  shortfall = Infinity;
  private readonly targets: Problem["targets"];

  constructor(private readonly problem: Problem) {
    this.targets = problem.targets;
  }

  /** True if the problem's present choices are the new best. */
  offer(): boolean {
    const { problem } = this;
    const [shortfall, watts] = [problem.shortfall(this.targets), problem.watts()];
    const isBetter = shortfall < this.shortfall || (shortfall === this.shortfall && watts < this.watts);
    if (!isBetter || !problem.guards.hold()) return false;
    this.choices = problem.choices.slice();
    [this.shortfall, this.watts, this.worstSlack] = [shortfall, watts, problem.worstSlack()];
    return true;
  }
}
