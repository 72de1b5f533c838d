import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import { SHARED, SLACKWATER } from "./measure.ts";

// Times the built program in a pseudo-terminal, from a key going in to its effect coming out. It is a process of its
// own because the benchmark's rows are synchronous.

const REPEATS = 11;
const GIVE_UP_MILLISECONDS = 120_000;
/** A brisk typist's. */
const MILLISECONDS_BETWEEN_KEYS = 80;
const [CTRL_U, DOWN_A_PAGE] = ["\x15", "\x1b[6~"];

const home = mkdtempSync(join(tmpdir(), "slackwater-bench-"));
process.on("exit", () => rmSync(home, { recursive: true }));

class Session {
  private readonly child;
  private output = "";

  constructor(args: readonly string[]) {
    const words = [...SLACKWATER, ...args].map((word) => `'${word.replaceAll("'", "'\\''")}'`);
    this.child = spawn("script", ["-qec", `stty cols 120 rows 40; exec ${words.join(" ")}`, "/dev/null"], {
      env: { PATH: process.env.PATH, HOME: home, TERM: "xterm-256color" },
    });
    this.child.stdout.setEncoding("utf8").on("data", (text: string) => {
      this.output += text;
    });
  }

  /** Milliseconds from sending the keys until the text is on its way to the screen. */
  async time(keys: string, expected: string): Promise<number> {
    const start = performance.now();
    this.output = "";
    this.child.stdin.write(keys);
    const signal = AbortSignal.timeout(GIVE_UP_MILLISECONDS);
    while (!stripVTControlCharacters(this.output).includes(expected)) await once(this.child.stdout, "data", { signal });
    const taken = performance.now() - start;
    await pause(MILLISECONDS_BETWEEN_KEYS);
    return taken;
  }

  async leave(): Promise<void> {
    this.child.stdin.write(`${CTRL_U}exit\r`);
    await once(this.child, "exit");
  }
}

async function printMedian(name: string, measure: (turn: number) => Promise<number>): Promise<void> {
  const times: number[] = [];
  for (let turn = 0; turn < REPEATS; turn++) times.push(await measure(turn));
  times.sort((a, b) => a - b);
  console.log(`bench ${name} ${times[REPEATS >> 1]}\nbench ${name}-worst ${times.at(-1)}`);
}

async function timeStart(): Promise<void> {
  await printMedian("start", async () => {
    const session = new Session([]);
    const taken = await session.time("", "slackwater>");
    await session.leave();
    return taken;
  });
}

async function timeKeys(): Promise<void> {
  const session = new Session([join(SHARED, "data/cases/jpeg_asap7.tcl")]);
  await session.time("", "jpeg_encoder");
  const typed = "report_checks -from";
  await printMedian("key", (turn) => session.time(typed[turn], `> ${typed.slice(0, turn + 1)}`));
  for (const kind of ["cell", "pin", "net"]) {
    await printMedian(`${kind}-completion`, async () => {
      await session.time(`${CTRL_U}get_${kind}s `, `get_${kind}s`);
      return session.time("\t", "type more");
    });
  }
  await session.time(`${CTRL_U}browse\r`, "q quit");
  await printMedian("browse-scroll", (turn) => session.time(DOWN_A_PAGE, ` ${33 * (turn + 1) + 1} of `));
  await session.time("/", "Esc clear");
  await printMedian("browse-search", (turn) => {
    const query = "NAND2xp33_A".slice(0, turn + 1);
    return session.time(query[turn], `match "${query}"`);
  });
  await session.time("\rqreport_cells -top 100000\r", "1-39 of ");
  await printMedian("page-scroll", (turn) => session.time(DOWN_A_PAGE, ` ${39 * (turn + 1) + 1}-`));
  await session.time("q", "slackwater>");
  await session.leave();
}

await (process.argv[2] === "start" ? timeStart() : timeKeys());
