import { cached, interned } from "./cache.ts";
import { call } from "./command.ts";
import { peekList } from "./convert.ts";
import { type Site, type Source, TclError, toTclError } from "./errors.ts";
import type { Evaluator, Interp } from "./interp.ts";
import { checkListLength } from "./limits.ts";
import { type Command, findCommand, type Namespace } from "./namespaces.ts";
import { type CommandNode, Parser, type Part, SyntaxFault, type WordNode } from "./parse.ts";
import { type Result, Signal, valueOrThrow } from "./signal.ts";
import { asString, List, type Origin, Text, type Value } from "./values.ts";
import { readElement, readVariable } from "./variables.ts";

interface Step extends Site {
  readonly run: (interp: Interp) => Result;
}

export interface Script {
  readonly steps: readonly Step[];
  readonly firstLine: number;
}

const BUS_SUBSCRIPT = /^(?:-?\d+(?::-?\d+)?|\*)$/;
const CANONICAL_INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;

export function runScript(interp: Interp, { steps }: Script): Result {
  const outerSite = interp.site;
  let result: Result = "";
  let at = 0;
  try {
    for (; at < steps.length; at++) {
      result = steps[at].run(interp);
      if (result instanceof Signal) break;
    }
    return result;
  } catch (thrown) {
    if (thrown instanceof Signal) return thrown;
    throw toTclError(thrown).leaveCommand(steps[at]);
  } finally {
    interp.site = outerSite;
  }
}

/** Runs a body that has its own line in the Tcl stack, such as `("eval" body line 2)`. */
export function runLabelled(interp: Interp, script: Script, label?: string): Result {
  try {
    return runScript(interp, script);
  } catch (thrown) {
    throw toTclError(thrown).leaveBody(script.firstLine, label);
  }
}

function compileSubstitution(commands: readonly CommandNode[], source: Source): Evaluator {
  const words = commands.length === 1 ? commands[0].words : [];
  const maySubscript = words.length === 1 && !words[0].expand;
  const script = { steps: commands.map((command) => compileCommand(command, source, maySubscript)), firstLine: 1 };
  return (interp) => valueOrThrow(runScript(interp, script));
}

export function compilePart(part: Part, source: Source): Evaluator {
  if (typeof part === "string") return () => part;
  if (part.kind === "script") return compileSubstitution(part.commands, source);
  const name = interned(part.name);
  if (!part.index) return (interp) => readVariable(interp, name);
  const index = compileParts(part.index, source);
  return (interp) => readElement(interp, name, asString(index(interp)));
}

export function compileParts(parts: readonly Part[], source: Source): Evaluator {
  const pieces = parts.map((part) => compilePart(part, source));
  if (pieces.length === 1) return pieces[0];
  return (interp) => {
    let text = "";
    for (const piece of pieces) text += asString(piece(interp));
    return text;
  };
}

function constantOf({ parts, written, line }: WordNode, source: Source): Value | undefined {
  const text = parts[0] ?? "";
  if (parts.length > 1 || typeof text !== "string") return undefined;
  if (written !== undefined) return new Text(text, { source, line, written });
  return CANONICAL_INTEGER.test(text) ? Number(text) : interned(text);
}

/** Makes the values of some words. Constants are made once. */
function compileWords(words: readonly WordNode[], source: Source): (interp: Interp) => readonly Value[] {
  const constants = words.map((word) => constantOf(word, source));
  const evaluators = words.map((word, at) =>
    constants[at] === undefined ? compileParts(word.parts, source) : undefined,
  );
  if (words.some((word) => word.expand)) {
    const expands = words.map((word) => word.expand);
    return (interp) => {
      const values: Value[] = [];
      for (let at = 0; at < expands.length; at++) {
        const value = constants[at] ?? (evaluators[at] as Evaluator)(interp);
        if (expands[at]) {
          const items = peekList(value);
          checkListLength(values.length + items.length);
          for (const item of items) values.push(item);
        } else values.push(value);
      }
      return values;
    };
  }
  if (!constants.includes(undefined)) return () => constants as Value[];
  return (interp) => {
    const values = new Array<Value>(constants.length);
    for (let at = 0; at < values.length; at++) values[at] = constants[at] ?? (evaluators[at] as Evaluator)(interp);
    return values;
  };
}

function compileCommand({ words, line, text }: CommandNode, source: Source, maySubscript = false): Step {
  const first = words[0].expand ? undefined : constantOf(words[0], source);
  const name = first === undefined ? undefined : asString(first);
  if (name === undefined || (maySubscript && BUS_SUBSCRIPT.test(name))) {
    return computedCommand({ source, line, text }, compileWords(words, source), maySubscript);
  }
  const makeArguments = compileWords(words.slice(1), source);
  let command: Command | undefined;
  let foundIn: Namespace | undefined;
  let foundAt = -1;
  const run = (interp: Interp): Result => {
    const args = makeArguments(interp);
    if (source.file !== undefined) interp.site = step;
    if (foundAt !== interp.commandEpoch || foundIn !== interp.frame.namespace) {
      foundIn = interp.frame.namespace;
      foundAt = interp.commandEpoch;
      command = findCommand(foundIn, name);
    }
    return command ? call(interp, command, name, args) : interp.dispatch([name, ...args]);
  };
  const step: Step = { source, line, text, run };
  return step;
}

/** A command whose name is known only when it runs. Alone in brackets, it may turn out to be a bus subscript. */
function computedCommand(site: Site, makeWords: (interp: Interp) => readonly Value[], maySubscript: boolean): Step {
  const { source, line, text } = site;
  const run = (interp: Interp): Result => {
    const words = makeWords(interp);
    if (source.file !== undefined) interp.site = site;
    const name = maySubscript ? asString(words[0]) : "";
    if (BUS_SUBSCRIPT.test(name) && !findCommand(interp.frame.namespace, name)) return `[${name}]`;
    return interp.dispatch(words);
  };
  return { source, line, text, run };
}

/** The commands of a text in turn. A syntax error becomes a last command that fails, so those before it run. */
export function* compileSteps({ source, line, written }: Origin): Generator<Step> {
  const parser = new Parser(written, line);
  try {
    for (let command = parser.command(); command; command = parser.command()) yield compileCommand(command, source);
  } catch (fault) {
    const isSyntax = fault instanceof SyntaxFault;
    const { message } = isSyntax ? fault : toTclError(fault);
    // A stack that ran out now may have room next time, so that failure must not be compiled in.
    if (!isSyntax) throw new TclError(message, "TCL LIMIT STACK");
    const text = written.slice(parser.commandStart, fault.at + 1);
    const run = (): never => {
      throw new TclError(message);
    };
    yield { source, line: parser.commandLine, text, run };
  }
}

function compileScript(origin: Origin): Script {
  return { steps: [...compileSteps(origin)], firstLine: origin.line };
}

export function unplaced(written: string): Origin {
  return { source: {}, line: 1, written };
}

const compileString = cached((text) => compileScript(unplaced(text)));

/** A list runs as one command, with its elements as they are. */
function listScript(list: List): Script {
  const step: Step = {
    source: {},
    line: 1,
    get text(): string {
      return list.toString();
    },
    run: (interp) => interp.dispatch(list.items()),
  };
  return { steps: [step], firstLine: 1 };
}

export function scriptOf(value: Value): Script {
  if (!(value instanceof Text)) return value instanceof List ? listScript(value) : compileString(asString(value));
  value.script ??= compileScript(value.origin ?? unplaced(value.text));
  return value.script;
}
