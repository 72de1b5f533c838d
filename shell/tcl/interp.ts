import { type Callable, call, unchecked } from "./command.ts";
import { installBuiltins } from "./commands/builtins.ts";
import { compileSteps, runLabelled, runScript, scriptOf } from "./compile.ts";
import { type Location, type Site, TclError, TclInterrupt, TOO_DEEP, toTclError, unsupported } from "./errors.ts";
import { ChannelTable } from "./io/channel-table.ts";
import { nativePath } from "./io/paths.ts";
import { checkMemory } from "./limits.ts";
import { quoteWord } from "./list-syntax.ts";
import { type Command, findCommand, Namespace, splitName } from "./namespaces.ts";
import { BREAK, CONTINUE, leaveLevel, type Result, Signal, strayError, valueOrThrow } from "./signal.ts";
import { asString, type Origin, type Value } from "./values.ts";
import { Frame, findSlot, variableIn, writeVariable } from "./variables.ts";

export interface TclHost {
  stdout(text: string): void;
  stderr(text: string): void;
  /** One line of standard input without its ending, or `undefined` at the end. */
  readLine(): string | undefined;
  /** Asked at every loop iteration and procedure call, so it must be cheap. */
  interrupted(): boolean;
  /** The text of a file for `source`. The message of what it throws becomes the Tcl error. */
  readScript(path: string): string;
  /** Replaces `process.chdir`, which a worker thread lacks. */
  changeDirectory?(path: string): void;
  /** What `info nameofexecutable` gives, if not the script that Node is running. */
  readonly executable?: string;
}

export type NativeCommand = (args: readonly Value[], interp: Interp) => Value;
export type Evaluator = (interp: Interp) => Value;

const MISSING_COMMANDS =
  /^(?:::)?(?:binary|coroutine|fcopy|fileevent|load|oo::.*|socket|trace|unload|vwait|yield|yieldto|zlib)$/;
/** Loop turns and procedure calls between two looks at the heap. */
const TURNS_PER_CHECK = 1024;

export class Interp {
  /** Asked about a command that does not exist. Gives the name of one to run instead, or throws. */
  resolveUnknown?: (name: string) => string | undefined;

  // The remaining fields are for the built-in commands.
  readonly global = new Namespace();
  readonly globalFrame = new Frame(this.global);
  readonly channels: ChannelTable;
  readonly packages = new Map([["Tcl", "8.6.13"]]);
  /** The scripts given to `package ifneeded`, by package and version. */
  readonly packageScripts = new Map<string, Map<string, Value>>();
  frame = this.globalFrame;
  /** The innermost running command that came from a file. */
  site?: Site = undefined;
  /** The name by which the running command was called. */
  calledAs = "";
  /** Changes whenever a name might resolve to another command, which voids what call sites remember. */
  commandEpoch = 0;
  depth = 0;
  recursionLimit = 1000;
  /** How many `finally` bodies are running. Interrupts wait for them. */
  cleanups = 0;
  scriptFile = "";
  private turnsToCheck = TURNS_PER_CHECK;

  constructor(readonly host: TclHost) {
    this.channels = new ChannelTable(host);
    installBuiltins(this);
  }

  defineCommand(name: string, run: NativeCommand): void {
    const [path, tail] = splitName(name);
    this.addCommand(this.global.find(path, true) as Namespace, tail, unchecked(run));
  }

  /** The names of all global commands, procedures too. */
  commandNames(): string[] {
    return [...this.global.commands.keys()];
  }

  /** Runs a script at global level. `origin` is the place of its first line. */
  evaluate(script: Value, origin?: Location): Value {
    return this.topLevel(() => {
      if (!origin) return leaveScript(runScript(this, scriptOf(script)));
      return this.runOnce({ source: { file: origin.file }, line: origin.line, written: asString(script) });
    });
  }

  /** Runs a native command's body in the current frame. `break` and `return` are thrown: let them pass. */
  evaluateBody(body: Value): Value {
    return valueOrThrow(runScript(this, scriptOf(body)));
  }

  /** As `evaluateBody`, for one turn of a loop. False after `break`. */
  runLoopBody(body: Value): boolean {
    this.checkInterrupt();
    const result = runScript(this, scriptOf(body));
    if (!(result instanceof Signal) || result.visibleCode === CONTINUE) return true;
    if (result.visibleCode === BREAK) return false;
    throw result;
  }

  invoke(words: readonly Value[]): Value {
    return this.fromHost(() => this.dispatch(words));
  }

  sourceFile(path: string): Value {
    return this.fromHost(() => this.source(path));
  }

  getVariable(name: string): Value | undefined {
    return findSlot(this.frame, name)?.value;
  }

  setVariable(name: string, value: Value): void {
    writeVariable(this, name, value);
  }

  currentLocation(): Location | undefined {
    const file = this.site?.source.file;
    return this.site && file !== undefined ? { file, line: this.site.line } : undefined;
  }

  /** Whether to stop now: the host asks for it, and no `finally` body is running. */
  isInterrupted(): boolean {
    return this.cleanups === 0 && this.host.interrupted();
  }

  close(): void {
    this.channels.closeAll();
  }

  checkInterrupt(): void {
    if (this.isInterrupted()) throw new TclInterrupt();
    if (--this.turnsToCheck > 0) return;
    this.turnsToCheck = TURNS_PER_CHECK;
    checkMemory();
  }

  addCommand(
    namespace: Namespace,
    name: string,
    { run, usage, fewest, most }: Callable,
    more?: Partial<Command>,
  ): void {
    const { procedure, imported, ensemble, alias } = more ?? {};
    const command = { run, usage, fewest, most, name, namespace, procedure, imported, ensemble, alias };
    // Changed in place, so that imports of the old command follow the new one.
    namespace.commands.set(name, Object.assign(namespace.commands.get(name) ?? command, command));
    this.commandEpoch++;
  }

  /** Runs the command that `words` spell, looking its name up from `namespace`. */
  dispatch(words: readonly Value[], namespace = this.frame.namespace): Result {
    if (words.length === 0) return "";
    const name = asString(words[0]);
    const command = findCommand(namespace, name);
    if (command) return call(this, command, name, words.slice(1));
    const handler = this.global.commands.get("unknown");
    return handler ? call(this, handler, "unknown", words) : this.runUnknown(words);
  }

  runUnknown(words: readonly Value[]): Result {
    const name = asString(words[0] ?? "");
    if (MISSING_COMMANDS.test(name)) throw unsupported(`the command "${name}"`);
    const resolved = this.resolveUnknown?.(name);
    const command = resolved === undefined ? undefined : findCommand(this.global, resolved);
    if (!command) throw new TclError(`invalid command name "${name}"`, `TCL LOOKUP COMMAND ${quoteWord(name)}`);
    return call(this, command, command.name, words.slice(1));
  }

  /** Runs `body` in `frame`, one level deeper. */
  nested(frame: Frame, body: () => Result): Result {
    if (this.depth >= this.recursionLimit) throw new TclError(TOO_DEEP, "TCL LIMIT STACK");
    const outer = this.frame;
    this.frame = frame;
    this.depth++;
    try {
      return body();
    } finally {
      this.frame = outer;
      this.depth--;
    }
  }

  runNested(frame: Frame, body: Value, label: string): Result {
    return this.nested(frame, () => runLabelled(this, scriptOf(body), label));
  }

  source(path: string, read = (native: string): string => this.host.readScript(native)): Result {
    const text = read(nativePath(this, path));
    const endMark = text.indexOf("\x1a");
    const origin = { source: { file: path }, line: 1, written: endMark < 0 ? text : text.slice(0, endMark) };
    const outer = this.scriptFile;
    this.scriptFile = path;
    try {
      return this.nested(this.frame, () => this.runOnce(origin, `file "${path}"`));
    } finally {
      this.scriptFile = outer;
    }
  }

  /** Sets the `errorInfo` and `errorCode` variables. */
  recordError(error: TclError): void {
    variableIn(this.global.variables, "errorInfo").value = error.errorInfo;
    variableIn(this.global.variables, "errorCode").value = error.errorCode;
  }

  /** Compiles and runs one command at a time, so that a long constraint file is never held whole. */
  private runOnce(origin: Origin, label?: string): Result {
    let result: Result = "";
    for (const step of compileSteps(origin)) {
      this.checkInterrupt();
      result = runLabelled(this, { steps: [step], firstLine: origin.line }, label);
      if (result instanceof Signal) break;
    }
    return leaveScript(result);
  }

  private fromHost(body: () => Result): Value {
    if (this.depth === 0) return this.topLevel(body);
    try {
      return valueOrThrow(body());
    } catch (thrown) {
      throw toTclError(thrown);
    }
  }

  private topLevel(body: () => Result): Value {
    try {
      const result = this.nested(this.globalFrame, body);
      if (result instanceof Signal) throw result;
      return result;
    } catch (thrown) {
      const error = thrown instanceof Signal ? strayError(thrown) : toTclError(thrown);
      this.recordError(error);
      throw error;
    }
  }
}

/** Ends a file or a top-level script. An error made by `return -code error` is placed at that command. */
function leaveScript(result: Result): Result {
  if (!(result instanceof Signal)) return result;
  try {
    return result.tail ? result : leaveLevel(result);
  } catch (thrown) {
    throw result.site ? toTclError(thrown).leaveCommand(result.site).leaveBody(1) : thrown;
  }
}
