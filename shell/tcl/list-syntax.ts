import { TclError } from "./errors.ts";
import { isSpace, matchingBrace, readEscape } from "./escapes.ts";

const SPECIAL = /[ \t-\r{}[\]$;"\\]/;
const NAMED_ESCAPES: Record<string, string> = { "\n": "n", "\t": "t", "\r": "r", "\f": "f", "\v": "v" };

function canStandInBraces(text: string): boolean {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === "{") depth++;
    else if (character === "}" && --depth < 0) return false;
    else if (character === "\\" && (++at === text.length || text[at] === "\n")) return false;
  }
  return depth === 0;
}

/** One list element as tclsh writes it. Only the first could be taken for a comment. */
export function quoteElement(text: string, first: boolean): string {
  if (text === "") return "{}";
  const comment = first && text[0] === "#";
  if (!SPECIAL.test(text)) return comment ? `{${text}}` : text;
  if (!canStandInBraces(text)) {
    const escaped = text.replace(/[ \t-\r{}[\]$;"\\]/g, (special) => `\\${NAMED_ESCAPES[special] ?? special}`);
    return comment ? `\\${escaped}` : escaped;
  }
  if (comment || /^[{"]|[ \t-\r[$;\\]/.test(text)) return `{${text}}`;
  return text.replace(/[\]"]/g, "\\$&");
}

/** `text` in a form that is safe as one word of a script. */
export function quoteWord(text: string): string {
  return quoteElement(text, true);
}

/** Reads up to a closing quote or white space, replacing backslash sequences. */
function readUnbraced(text: string, from: number, inQuotes: boolean): [string, number] {
  let element = "";
  let start = from;
  let at = from;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (inQuotes ? code === 34 : isSpace(code)) break;
    if (code === 92) {
      const [replacement, end] = readEscape(text, at);
      element += text.slice(start, at) + replacement;
      at = start = end;
    } else at++;
  }
  return [element + text.slice(start, at), at];
}

/** Calls `found` with each element of a list and its position. `kind` names the value in messages. */
export function scanList(text: string, kind: string, found: (element: string, at: number) => void): void {
  const malformed = (message: string, code: string): TclError =>
    new TclError(message, `TCL VALUE ${kind === "list" ? "LIST" : "DICTIONARY"} ${code}`);
  for (let at = 0; at < text.length; at++) {
    if (isSpace(text.charCodeAt(at))) continue;
    const start = at;
    const opener = text[at];
    let element: string;
    if (opener === "{") {
      at = matchingBrace(text, start) + 1;
      if (at === 0) throw malformed(`unmatched open brace in ${kind}`, "BRACE");
      element = text.slice(start + 1, at - 1);
    } else if (opener === '"') {
      [element, at] = readUnbraced(text, start + 1, true);
      if (at++ === text.length) throw malformed(`unmatched open quote in ${kind}`, "QUOTE");
    } else [element, at] = readUnbraced(text, start, false);
    if (at < text.length && !isSpace(text.charCodeAt(at))) {
      const junk = text.slice(at, at + 20).split(/[ \t-\r]/)[0];
      const enclosure = opener === "{" ? "braces" : "quotes";
      throw malformed(`${kind} element in ${enclosure} followed by "${junk}" instead of space`, "JUNK");
    }
    found(element, start);
  }
}
