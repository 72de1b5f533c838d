import { type CommandTable, choose, chooseSubcommand, unchecked } from "../command.ts";
import { asBoolean, asList, asStrings, dictOf, isEmpty } from "../convert.ts";
import { TclError, unsupported, wrongArguments } from "../errors.ts";
import { globMatch } from "../glob-match.ts";
import type { Interp } from "../interp.ts";
import { findCommand, type Namespace, originOf, splitName } from "../namespaces.ts";
import type { Result } from "../signal.ts";
import { asString, Dict, List, type Value } from "../values.ts";

type Options = Map<string, Value>;

const SETTABLE = ["-parameters", "-prefixes", "-subcommands", "-unknown"];

export function exportedCommands({ commands, exports }: Namespace): string[] {
  return [...commands.keys()].filter((name) => exports.some((pattern) => globMatch(pattern, name)));
}

function runEnsemble(interp: Interp, namespace: Namespace, options: Options, args: readonly Value[]): Result {
  const parameters = asStrings(options.get("-parameters") ?? "");
  const { calledAs } = interp;
  if (args.length <= parameters.length)
    throw wrongArguments([calledAs, ...parameters, "subcommand ?arg ...?"].join(" "));
  const map = dictOf(options.get("-map") ?? "");
  const listed = [asStrings(options.get("-subcommands") ?? ""), [...map.peek().keys()]];
  const names = listed.find((candidates) => candidates.length) ?? exportedCommands(namespace);
  const word = asString(args[parameters.length]);
  if (names.length === 0) {
    throw new TclError(`unknown subcommand "${word}": namespace ${namespace.fullName} does not export any commands`);
  }
  const name = chooseSubcommand(word, names, asBoolean(options.get("-prefixes") ?? 1));
  const mapped = map.get(name);
  const rest = args.toSpliced(parameters.length, 1);
  const command = mapped === undefined ? namespace.commands.get(name) : undefined;
  if (command?.procedure && parameters.length === 0 && !command.procedure.accepts(rest.length)) {
    throw command.procedure.misuse(`${calledAs} ${name}`);
  }
  return interp.dispatch([...(mapped === undefined ? [namespace.qualify(name)] : asList(mapped)), ...rest]);
}

/** A `-map` with each target qualified by the current namespace. */
function qualifiedMap({ frame }: Interp, map: Value): Dict {
  const pairs = [...dictOf(map).peek().values()].flatMap(({ key, value }) => {
    const [target, ...words] = asList(value);
    if (target === undefined) throw new TclError("ensemble subcommand implementations must be non-empty lists");
    const name = asString(target);
    return [key, new List([name.startsWith("::") ? name : frame.namespace.qualify(name), ...words])];
  });
  return Dict.of(pairs);
}

function setOptions(interp: Interp, options: Options, words: readonly Value[], names: readonly string[]): void {
  for (let at = 0; at < words.length; at += 2) {
    const [name, value] = [choose(words[at], names), words[at + 1]];
    if (name === "-namespace") throw new TclError("option -namespace is read-only");
    if (name === "-unknown" && !isEmpty(value)) throw unsupported("the -unknown option of an ensemble");
    options.set(name, name === "-map" ? qualifiedMap(interp, value) : name === "-prefixes" ? +asBoolean(value) : value);
  }
}

function create(interp: Interp, words: readonly Value[]): Value {
  if (words.length % 2) throw wrongArguments("namespace ensemble create ?option value ...?");
  const { namespace } = interp.frame;
  const defaults = {
    "-map": "",
    "-namespace": namespace.fullName,
    "-parameters": "",
    "-prefixes": 1,
    "-subcommands": "",
    "-unknown": "",
  };
  const options: Options = new Map(Object.entries(defaults));
  setOptions(interp, options, words, ["-command", "-map", ...SETTABLE]);
  const [path, name] = splitName(asString(options.get("-command") ?? namespace.fullName));
  options.delete("-command");
  const home = namespace.find(path, true) as Namespace;
  interp.addCommand(
    home,
    name,
    unchecked((args) => runEnsemble(interp, namespace, options, args)),
    { ensemble: options },
  );
  return home.qualify(name);
}

export const namespaceEnsemble: CommandTable = {
  "ensemble subcommand ?arg ...?": ([word, ...rest], interp) => {
    const action = choose(word, ["configure", "create", "exists"], "subcommand");
    if (action === "create") return create(interp, rest);
    const [name, ...words] = rest;
    if (name === undefined || (action === "exists" ? words.length : words.length > 1 && words.length % 2)) {
      throw wrongArguments(
        `namespace ensemble ${action} cmdname${action === "exists" ? "" : " ?-option value ...? ?arg ...?"}`,
      );
    }
    const command = findCommand(interp.frame.namespace, asString(name));
    const options = command && originOf(command).ensemble;
    if (action === "exists") return options ? 1 : 0;
    if (!options)
      throw new TclError(
        command ? `"${asString(name)}" is not an ensemble command` : `unknown command "${asString(name)}"`,
      );
    if (words.length === 0) return new List([...options].flat());
    if (words.length === 1) return options.get(choose(words[0], [...options.keys()])) ?? "";
    setOptions(interp, options, words, [...options.keys()]);
    return "";
  },
};
