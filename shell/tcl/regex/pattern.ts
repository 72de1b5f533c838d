import { cached } from "../cache.ts";
import { PreferredMatch, type Span } from "./preferred-match.ts";
import { Translator } from "./translate.ts";
import { isAmbiguous, type Node } from "./tree.ts";

export interface Match {
  readonly start: number;
  readonly end: number;
  /** The text of the whole match, then of each group that took part. */
  readonly groups: readonly (string | undefined)[];
  /** Their places, if the pattern was compiled to record them. */
  readonly spans?: readonly (Span | undefined)[];
}

let latestText = "";
let latestIsAscii = true;

/** Remembers one text, since `-all` asks about the same one for every match. */
function isAscii(text: string): boolean {
  if (text !== latestText) [latestText, latestIsAscii] = [text, !/[\u0080-\uffff]/.test(text)];
  return latestIsAscii;
}

export class Pattern {
  private readonly translator: Translator;
  private readonly root: Node;
  private readonly regex: RegExp;
  private readonly ambiguous: boolean;

  constructor(
    private readonly text: string,
    private readonly options: string,
  ) {
    const translator = new Translator(text, options.replace(/[dU]/g, ""), options.includes("U"));
    this.translator = translator;
    this.root = translator.translate();
    const flags = [
      translator.anchored ? "yu" : "gu",
      translator.ignoreCase ? "i" : "",
      options.includes("d") ? "d" : "",
    ];
    this.regex = new RegExp(this.root.source, flags.join(""));
    this.ambiguous = !translator.refersBack && isAmbiguous(this.root);
  }

  test(subject: string, from = 0): boolean {
    if (this.needsUnicode(subject)) return this.withUnicode().test(subject, from);
    this.regex.lastIndex = from;
    return this.regex.test(subject);
  }

  search(subject: string, from = 0): Match | undefined {
    if (this.needsUnicode(subject)) return this.withUnicode().search(subject, from);
    const { regex, root, translator } = this;
    regex.lastIndex = from;
    const first = regex.exec(subject);
    if (!first) return undefined;
    const [start, end] = [first.index, first.index + first[0].length];
    if (!this.ambiguous) return { start, end, groups: first, spans: first.indices };
    const { spans } = new PreferredMatch(root, translator.groups, translator.ignoreCase, subject, [start, end]);
    return { start, end: spans[0]?.[1] ?? end, groups: spans.map((span) => span && subject.slice(...span)), spans };
  }

  /** Word characters beyond ASCII are slow to compile, so they are left out until a subject has some. */
  private needsUnicode(subject: string): boolean {
    return this.translator.usesWords && !isAscii(subject);
  }

  private withUnicode(): Pattern {
    return compilePattern(this.text, `${this.options}U`);
  }
}

const compile = cached((key) => new Pattern(key.slice(key.indexOf(" ") + 1), key.slice(0, key.indexOf(" "))));

/** `options` are the letters of Tcl's embedded options, and `d` to record where each group matched. */
export function compilePattern(pattern: string, options = ""): Pattern {
  return compile(`${options} ${pattern}`);
}
