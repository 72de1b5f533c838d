export interface PatternOptions {
  readonly regexp?: boolean;
  readonly nocase?: boolean;
}

/** A name with the wildcards `*` and `?`. Brackets are literal, as bus bits need. */
export class NamePattern {
  /** The one name that it can match, if it has no wildcard. */
  readonly exact: string | undefined;
  private readonly expression: RegExp | undefined;

  constructor(
    readonly text: string,
    readonly options: PatternOptions = {},
  ) {
    if (!options.regexp && !options.nocase && !/[*?\\]/.test(text)) {
      this.exact = text;
      return;
    }
    const source = options.regexp ? text : text.replace(/\\?./gs, translate).replace(/(\.\*)+/g, ".*");
    this.expression = new RegExp(`^(?:${source})$`, options.nocase ? "i" : "");
  }

  /** A name always matches itself, whatever characters it has. */
  matches(name: string): boolean {
    return name === this.text || (this.expression?.test(name) ?? false);
  }

  /** Every way to cut it in two at a slash. */
  splits(): [head: NamePattern, tail: NamePattern][] {
    const { text, options } = this;
    const cuts: [NamePattern, NamePattern][] = [];
    for (let at = text.indexOf("/"); at >= 0; at = text.indexOf("/", at + 1)) {
      try {
        cuts.push([new NamePattern(text.slice(0, at), options), new NamePattern(text.slice(at + 1), options)]);
      } catch {
        // This slash is inside a group of a regular expression, so it divides nothing.
      }
    }
    return cuts;
  }
}

function translate(piece: string): string {
  if (piece === "*") return ".*";
  if (piece === "?") return ".";
  const literal = piece.slice(-1).replace(/\W/, "\\$&");
  // Other tools escape brackets and slashes in names; a backslash may also be part of the name.
  return piece.length > 1 ? `\\\\?${literal}` : literal;
}
