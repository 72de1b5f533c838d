import { type CommandTable, choose } from "../command.ts";
import { compilePart } from "../compile.ts";
import { TclError } from "../errors.ts";
import { Parser, type Part, SyntaxFault } from "../parse.ts";
import { BREAK, CONTINUE, Signal } from "../signal.ts";
import { asString, type Value } from "../values.ts";

function parse(args: readonly Value[]): Part[] {
  const given = args.slice(0, -1).map((word) => choose(word, ["-nobackslashes", "-nocommands", "-novariables"]));
  try {
    return new Parser(asString(args[args.length - 1])).rest({
      backslashes: !given.includes("-nobackslashes"),
      commands: !given.includes("-nocommands"),
      variables: !given.includes("-novariables"),
    });
  } catch (fault) {
    throw fault instanceof SyntaxFault ? new TclError(fault.message) : fault;
  }
}

export const substCommand: CommandTable = {
  "subst ?-nobackslashes? ?-nocommands? ?-novariables? string": (args, interp) => {
    let text = "";
    for (const part of parse(args)) {
      try {
        text += asString(compilePart(part, {})(interp));
      } catch (thrown) {
        if (!(thrown instanceof Signal)) throw thrown;
        if (thrown.visibleCode === BREAK) break;
        if (thrown.visibleCode !== CONTINUE) text += asString(thrown.value);
      }
    }
    return text;
  },
};
