import { type CommandTable, unchecked } from "../command.ts";
import { attempt } from "../convert.ts";
import { TclError } from "../errors.ts";
import type { Interp } from "../interp.ts";
import { type Command, findCommand, type Namespace, splitName } from "../namespaces.ts";
import { Procedure } from "../procedures.ts";
import { OK, Signal } from "../signal.ts";
import { asString, type Value } from "../values.ts";
import { locatedList } from "./located-list.ts";

/** Removes a command and every import of it. */
export function deleteCommand(interp: Interp, command: Command): void {
  command.namespace.commands.delete(command.name);
  interp.commandEpoch++;
  for (const namespace of interp.global.descendants()) {
    for (const other of namespace.commands.values()) if (other.imported === command) deleteCommand(interp, other);
  }
}

function rename(interp: Interp, from: string, to: string): void {
  const command = findCommand(interp.frame.namespace, from);
  if (!command) throw new TclError(`can't ${to ? "rename" : "delete"} "${from}": command doesn't exist`);
  if (to === "") {
    deleteCommand(interp, command);
    return;
  }
  const [path, name] = splitName(to);
  const namespace = interp.frame.namespace.find(path, true) as Namespace;
  if (namespace.commands.has(name)) throw new TclError(`can't rename to "${to}": command already exists`);
  command.namespace.commands.delete(command.name);
  namespace.commands.set(name, Object.assign(command, { name, namespace }));
  interp.commandEpoch++;
}

const lambdas = new WeakMap<object, [Procedure, string]>();

/** The procedure that a lambda term stands for, and the name of its namespace. */
function readLambda(term: Value): [Procedure, string] {
  const known = typeof term === "object" && lambdas.get(term);
  if (known) return known;
  const [parameters, body, namespace = "", extra] = attempt(() => locatedList(term)) ?? [];
  if (body === undefined || extra !== undefined) {
    throw new TclError(`can't interpret "${asString(term)}" as a lambda expression`, "TCL VALUE LAMBDA");
  }
  const lambda: [Procedure, string] = [
    new Procedure(parameters, body, term),
    asString(namespace).replace(/^(::)?/, "::"),
  ];
  if (typeof term === "object") lambdas.set(term, lambda);
  return lambda;
}

export const definitionCommands: CommandTable = {
  "proc name args body": ([word, parameters, body], interp) => {
    const [path, name] = splitName(asString(word));
    const namespace = interp.frame.namespace.find(path) ?? interp.global.find(path);
    if (!namespace) throw new TclError(`can't create procedure "${asString(word)}": unknown namespace`);
    const procedure = new Procedure(parameters, body);
    const command = unchecked((args, _, self) =>
      procedure.run(interp, (self as Command).namespace, interp.calledAs, args),
    );
    interp.addCommand(namespace, name, command, { procedure });
    return "";
  },
  "apply lambdaExpr ?arg ...?": ([term, ...args], interp) => {
    const [procedure, path] = readLambda(term);
    const namespace = interp.global.find(path);
    if (!namespace) throw new TclError(`namespace "${path}" not found`);
    return procedure.run(interp, namespace, "apply", args);
  },
  "rename oldName newName": ([from, to], interp) => {
    rename(interp, asString(from), asString(to));
    return "";
  },
  "tailcall ?command? ?arg ...?": (words, { frame, site }) => {
    if (!frame.isProcedure) throw new TclError("tailcall can only be called from a proc, lambda or method");
    return new Signal(OK, "", 1, site, undefined, words.length ? { words, from: frame.namespace } : undefined);
  },
  // A script may wrap this: rename it, then call it from an `unknown` of its own.
  "unknown ?arg ...?": (words, interp) => interp.runUnknown(words),
};
