const SIMPLE: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const LONG = /x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|U[\da-fA-F]{1,8}|[0-3][0-7]{2}|[0-7]{1,2}|\n[ \t]*/y;

/** The text that the backslash at `at` stands for, and the position after the sequence. */
export function readEscape(text: string, at: number): [string, number] {
  const next = text[at + 1];
  if (next === undefined) return ["\\", at + 1];
  LONG.lastIndex = at + 1;
  const long = LONG.exec(text)?.[0];
  if (long === undefined) return [SIMPLE[next] ?? next, at + 2];
  const end = at + 1 + long.length;
  if (next === "\n") return [" ", end];
  const code = next <= "7" ? Number.parseInt(long, 8) : Number.parseInt(long.slice(1), 16);
  return [code > 0x10ffff ? "\ufffd" : String.fromCodePoint(code), end];
}

/** A backslash before a line end is the one substitution made inside braces. */
export function joinContinuedLines(text: string): string {
  return text.includes("\\\n") ? text.replace(/\\(?:(\n)[ \t]*|.)/gs, (all, lineEnd) => (lineEnd ? " " : all)) : text;
}

/** The position of the brace that closes the one at `open`, or -1. */
export function matchingBrace(text: string, open: number): number {
  let depth = 0;
  for (let at = open; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 92) at++;
    else if (code === 123) depth++;
    else if (code === 125 && --depth === 0) return at;
  }
  return -1;
}

export function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}
