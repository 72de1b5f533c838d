import { homedir } from "node:os";
import { resolve } from "node:path";
import type { Startup } from "../shell-api.ts";
import { isDumb, wantsColour } from "../terminal-traits.ts";
import { DumbPrompt } from "./dumb-prompt.ts";
import { Engine } from "./engine.ts";
import { readKeys } from "./keyboard.ts";
import { Prompt } from "./prompt.ts";
import { Terminal } from "./terminal.ts";

/** React and Ink read these settings as they load. Programs that the user starts must not inherit them. */
async function loadView(): Promise<typeof import("./prompt-view.tsx")> {
  const settings = { NODE_ENV: "production", DEV: "false", FORCE_COLOR: wantsColour() ? "2" : "0" };
  const before = { ...process.env };
  Object.assign(process.env, settings);
  try {
    return await import("./prompt-view.tsx");
  } finally {
    for (const name of Object.keys(settings)) delete process.env[name];
    Object.assign(process.env, before);
  }
}

async function runDumbPrompt(startup: Startup): Promise<number> {
  const engine = new Engine(startup);
  const code = await new Promise<number>((leave) => engine.listen(new DumbPrompt(engine, leave)));
  await engine.stop();
  return code;
}

/** Runs `startup`, then the prompt until the user leaves. Gives the exit code. */
export async function runPrompt(startup: Startup): Promise<number> {
  if (isDumb()) return runDumbPrompt(startup);
  const terminal = new Terminal();
  const engine = new Engine(startup);
  try {
    return await new Promise<number>((leave, fail) => {
      const historyPath = resolve(homedir(), ".slackwater_history");
      const prompt = new Prompt({ engine, terminal, historyPath, leave });
      // Ink takes twice as long to load as the engine, so the prompt does not wait for it.
      loadView().then(({ drawView }) => prompt.drawWith(drawView), fail);
      engine.listen(prompt);
      readKeys(process.stdin, (key) => prompt.press(key));
      process.stdout.on("resize", () => prompt.press({ name: "resize" }));
      process.on("SIGINT", () => prompt.press({ name: "ctrl-c" }));
    });
  } finally {
    terminal.restore();
    await engine.stop();
  }
}
