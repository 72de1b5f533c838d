import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError, type SourceLocation } from "../../errors.ts";
import { BACKTICK, SPACE } from "../ascii.ts";
import { decode, readTextBytes } from "../files.ts";
import { LIMITS } from "../limits.ts";

export interface Macro {
  readonly parameters: readonly string[] | undefined;
  readonly body: string;
  /** The file whose reading defined it, perhaps through an include. */
  readonly origin: string;
}

/** Text with no directive but "`line LINE FILE", where `FILE` is an index into `files`. */
export interface PlainVerilog {
  readonly bytes: Buffer;
  readonly files: readonly string[];
  /** Whether it may rightly hold no module. */
  readonly hadDirectives: boolean;
}

/** Directives that cannot change a netlist, with their arguments. */
const HARMLESS =
  /^`(timescale[ \t]*[\d.]+[ \t]*\w+[ \t]*\/[ \t]*[\d.]+[ \t]*\w+|default_(nettype[ \t]+(none|wire|tri|uwire)|(decay_time|trireg_strength)[ \t]+[\w.]+)|begin_keywords[ \t]*"[\w-]*"|(end)?celldefine|resetall|end_keywords|nounconnected_drive|delay_mode_\w+|(no)?suppress_faults|(en|dis)able_portfaults|(no)?accelerate|(end)?protect)(?!\w)/;
const COMMENT_STRING_OR_NAME = String.raw`\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.){0,10000}"|\\[!-~]+`;
const DIRECTIVE = new RegExp(`${COMMENT_STRING_OR_NAME}|\`(\\w*)`, "g");
const WORD = new RegExp(`${COMMENT_STRING_OR_NAME}|\`\`|[\`'.]?[\\w$]+`, "g");
const ARGUMENT_MARK = new RegExp(`${COMMENT_STRING_OR_NAME}|[,()[\\]{}]`, "g");
/** What one use of a macro counts for at least, so that empty ones are limited too. */
const LEAST_EXPANSION = 32;

/** Overwrites the harmless directives with spaces. True if that leaves none, as it does in most netlists. */
function blankHarmless(bytes: Buffer): boolean {
  let isPlain = true;
  for (let at = bytes.indexOf(BACKTICK); at >= 0; at = bytes.indexOf(BACKTICK, at + 1)) {
    const found = HARMLESS.exec(bytes.toString("latin1", at, at + 100));
    if (found) bytes.fill(SPACE, at, at + found[0].length);
    else isPlain = false;
  }
  return isPlain;
}

/** On one line, and with the space that ends an escaped name. */
function flattened(text: string): string {
  const bare = text
    .replace(WORD, (word) => (word[0] === "/" ? " " : word))
    .replaceAll("\n", " ")
    .trim();
  return /\\\S+$/.test(bare.slice(bare.lastIndexOf(" ") + 1)) ? `${bare} ` : bare;
}

/** A file, or what a macro stands for. */
class Cursor implements SourceLocation {
  at = 0;

  constructor(
    readonly text: string,
    readonly file: string,
    public line: number,
  ) {}

  takeTo(end: number): string {
    const taken = this.text.slice(this.at, end);
    for (let at = taken.indexOf("\n"); at >= 0; at = taken.indexOf("\n", at + 1)) this.line++;
    this.at = end;
    return taken;
  }

  /** Takes what a sticky pattern matches here. */
  take(pattern: RegExp): RegExpExecArray | null {
    const found = this.find(pattern, this.at);
    if (found) this.takeTo(found.index + found[0].length);
    return found;
  }

  find(pattern: RegExp, from: number): RegExpExecArray | null {
    pattern.lastIndex = from;
    return pattern.exec(this.text);
  }

  nextDirective(): RegExpExecArray | null {
    let found = this.find(DIRECTIVE, this.at);
    while (found && found[1] === undefined) found = this.find(DIRECTIVE, found.index + found[0].length);
    return found;
  }

  macroName(directive: string): string {
    return this.take(/\s*(\w+)/y)?.[1] ?? this.fail(`\`${directive} needs the name of a macro`);
  }

  /** The rest of the line and its continuations. */
  macroBody(): string {
    let body = "";
    do body += `${this.take(/[^\n]*/y)?.[0]}\n`;
    while (body.endsWith("\\\n") && this.take(/\n/y));
    return flattened(body.replaceAll("\\\n", "\n"));
  }

  macroArguments(name: string): string[] {
    if (!this.take(/\s*\(/y)) this.fail(`the macro \`${name} needs arguments`);
    const values: string[] = [];
    for (let depth = 0, from = this.at; depth >= 0; ) {
      const found = this.find(ARGUMENT_MARK, from) ?? this.fail(`the arguments of \`${name} are never closed`);
      from = found.index + found[0].length;
      if (/^[([{]/.test(found[0])) depth++;
      if (/^[)\]}]/.test(found[0])) depth--;
      if (depth < 0 || (depth === 0 && found[0] === ",")) values.push(flattened(this.takeTo(from).slice(0, -1)));
    }
    return values;
  }

  fail(message: string): never {
    throw new InputError(message, this);
  }
}

interface Condition {
  readonly line: number;
  /** Whether no later branch may be taken. */
  isSettled: boolean;
  isActive: boolean;
}

class Preprocessor {
  readonly pieces: string[] = [];
  readonly files: string[] = [];
  /** Where the scanner will take itself to be after the last piece. */
  private end: SourceLocation = { file: "", line: 0 };
  private size = 0;
  private allowance: number = LIMITS.expansion;
  private includeCount = 0;

  constructor(private readonly macros: Map<string, Macro>) {}

  readFile(bytes: Buffer, file: string, depth: number, from: SourceLocation): void {
    if (bytes.length > LIMITS.preprocessedSize) this.refuseSize(from);
    if (this.files.includes(file)) this.spend(bytes.length, from);
    else {
      this.files.push(file);
      this.allowance += bytes.length;
    }
    this.run(new Cursor(bytes.toString("latin1"), file, 1), depth);
  }

  private run(cursor: Cursor, depth: number): void {
    if (depth > LIMITS.nesting) cursor.fail(`macros or included files are nested more than ${LIMITS.nesting} deep`);
    const open: Condition[] = [];
    for (;;) {
      const found = cursor.nextDirective();
      const isActive = open.at(-1)?.isActive ?? true;
      const { line } = cursor;
      const text = cursor.takeTo(found?.index ?? cursor.text.length);
      if (isActive) this.emit(text, line, cursor);
      if (!found) break;
      cursor.at += found[0].length;
      if (/^(ifn?def|elsif|else|endif)$/.test(found[1])) this.branch(found[1], cursor, open);
      else if (isActive) this.obey(found[1], cursor, depth);
    }
    const [unclosed] = open;
    if (unclosed) throw new InputError("this `ifdef has no `endif", { file: cursor.file, line: unclosed.line });
  }

  private emit(text: string, firstLine: number, { file, line }: Cursor): void {
    if (file !== this.end.file || firstLine !== this.end.line) {
      this.pieces.push(` \`line ${firstLine} ${this.files.indexOf(file)} `);
      this.size += this.pieces[this.pieces.length - 1].length;
    }
    this.pieces.push(text);
    this.end = { file, line };
    this.size += text.length;
    if (this.size > LIMITS.preprocessedSize) this.refuseSize(this.end);
  }

  private branch(directive: string, cursor: Cursor, open: Condition[]): void {
    if (directive.startsWith("if"))
      open.push({ line: cursor.line, isSettled: open.at(-1)?.isActive === false, isActive: false });
    const condition = open.at(-1) ?? cursor.fail(`this \`${directive} has no \`ifdef`);
    if (directive === "endif") {
      open.pop();
      return;
    }
    const holds = directive === "else" || this.macros.has(cursor.macroName(directive)) !== (directive === "ifndef");
    condition.isActive = holds && !condition.isSettled;
    condition.isSettled ||= holds;
  }

  private obey(directive: string, cursor: Cursor, depth: number): void {
    if (directive === "define") {
      const name = cursor.macroName(directive);
      const list = cursor.take(/\(([^)]*)\)/y)?.[1];
      const parameters = list?.split(",").map((parameter) => parameter.trim());
      this.macros.set(name, { parameters, body: cursor.macroBody(), origin: this.files[0] });
    } else if (directive === "undef") this.macros.delete(cursor.macroName(directive));
    else if (directive === "include") this.include(cursor, depth);
    else if (/^(line|pragma|timescale)$/.test(directive)) cursor.macroBody();
    else if (/^(default_nettype|unconnected_drive|protected)$/.test(directive)) {
      cursor.fail(`\`${directive} ${cursor.macroBody().slice(0, 40)} is not supported`);
    } else this.expand(directive, cursor, depth);
  }

  private include(cursor: Cursor, depth: number): void {
    const name = cursor.take(/\s*"([^"\n]+)"/y)?.[1] ?? cursor.fail("`include needs a file name in quotes");
    if (++this.includeCount > LIMITS.includedFiles) cursor.fail(`more than ${LIMITS.includedFiles} files are included`);
    const spelt = decode(Buffer.from(name, "latin1"));
    const beside = resolve(dirname(cursor.file), spelt);
    const path = existsSync(beside) || !existsSync(spelt) ? beside : spelt;
    const bytes = readTextBytes(path, cursor);
    blankHarmless(bytes);
    this.readFile(bytes, path, depth + 1, cursor);
  }

  private expand(name: string, cursor: Cursor, depth: number): void {
    const { parameters, body } =
      this.macros.get(name) ?? cursor.fail(`\`${name} is neither a directive nor a macro that has been defined`);
    let text = body;
    if (parameters) {
      const values = cursor.macroArguments(name);
      if (values.length !== parameters.length)
        cursor.fail(`\`${name} takes ${parameters.length} arguments, not ${values.length}`);
      text = body.replace(WORD, (word) => {
        const prefix = word[0] === "." ? "." : "";
        const value = values[parameters.indexOf(word.slice(prefix.length))];
        this.spend(value?.length ?? 0, cursor);
        return word === "``" ? "" : value === undefined ? word : prefix + value;
      });
    }
    this.spend(Math.max(body.length, LEAST_EXPANSION), cursor);
    this.run(new Cursor(text, cursor.file, cursor.line), depth + 1);
  }

  private spend(size: number, where: SourceLocation): void {
    this.allowance -= size;
    if (this.allowance >= 0) return;
    throw new InputError(`macros and repeated includes make more than ${LIMITS.expansion / 2 ** 20} MB of text`, where);
  }

  private refuseSize(where: SourceLocation): never {
    const limit = `${LIMITS.preprocessedSize / 2 ** 20} MB`;
    throw new InputError(`a netlist with macros, conditions or includes may hold at most ${limit}`, where);
  }
}

/** Reads a file and obeys its compiler directives. `macros` is brought up to date. */
export function preprocess(path: string, macros: Map<string, Macro>): PlainVerilog {
  // Reading a file again must not find its own include guard set.
  for (const [name, { origin }] of macros) if (origin === path) macros.delete(name);
  const bytes = readTextBytes(path);
  if (blankHarmless(bytes)) return { bytes, files: [path], hadDirectives: false };
  const preprocessor = new Preprocessor(macros);
  preprocessor.readFile(bytes, path, 0, { file: path, line: 1 });
  return { bytes: Buffer.from(preprocessor.pieces.join(""), "latin1"), files: preprocessor.files, hadDirectives: true };
}
