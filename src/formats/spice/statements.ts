import { dirname, isAbsolute, join, resolve } from "node:path";
import { didYouMean, InputError, listSome, type SourceLocation } from "../../errors.ts";
import { readLines } from "../files.ts";
import { LIMITS } from "../limits.ts";

/** One line with its continuations, without comments. */
export interface Statement {
  /** The first word, in lower case. */
  readonly keyword: string;
  readonly rest: string;
  readonly where: SourceLocation;
}

function joinLines(file: string, from?: SourceLocation): Statement[] {
  const joined: { text: string; line: number }[] = [];
  let number = 0;
  for (const raw of readLines(file, from)) {
    number++;
    const line = raw.replace(/(;|(^|\s)(\$|\/\/)).*/, "").trim();
    if (line === "" || line.startsWith("*")) continue;
    if (!line.startsWith("+")) joined.push({ text: line, line: number });
    else if (joined.length > 0) joined[joined.length - 1].text += ` ${line.slice(1)}`;
    else throw new InputError("a continuation line has nothing to continue", { file, line: number });
  }
  return joined.map(({ text, line }) => {
    const [first] = text.split(/\s/, 1);
    return { keyword: first.toLowerCase(), rest: text.slice(first.length).trim(), where: { file, line } };
  });
}

function operands({ rest }: Statement): string[] {
  return [...rest.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)].map((match) => match[1] ?? match[2] ?? match[3]);
}

/** Groups statements by `.lib` section. Those outside any section go under the empty name. */
function splitSections(statements: readonly Statement[]): Map<string, Statement[]> {
  const outside: Statement[] = [];
  const sections = new Map([["", outside]]);
  let current = outside;
  let open: Statement | undefined;
  for (const statement of statements) {
    if (statement.keyword === ".lib" && operands(statement).length === 1) {
      if (open) break;
      [open, current] = [statement, []];
      sections.set(operands(statement)[0].toLowerCase(), current);
    } else if (statement.keyword === ".endl") [open, current] = [undefined, outside];
    else current.push(statement);
  }
  if (open) throw new InputError(`section ${open.rest} has no .endl`, open.where);
  return sections;
}

function sectionOf(file: string, section: string, from?: SourceLocation): Statement[] {
  const sections = splitSections(joinLines(file, from));
  const names = [...sections.keys()].slice(1);
  const statements = sections.get(section);
  if (!statements) throw new InputError(`${file} has no section ${section}.${didYouMean(section, names)}`, from);
  if (section === "" && statements.length === 0 && names.length > 0) {
    const advice = `Choose one, as in ${from ? `.lib "${file}" ${names[0]}` : `read_spice -section ${names[0]}`}`;
    throw new InputError(`${file} holds only .lib sections (${listSome(names)}). ${advice}`, from);
  }
  return statements;
}

function* expand(
  file: string,
  section: string,
  active: readonly string[],
  included: { count: number },
  from?: SourceLocation,
): Iterable<Statement> {
  const identity = `${resolve(file)}\n${section}`;
  if (active.includes(identity)) throw new InputError(`${file} includes itself`, from);
  if (active.length > LIMITS.nesting)
    throw new InputError(`included files are nested more than ${LIMITS.nesting} deep`, from);
  if (included.count++ > LIMITS.includedFiles)
    throw new InputError(`more than ${LIMITS.includedFiles} files are included`, from);
  for (const statement of sectionOf(file, section, from)) {
    const { keyword, where } = statement;
    if (keyword !== ".lib" && keyword !== ".inc" && keyword !== ".include") {
      yield statement;
      continue;
    }
    const [name, wanted = ""] = operands(statement);
    if (!name) throw new InputError(`${keyword} needs a file name`, where);
    const path = isAbsolute(name) ? name : join(dirname(file), name);
    yield* expand(path, wanted.toLowerCase(), [...active, identity], included, where);
  }
}

/** A file's statements, with each `.include` and `.lib` call replaced by what it names. */
export function statementsOf(file: string, section: string): Iterable<Statement> {
  return expand(file, section.toLowerCase(), [], { count: 0 });
}
