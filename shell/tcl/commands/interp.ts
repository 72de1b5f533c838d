import { type CommandTable, ensemble, misuse, unchecked } from "../command.ts";
import { asInteger, isEmpty } from "../convert.ts";
import { TclError, unsupported } from "../errors.ts";
import { findCommand, type Namespace, splitName } from "../namespaces.ts";
import { asString, List, type Value } from "../values.ts";
import { deleteCommand } from "./definitions.ts";

function checkIsThisInterpreter(path: Value): void {
  if (!isEmpty(path)) throw unsupported(`a child interpreter such as "${asString(path)}"`);
}

const subcommands: CommandTable = {
  "alias slavePath slaveCmd ?masterPath masterCmd? ?arg ...?": ([path, word, targetPath, ...alias], interp, self) => {
    checkIsThisInterpreter(path);
    const name = asString(word);
    const old = findCommand(interp.global, name);
    if (targetPath === undefined) return new List([...(old?.alias ?? [])]);
    if (alias.length === 0 && !isEmpty(targetPath)) throw misuse(self);
    checkIsThisInterpreter(targetPath);
    if (alias.length === 0 || (alias.length === 1 && isEmpty(alias[0]))) {
      if (!old?.alias) throw new TclError(`alias "${name}" not found`);
      deleteCommand(interp, old);
      return "";
    }
    const [qualifiers, tail] = splitName(name);
    const command = unchecked((args) =>
      interp.nested(interp.frame, () => interp.dispatch([...alias, ...args], interp.global)),
    );
    interp.addCommand(interp.global.find(qualifiers, true) as Namespace, tail, command, { alias });
    return name;
  },
  "aliases ?path?": ([path = ""], interp) => {
    checkIsThisInterpreter(path);
    return new List([...interp.global.commands.values()].filter((command) => command.alias).map(({ name }) => name));
  },
  "exists ?path?": ([path = ""]) => +isEmpty(path),
  "recursionlimit path ?newlimit?": ([path, limit], interp) => {
    checkIsThisInterpreter(path);
    if (limit !== undefined && asInteger(limit) <= 0) throw new TclError("recursion limit must be > 0");
    interp.recursionLimit = asInteger(limit ?? interp.recursionLimit);
    return interp.recursionLimit;
  },
};

const MISSING =
  "bgerror cancel children create debug delete eval expose hidden hide invokehidden issafe limit marktrusted share slaves target transfer";

export const interpCommand = ensemble("interp", subcommands, MISSING.split(" "));
