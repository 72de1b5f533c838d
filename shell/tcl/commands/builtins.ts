import { endianness, machine, release, type } from "node:os";
import { callables, type Run, unchecked } from "../command.ts";
import { asInteger } from "../convert.ts";
import { TclError } from "../errors.ts";
import { mathFunctions, mathOperators } from "../expr/math-commands.ts";
import type { Interp } from "../interp.ts";
import type { Namespace } from "../namespaces.ts";
import { doubleFormat } from "../numbers.ts";
import type { Value } from "../values.ts";
import { variableIn } from "../variables.ts";
import { arrayCommands } from "./array.ts";
import { channelCommands } from "./channels.ts";
import { clockCommand } from "./clock.ts";
import { controlCommands } from "./control.ts";
import { definitionCommands } from "./definitions.ts";
import { dictCommand } from "./dict.ts";
import { exceptionCommands } from "./exceptions.ts";
import { fileCommand } from "./file.ts";
import { formatCommand } from "./format.ts";
import { globCommand } from "./glob.ts";
import { infoCommand } from "./info.ts";
import { interpCommand } from "./interp.ts";
import { listCommands } from "./list.ts";
import { lsearchCommand } from "./lsearch.ts";
import { lsortCommand } from "./lsort.ts";
import { namespaceCommand } from "./namespace.ts";
import { openCommands } from "./open.ts";
import { packageCommand } from "./package.ts";
import { processCommands } from "./process.ts";
import { regexpCommands } from "./regexp.ts";
import { scanCommand } from "./scan.ts";
import { scopeCommands } from "./scope.ts";
import { stringCommand } from "./string.ts";
import { substCommand } from "./subst.ts";
import { switchCommand } from "./switch.ts";

const TABLES = [
  arrayCommands,
  channelCommands,
  clockCommand,
  controlCommands,
  definitionCommands,
  dictCommand,
  exceptionCommands,
  fileCommand,
  formatCommand,
  globCommand,
  infoCommand,
  interpCommand,
  listCommands,
  lsearchCommand,
  lsortCommand,
  namespaceCommand,
  openCommands,
  packageCommand,
  processCommands,
  regexpCommands,
  scanCommand,
  scopeCommands,
  stringCommand,
  substCommand,
  switchCommand,
];

function installNamespace(interp: Interp, path: string, commands: [string, Run][]): void {
  const namespace = interp.global.find(path, true) as Namespace;
  namespace.exports = ["*"];
  for (const [name, run] of commands) interp.addCommand(namespace, name, unchecked(run));
}

function setPrecision(value: Value): void {
  const precision = asInteger(value);
  if (precision < 0 || precision > 17) throw new TclError('can\'t set "tcl_precision": improper value for precision');
  doubleFormat.precision = precision;
}

function installVariables(interp: Interp): void {
  const platform = {
    byteOrder: endianness() === "LE" ? "littleEndian" : "bigEndian",
    engine: "Tcl",
    machine: machine(),
    os: type(),
    osVersion: release(),
    pathSeparator: process.platform === "win32" ? ";" : ":",
    platform: process.platform === "win32" ? "windows" : "unix",
    pointerSize: 8,
    user: process.env.USER ?? process.env.LOGNAME ?? "",
    wordSize: 8,
  };
  const { variables } = interp.global;
  variableIn(variables, "tcl_platform").elements = new Map(Object.entries(platform));
  variableIn(variables, "env").elements = new Map(Object.entries(process.env as Record<string, string>));
  const scalars = {
    tcl_version: "8.6",
    tcl_patchLevel: interp.packages.get("Tcl") ?? "",
    tcl_interactive: 0,
    tcl_precision: doubleFormat.precision,
    auto_path: "",
    errorInfo: "",
    errorCode: "NONE",
  };
  for (const [name, value] of Object.entries(scalars)) interp.setVariable(name, value);
  variableIn(variables, "tcl_precision").onWrite = setPrecision;
}

export function installBuiltins(interp: Interp): void {
  for (const table of TABLES) {
    for (const [name, command] of callables(table)) interp.addCommand(interp.global, name, command);
  }
  installNamespace(interp, "tcl::mathfunc", mathFunctions());
  installNamespace(interp, "tcl::mathop", mathOperators());
  installVariables(interp);
}
