import { escapedCode } from "../control-characters.ts";
import { quoteWord } from "../tcl/index.ts";

/** One word of a script that we write. Control characters are spelt out, since `source` changes or stops at some. */
export function scriptWord(text: string): string {
  if (!/\p{Cc}/u.test(text)) return quoteWord(text);
  return text.replace(/[ {}[\]$;"\\#]/g, "\\$&").replace(/\p{Cc}/gu, escapedCode);
}

/** Keeps a pattern's first character from making it an option, or a list in braces or quotes. */
export function withPlainStart(pattern: string): string {
  return pattern.replace(/^[-{"]/, "\\$&");
}

/** Brackets stay as they are, since they are no wildcard. */
export function exactPattern(name: string): string {
  return withPlainStart(name.replace(/[*?\\]/g, "\\$&"));
}

/** A call of a `get_*` command that gives the objects of these names, and no others. */
export function queryFor(command: string, names: readonly string[]): string {
  // White space would split a name however it is quoted, as lists of objects may nest.
  const hasSpace = names.some((name) => /\s/.test(name));
  const patterns = names.map((name) => (hasSpace ? name.replace(/[^\w/]/g, escapedCode) : exactPattern(name)));
  // A lone pattern is not read as a list, so only several need their backslashes kept from that.
  const items = patterns.map((one) => (patterns.length > 1 && one.includes("\\") ? quoteWord(one) : one));
  return `[${command}${hasSpace ? " -regexp" : ""} ${scriptWord(items.join(" "))}]`;
}
