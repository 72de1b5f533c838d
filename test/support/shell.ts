import { createShell } from "../../shell/create-shell.ts";
import { quoteWord } from "../../shell/tcl/index.ts";
import { data, root } from "./needs.ts";

export const BUNDLED_LIBRARIES = "foreach vt {hvt svt lvt} { read_liberty $root/liberty/sw45_$vt.lib }";

/** Tcl that loads and constrains a bundled design with all three thresholds. */
export function bundled(design: string) {
  return `${BUNDLED_LIBRARIES}; read_verilog $root/designs/${design}.v; link_design ${design}; read_sdc $root/designs/${design}.sdc`;
}

/** A shell in this process. Its scripts can use `$root` and `$data`. */
export function openShell(setUp = "", interrupted = () => false) {
  const printed = { stdout: "", stderr: "" };
  const shell = createShell({
    stdout: (text) => (printed.stdout += text),
    stderr: (text) => (printed.stderr += text),
    progress: () => {},
    interrupted,
    readLine: () => undefined,
  });
  const attempt = (script: string) => {
    printed.stdout = printed.stderr = "";
    return shell.run(script);
  };
  /** The script's result. An error fails the test. */
  const run = (script: string) => {
    const outcome = attempt(script);
    if (outcome.kind !== "done") throw new Error(outcome.kind === "error" ? outcome.message : "the script exited");
    return outcome.result;
  };
  const output = (script: string) => {
    run(script);
    return printed.stdout;
  };
  run(`set root ${quoteWord(root)}; set data ${quoteWord(data)}; ${setUp}`);
  return {
    /** What the last script printed. */
    printed,
    run,
    output,
    number: (script: string) => Number(run(script)),
    json: (report: string) => JSON.parse(output(`${report} -format json`)),
    /** The message of a script that must fail. */
    error(script: string) {
      const outcome = attempt(script);
      if (outcome.kind !== "error") throw new Error(`no error from: ${script}`);
      return outcome.message;
    },
  };
}

export type TestShell = ReturnType<typeof openShell>;
