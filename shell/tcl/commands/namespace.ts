import { type CommandTable, call, choose, ensemble, misuse, unchecked } from "../command.ts";
import { asList } from "../convert.ts";
import { TclError } from "../errors.ts";
import { globMatch } from "../glob-match.ts";
import type { Interp } from "../interp.ts";
import { type Command, findCommand, fullNameOf, type Namespace, originOf, splitName } from "../namespaces.ts";
import type { Result } from "../signal.ts";
import { asString, List, type Value } from "../values.ts";
import { Frame, findSlot, homeOf, linkVariable, variableIn } from "../variables.ts";
import { joinScript } from "./control.ts";
import { deleteCommand } from "./definitions.ts";
import { matchingNames } from "./matching.ts";
import { exportedCommands, namespaceEnsemble } from "./namespace-ensemble.ts";

function existing({ frame }: Interp, word: Value): Namespace {
  const name = asString(word);
  const namespace = frame.namespace.find(name);
  if (namespace) return namespace;
  const context = name.startsWith("::") ? "" : ` in "${frame.namespace.fullName}"`;
  throw new TclError(`namespace "${name}" not found${context}`, `TCL LOOKUP NAMESPACE ${name}`);
}

function runIn(interp: Interp, namespace: Namespace, words: readonly Value[], script: Value): Result {
  const frame = new Frame(namespace, interp.frame, false, "namespace", words);
  return interp.runNested(frame, script, `in namespace ${asString(words[0])} "${namespace.fullName}" script`);
}

function importCommands(interp: Interp, pattern: string, force: boolean): void {
  const into = interp.frame.namespace;
  const [path, tail] = splitName(pattern);
  const from = into.find(path) ?? interp.global.find(path);
  if (!from) throw new TclError(`unknown namespace in import pattern "${pattern}"`);
  if (!path) throw new TclError(`no namespace specified in import pattern "${pattern}"`);
  if (from === into)
    throw new TclError(`import pattern "${pattern}" tries to import from namespace "${from.name}" into itself`);
  for (const name of exportedCommands(from).filter((exported) => globMatch(tail, exported))) {
    const imported = from.commands.get(name) as Command;
    const old = into.commands.get(name);
    if (old?.imported === imported) continue;
    if (old && !force) throw new TclError(`can't import command "${name}": already exists`);
    if (old === originOf(imported)) {
      throw new TclError(`import pattern "${pattern}" would create a loop containing command "${fullNameOf(old)}"`);
    }
    interp.addCommand(
      into,
      name,
      unchecked((args) => call(interp, imported, interp.calledAs, args)),
      { imported },
    );
  }
}

function deleteNamespace(interp: Interp, namespace: Namespace): void {
  const doomed = new Set(namespace.descendants());
  for (const other of interp.global.descendants()) {
    for (const command of other.commands.values()) {
      const owner = command.ensemble?.get("-namespace");
      const home = owner === undefined ? undefined : interp.global.find(asString(owner));
      if (doomed.has(other) || (home && doomed.has(home))) deleteCommand(interp, command);
    }
  }
  namespace.parent?.children.delete(namespace.name);
}

const subcommands: CommandTable = {
  ...namespaceEnsemble,
  "eval name arg ?arg...?": (args, interp) => {
    const namespace = interp.frame.namespace.find(asString(args[0]), true) as Namespace;
    return runIn(interp, namespace, ["eval", ...args], joinScript(args.slice(1)));
  },
  "inscope name arg ?arg...?": (args, interp) => {
    const script = args.length === 2 ? args[1] : joinScript([args[1], new List(args.slice(2))]);
    return runIn(interp, existing(interp, args[0]), ["inscope", ...args], script);
  },
  "code arg": ([script], { frame }) =>
    asString(script).startsWith("::namespace inscope ")
      ? script
      : new List(["::namespace", "inscope", frame.namespace.fullName, script]),
  current: (_, { frame }) => frame.namespace.fullName,
  "exists name": ([name], { frame }) => (frame.namespace.find(asString(name)) ? 1 : 0),
  "parent ?name?": ([name = ""], interp) => existing(interp, name).parent?.fullName ?? "",
  "children ?name? ?pattern?": ([name = "", word = "*"], interp) => {
    const namespace = existing(interp, name);
    const pattern = asString(word);
    const names = [...namespace.children.values()].map((child) => child.fullName);
    return matchingNames(names, pattern.startsWith("::") ? pattern : namespace.qualify(pattern));
  },
  "qualifiers string": ([name]) => splitName(asString(name))[0].replace(/:+$/, ""),
  "tail string": ([name]) => splitName(asString(name))[1],
  "delete ?name name...?": (names, interp) => {
    const namespaces = names.map(asString).map((name) => {
      const namespace = interp.frame.namespace.find(name);
      if (!namespace) throw new TclError(`unknown namespace "${name}" in namespace delete command`);
      return namespace;
    });
    for (const namespace of namespaces) deleteNamespace(interp, namespace);
    return "";
  },
  "export ?-clear? ?pattern pattern...?": (args, { frame: { namespace } }) => {
    const patterns = args.map(asString);
    if (patterns.length === 0) return new List([...namespace.exports]);
    const kept = patterns[0] === "-clear" && patterns.shift() ? [] : namespace.exports;
    const qualified = patterns.find((pattern) => pattern.includes("::"));
    if (qualified) throw new TclError(`invalid export pattern "${qualified}": pattern can't specify a namespace`);
    namespace.exports = [...new Set([...kept, ...patterns])];
    return "";
  },
  "import ?-force? ?pattern pattern...?": (args, interp) => {
    const patterns = args.map(asString);
    const commands = [...interp.frame.namespace.commands.values()];
    if (patterns.length === 0) return new List(commands.filter((command) => command.imported).map(({ name }) => name));
    const force = patterns[0] === "-force";
    for (const pattern of patterns.slice(+force)) importCommands(interp, pattern, force);
    return "";
  },
  "forget ?pattern pattern...?": (patterns, interp) => {
    const { namespace } = interp.frame;
    for (const pattern of patterns.map(asString)) {
      const [path, tail] = splitName(pattern);
      const from = namespace.find(path) ?? interp.global.find(path);
      if (!from) throw new TclError(`unknown namespace in namespace forget pattern "${pattern}"`);
      for (const command of namespace.commands.values()) {
        const source = path ? command.imported : command;
        if (command.imported && source?.namespace === from && globMatch(tail, source.name))
          deleteCommand(interp, command);
      }
    }
    return "";
  },
  "origin name": ([name], { frame }) => {
    const command = findCommand(frame.namespace, asString(name));
    if (!command) throw new TclError(`invalid command name "${asString(name)}"`);
    return fullNameOf(originOf(command));
  },
  "which ?-command? ?-variable? name": (args, { frame }, self) => {
    if (args.length > 2 || (args.length === 2 && !/^-[cv]/.test(asString(args[0])))) throw misuse(self);
    const name = asString(args[args.length - 1]);
    if (args.length === 1 || choose(args[0], ["-command", "-variable"]) === "-command") {
      const command = findCommand(frame.namespace, name);
      return command ? fullNameOf(command) : "";
    }
    const [home, tail] = [homeOf(frame.namespace, name), splitName(name)[1]];
    return home?.variables.has(tail) ? home.qualify(tail) : "";
  },
  "path ?pathList?": ([list], interp) => {
    const { namespace } = interp.frame;
    if (list === undefined) return new List(namespace.path.map(({ fullName }) => fullName));
    namespace.path = asList(list).map((name) => existing(interp, name));
    interp.commandEpoch++;
    return "";
  },
  "upvar ns ?otherVar myVar ...?": ([name, ...pairs], interp, self) => {
    if (pairs.length % 2) throw misuse(self);
    const namespace = existing(interp, name);
    for (let at = 0; at < pairs.length; at += 2) {
      const other = asString(pairs[at]);
      // Made first, or a global of the same name would be found.
      if (!other.includes("::")) variableIn(namespace.variables, other.replace(/\(.*\)$/s, ""));
      linkVariable(interp, asString(pairs[at + 1]), findSlot(new Frame(namespace), other, "access"));
    }
    return "";
  },
};

export const namespaceCommand = ensemble("namespace", subcommands, ["unknown"]);
