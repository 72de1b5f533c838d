import { execFileSync } from "node:child_process";
import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { asString, Interp, TclError, type TclHost } from "../../shell/tcl/index.ts";
import { scratchFolder } from "../support/scratch.ts";

export function makeInterp(overrides: Partial<TclHost> = {}) {
  const printed = { stdout: "", stderr: "" };
  const interp = new Interp({
    stdout: (text) => {
      printed.stdout += text;
    },
    stderr: (text) => {
      printed.stderr += text;
    },
    readLine: () => undefined,
    interrupted: () => false,
    readScript: (path) => readFileSync(path, "utf8"),
    ...overrides,
  });
  return { interp, printed, run: (script: string) => asString(interp.evaluate(script)) };
}

export function failureOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof TclError) return error;
    throw error;
  }
  throw new Error("expected a Tcl error");
}

/** Runs each snippet at global level in an empty folder, then removes the variables and commands that it made. */
const DRIVER = String.raw`
namespace eval ::driver {
  proc main {folder} {
    set channel [open $folder/snippets]
    fconfigure $channel -encoding utf-8 -translation lf
    set snippets [split [read $channel] \x1e]
    close $channel
    set out [open $folder/results w]
    fconfigure $out -encoding utf-8
    clock format 0 -gmt 1
    set globals [concat [info globals] errorInfo errorCode]
    set commands [info commands ::*]
    set namespaces [namespace children ::]
    foreach snippet $snippets {
      file mkdir $folder/work
      cd $folder/work
      set code [catch {uplevel #0 $snippet} result]
      puts -nonewline $out "$code [string map [list $folder FOLDER] $result]\x1e"
      foreach name [namespace children ::] { if {$name ni $namespaces} { namespace delete $name } }
      foreach name [info globals] { if {$name ni $globals} { unset -nocomplain ::$name } }
      foreach name [info commands ::*] { if {$name ni $commands} { rename $name {} } }
      cd $folder
      file delete -force work
    }
    close $out
  }
}
driver::main [file dirname [info script]]
`;

function resultsFrom(snippets: readonly string[], source: (path: string) => void) {
  const folder = realpathSync(scratchFolder({ snippets: snippets.join("\x1e"), "driver.tcl": DRIVER }));
  source(join(folder, "driver.tcl"));
  return readFileSync(join(folder, "results"), "utf8").split("\x1e");
}

/** The snippets whose completion code, result or message differs between this interpreter and tclsh. */
export function differences(snippets: readonly string[]) {
  const tclsh = resultsFrom(snippets, (path) =>
    execFileSync("tclsh", [path], { env: { ...process.env, LC_ALL: "C.UTF-8" } }),
  );
  const start = process.cwd();
  const ours = resultsFrom(snippets, (path) => {
    try {
      makeInterp().interp.sourceFile(path);
    } finally {
      process.chdir(start);
    }
  });
  if (tclsh.length !== snippets.length + 1) throw new Error("tclsh did not run every snippet");
  return snippets
    .map((snippet, at) => ({ snippet, tclsh: tclsh[at], ours: ours[at] }))
    .filter((row) => row.tclsh !== row.ours);
}
