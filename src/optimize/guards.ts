import type { Problem } from "./problem.ts";

export class Guards {
  constructor(readonly problem: Problem) {}

  hold(): boolean {
    return true;
  }
}
