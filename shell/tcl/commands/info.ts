import { hostname } from "node:os";
import { type CommandTable, ensemble, type Run } from "../command.ts";
import { asInteger } from "../convert.ts";
import { TclError } from "../errors.ts";
import type { Interp } from "../interp.ts";
import { isComplete } from "../is-complete.ts";
import { findCommand, type Namespace, originOf, splitName } from "../namespaces.ts";
import type { Procedure } from "../procedures.ts";
import { asString, List, type Value } from "../values.ts";
import { findSlot, isSet, readVariable, type Variable, writeVariable } from "../variables.ts";
import { matcher, matchingNames } from "./matching.ts";
import { badLevel, frameAtLevel } from "./scope.ts";

function procedureNamed(interp: Interp, name: Value): Procedure {
  const command = findCommand(interp.frame.namespace, asString(name));
  const procedure = command && originOf(command).procedure;
  if (!procedure) throw new TclError(`"${asString(name)}" isn't a procedure`, `TCL LOOKUP PROCEDURE ${asString(name)}`);
  return procedure;
}

function variableNames(table: ReadonlyMap<string, Variable>, withLinks = true): string[] {
  return [...table].filter(([, variable]) => isSet(variable) || (withLinks && variable.link)).map(([name]) => name);
}

/** Lists names by a pattern. A qualified one looks in its own namespace, and gives qualified names. */
function listing(namesIn: (namespace: Namespace) => string[], visible: (interp: Interp) => string[]): Run {
  return ([pattern = "*"], interp) => {
    const [path, tail] = splitName(asString(pattern));
    if (!path) return matchingNames(new Set(visible(interp)), tail);
    const namespace = interp.frame.namespace.find(path) ?? interp.global.find(path);
    return new List(
      namespace
        ? namesIn(namespace)
            .filter(matcher("-glob", tail))
            .map((name) => namespace.qualify(name))
        : [],
    );
  };
}

const commandsIn = (namespace: Namespace): string[] => [...namespace.commands.keys()];
const variablesIn = (namespace: Namespace): string[] => variableNames(namespace.variables);
const proceduresIn = (namespace: Namespace): string[] =>
  [...namespace.commands].filter(([, command]) => originOf(command).procedure).map(([name]) => name);

const subcommands: CommandTable = {
  "exists varName": (args, interp) => +isSet(findSlot(interp.frame, asString(args[0]))),
  "commands ?pattern?": listing(commandsIn, ({ frame: { namespace }, global }) =>
    [namespace, ...namespace.path, global].flatMap(commandsIn),
  ),
  "procs ?pattern?": listing(proceduresIn, ({ frame }) => proceduresIn(frame.namespace)),
  "vars ?pattern?": listing(variablesIn, ({ frame, global }) => [
    ...variableNames(frame.variables),
    ...(frame.isProcedure ? [] : variablesIn(global)),
  ]),
  "globals ?pattern?": ([pattern = "*"], { global }) =>
    matchingNames(variablesIn(global), asString(pattern).replace(/^::/, "")),
  "locals ?pattern?": ([pattern], { frame }) =>
    matchingNames(frame.isProcedure ? variableNames(frame.variables, false) : [], pattern),
  "functions ?pattern?": ([pattern], { global }) =>
    matchingNames(global.find("tcl::mathfunc")?.commands.keys() ?? [], pattern),
  "args procname": ([name], interp) =>
    new List(procedureNamed(interp, name).parameters.map((parameter) => parameter.name)),
  "body procname": ([name], interp) => procedureNamed(interp, name).body,
  "default procname arg varname": ([name, wanted, variable], interp) => {
    const parameter = procedureNamed(interp, name).parameters.find((candidate) => candidate.name === asString(wanted));
    if (!parameter) throw new TclError(`procedure "${asString(name)}" doesn't have an argument "${asString(wanted)}"`);
    writeVariable(interp, asString(variable), parameter.fallback ?? "");
    return +(parameter.fallback !== undefined);
  },
  "level ?number?": ([word], interp) => {
    if (word === undefined) return interp.frame.level;
    const number = asInteger(word);
    const frame = frameAtLevel(interp, number > 0 ? number : interp.frame.level + number);
    if (!frame?.caller) throw badLevel(word);
    return new List([frame.name, ...frame.args]);
  },
  "complete command": ([script]) => +isComplete(asString(script)),
  "script ?filename?": ([name], interp) => {
    interp.scriptFile = asString(name ?? interp.scriptFile);
    return interp.scriptFile;
  },
  tclversion: (_, interp) => readVariable(interp, "::tcl_version"),
  patchlevel: (_, interp) => readVariable(interp, "::tcl_patchLevel"),
  nameofexecutable: (_, interp) => interp.host.executable ?? process.argv[1] ?? process.execPath,
  hostname: () => hostname(),
  sharedlibextension: () => ".so",
};

const MISSING = ["class", "cmdcount", "coroutine", "errorstack", "frame", "library", "loaded", "object"];

export const infoCommand = ensemble("info", subcommands, MISSING);
