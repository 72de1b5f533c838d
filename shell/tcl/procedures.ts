import { interned } from "./cache.ts";
import { runScript, scriptOf } from "./compile.ts";
import { asList } from "./convert.ts";
import { shortened, TclError, TOO_DEEP, toTclError, wrongArguments } from "./errors.ts";
import type { Interp } from "./interp.ts";
import { quoteWord } from "./list-syntax.ts";
import { findCommand, type Namespace } from "./namespaces.ts";
import { leaveLevel, type Result, Signal, strayError } from "./signal.ts";
import { asString, List, storable, Text, type Value } from "./values.ts";
import { Frame, isElementName, Variable } from "./variables.ts";

interface Parameter {
  readonly name: string;
  readonly fallback?: Value;
}

function readParameter(specifier: Value): Parameter {
  const fields = asList(specifier);
  if (fields.length > 2) throw new TclError(`too many fields in argument specifier "${asString(specifier)}"`);
  const name = asString(fields[0] ?? "");
  if (name === "") throw new TclError("argument with no name");
  if (isElementName(name)) throw new TclError(`formal parameter "${name}" is an array element`);
  if (name.includes("::")) throw new TclError(`formal parameter "${name}" is not a simple name`);
  return { name: interned(name), fallback: fields[1] };
}

/** The parameters and body of a `proc` or a lambda. */
export class Procedure {
  readonly parameters: readonly Parameter[];
  readonly body: Text;
  private readonly takesRest: boolean;
  private readonly fewest: number;

  constructor(
    parameters: Value,
    body: Value,
    /** For a lambda, its text. */
    private readonly term?: Value,
  ) {
    this.parameters = asList(parameters).map(readParameter);
    this.takesRest = this.parameters.at(-1)?.name === "args";
    const fixed = this.takesRest ? this.parameters.slice(0, -1) : this.parameters;
    this.fewest = fixed.findLastIndex(({ fallback }) => fallback === undefined) + 1;
    this.body = body instanceof Text ? body : new Text(asString(body));
  }

  run(interp: Interp, namespace: Namespace, name: string, args: readonly Value[]): Result {
    let result = this.enter(interp, namespace, name, args);
    // Tail calls run in a loop, so that the stack does not grow.
    while (result instanceof Signal && result.tail) {
      const { words, from } = result.tail;
      const command = findCommand(from, asString(words[0]));
      if (!command?.procedure) return interp.dispatch(words, from);
      result = command.procedure.enter(interp, command.namespace, asString(words[0]), words.slice(1));
    }
    return result;
  }

  private enter(interp: Interp, namespace: Namespace, name: string, args: readonly Value[]): Result {
    interp.checkInterrupt();
    const caller = interp.frame;
    const script = scriptOf(this.body);
    const frame = new Frame(namespace, caller, true, name, this.term === undefined ? args : [this.term, ...args]);
    this.bind(frame, args);
    if (interp.depth >= interp.recursionLimit) throw new TclError(TOO_DEEP, "TCL LIMIT STACK");
    interp.frame = frame;
    interp.depth++;
    let result: Result;
    try {
      result = runScript(interp, script);
      if (result instanceof Signal && result.level === 0 && result.code <= 4) throw strayError(result);
    } catch (thrown) {
      const kind = this.term === undefined ? "procedure" : "lambda term";
      throw toTclError(thrown).leaveBody(script.firstLine, `${kind} "${shortened(asString(this.term ?? name), 60)}"`);
    } finally {
      interp.frame = caller;
      interp.depth--;
    }
    return result instanceof Signal && !result.tail ? leaveLevel(result) : result;
  }

  private bind(frame: Frame, args: readonly Value[]): void {
    const { parameters, takesRest } = this;
    const fixed = takesRest ? parameters.length - 1 : parameters.length;
    if (!this.accepts(args.length)) throw this.misuse(quoteWord(frame.name));
    for (let at = 0; at < parameters.length; at++) {
      const value = at < fixed ? (args[at] ?? parameters[at].fallback) : new List(args.slice(fixed));
      const variable = new Variable();
      variable.value = storable(value as Value);
      frame.variables.set(parameters[at].name, variable);
    }
  }

  accepts(count: number): boolean {
    return count >= this.fewest && (this.takesRest || count <= this.parameters.length);
  }

  misuse(calledAs: string): TclError {
    const words = this.parameters.map(({ name, fallback }) => quoteWord(fallback === undefined ? name : `?${name}?`));
    if (words.at(-1) === "args") words[words.length - 1] = "?arg ...?";
    return wrongArguments([this.term === undefined ? calledAs : "apply lambdaExpr", ...words].join(" "));
  }
}
