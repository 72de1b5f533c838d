import { closeSync, fstatSync, openSync, readFileSync, readSync, writeFileSync } from "node:fs";
import { writeTextAtomically } from "../../src/formats/files.ts";

const VERSION = 1;
const HEADER = `# slackwater history ${VERSION}\n`;
const HEADER_BYTES = 64;
const KEPT_ENTRIES = 1000;

function isNewer(content: string): boolean {
  return Number(/^# slackwater history (\d+)/.exec(content)?.[1]) > VERSION;
}

function lineOf(entry: string): string {
  return `${JSON.stringify(entry)}\n`;
}

/** None for the header or a damaged line. */
function entriesIn(line: string): string[] {
  try {
    const entry: unknown = JSON.parse(line);
    return typeof entry === "string" ? [entry] : [];
  } catch {
    return [];
  }
}

function readAt(file: number, position: number, length: number): string {
  const bytes = Buffer.alloc(length);
  return bytes.toString("latin1", 0, readSync(file, bytes, 0, length, position));
}

/** Past entries, kept in a file of one JSON string per line. Entries are appended, so prompts can share it. */
export class History {
  /** Oldest first. */
  entries: readonly string[] = [];
  private isSaving = true;

  /** Trouble with the file gets one warning, and history then lasts only for this run. */
  constructor(
    private readonly path: string,
    private readonly warn: (message: string) => void,
  ) {
    this.withFile(() => this.load());
  }

  add(entry: string): void {
    if (entry.trim() === "" || entry === this.entries.at(-1)) return;
    this.entries = [...this.entries.slice(1 - KEPT_ENTRIES), entry];
    this.withFile(() => this.append(entry));
  }

  private withFile(use: () => void): void {
    try {
      if (this.isSaving) use();
    } catch (error) {
      this.stopSaving((error as Error).message.replace(/^E[A-Z]+: ([^,]*).*/s, "$1"));
    }
  }

  private stopSaving(cause: string): void {
    this.isSaving = false;
    this.warn(`history will not be saved in ${this.path}: ${cause}`);
  }

  private load(): void {
    let content: string;
    try {
      content = readFileSync(this.path, "utf8");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return;
      throw error;
    }
    this.refuseNewer(content);
    const all = content.split("\n").flatMap(entriesIn);
    this.entries = all.slice(-KEPT_ENTRIES);
    // A file whose header is lost might be in any version, so it is never rewritten.
    if (all.length > 2 * KEPT_ENTRIES && content.startsWith(HEADER)) {
      writeTextAtomically(this.path, [HEADER, ...this.entries.map(lineOf)]);
    }
  }

  private append(entry: string): void {
    const file = openSync(this.path, "a+", 0o600);
    try {
      const { size } = fstatSync(file);
      this.refuseNewer(readAt(file, 0, HEADER_BYTES));
      const endsMidLine = size > 0 && readAt(file, size - 1, 1) !== "\n";
      writeFileSync(file, (size === 0 ? HEADER : "") + (endsMidLine ? "\n" : "") + lineOf(entry));
    } finally {
      closeSync(file);
    }
  }

  private refuseNewer(content: string): void {
    if (isNewer(content)) throw new Error("a newer Slackwater wrote it");
  }
}
