import { createHash } from "node:crypto";
import { mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Notify } from "../../errors.ts";
import { writeTextAtomically } from "../../formats/files.ts";
import { ngspiceIdentity } from "./ngspice.ts";

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function cacheFolder(): string {
  const { SLACKWATER_CACHE, XDG_CACHE_HOME } = process.env;
  return SLACKWATER_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "slackwater");
}

/**
 * What ngspice answered, filed under a digest of the question and of the program. An entry starts with a digest of
 * itself and appears by renaming, so runs can share the folder, and a damaged entry is only a missing one.
 */
export class ResultCache {
  private readonly folder = join(cacheFolder(), "ngspice");
  private readonly program = ngspiceIdentity();
  private writable = true;

  constructor(private readonly notify: Notify) {}

  get(question: string): string | undefined {
    const name = this.nameOf(question);
    try {
      const text = readFileSync(join(this.folder, name), "utf8");
      const answer = text.slice(text.indexOf("\n") + 1);
      return text.startsWith(digest(name + answer)) ? answer : undefined;
    } catch {
      return undefined;
    }
  }

  set(question: string, answer: string): void {
    if (!this.writable) return;
    const name = this.nameOf(question);
    try {
      mkdirSync(this.folder, { recursive: true });
      writeTextAtomically(join(this.folder, name), `${digest(name + answer)}\n${answer}`);
    } catch {
      this.writable = false;
      this.notify("warning", `cannot write to ${this.folder}, so results are not kept. SLACKWATER_CACHE moves it.`);
    }
  }

  private nameOf(question: string): string {
    return digest(`${this.program}\n${question}`);
  }
}
