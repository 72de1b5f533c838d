import { fileURLToPath } from "node:url";
import { printed, run } from "./measure.ts";
import { printVerdict, type Rows } from "./verdict.ts";

const SESSION = [process.execPath, "--import", "tsx", fileURLToPath(new URL("prompt-session.ts", import.meta.url))];

export const PROMPT_ROWS: Rows = {
  prompt() {
    printVerdict("seconds until it shows", printed(run([...SESSION, "start"]), "start") / 1000, "at most", 0.7);
  },
  keys() {
    const session = run([...SESSION, "keys"]);
    for (const name of [
      "key",
      "cell-completion",
      "pin-completion",
      "net-completion",
      "browse-scroll",
      "browse-search",
      "page-scroll",
    ]) {
      printVerdict(`milliseconds for a ${name.replace("-", " ")}`, printed(session, name), "at most", 50);
    }
  },
};
