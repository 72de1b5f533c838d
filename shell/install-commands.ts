import { join } from "node:path";
import { didYouMean, InputError } from "../src/errors.ts";
import { FLOWS } from "./commands/flows.ts";
import { TOPICS } from "./commands/topics.ts";
import { UNCHECKED, UNSUPPORTED } from "./commands/unsupported.ts";
import type { Context } from "./context.ts";
import { type Command, namesOf } from "./declare/command.ts";
import { commandHelp } from "./declare/describe.ts";
import { interpretWords, sortWords } from "./declare/parse-arguments.ts";
import { byPrefix } from "./declare/value-types.ts";
import { flowsFolder } from "./package-files.ts";
import { type NativeCommand, TclError } from "./tcl/index.ts";

function nativeCommand(command: Command, name: string, context: Context): NativeCommand {
  return (words) => {
    try {
      const sorted = sortWords(command, words, context);
      if (sorted.wantsHelp) context.host.stdout(commandHelp(command));
      else return command.run?.(interpretWords(command, sorted, context), context, sorted.redirection) ?? "";
      return "";
    } catch (error) {
      // A flow's arguments are the flow's fault, not that of the command that checks them.
      const subject = name === "parse_flow_args" ? words[0] : name;
      if (error instanceof InputError) throw new TclError(`${subject}: ${error.message}`);
      if (error instanceof TypeError) throw new TclError(`${name} hit a fault in Slackwater itself: ${error.message}`);
      throw error;
    }
  };
}

/** Gives the interpreter every command, and lets a unique prefix stand for one. */
export function installCommands(context: Context): void {
  const { interp, notify } = context;
  const commands = TOPICS.flatMap((topic) => topic.commands);
  for (const command of commands) {
    if (command.run)
      for (const name of namesOf(command)) interp.defineCommand(name, nativeCommand(command, name, context));
  }
  for (const { name } of FLOWS) interp.sourceFile(join(flowsFolder, `${name}.tcl`));
  const warned = new Set<string>();
  for (const name of UNCHECKED) {
    interp.defineCommand(name, () => {
      if (!warned.has(name)) notify("warning", `${name} is not checked; it changes no slack or leakage`);
      warned.add(name);
      return "";
    });
  }
  interp.resolveUnknown = (given) => {
    const name = given.replace(/^(::)?sta::/, "");
    if (UNSUPPORTED.has(name))
      throw new TclError(`${name} is not supported, and leaving it out would change the results`);
    const match = name === "" ? undefined : byPrefix(name, commands.flatMap(namesOf));
    if (match) return match;
    throw new TclError(`invalid command name "${given}"${didYouMean(name, interp.commandNames()).replace(/^ /, ". ")}`);
  };
}
