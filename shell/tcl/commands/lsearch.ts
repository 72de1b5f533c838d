import { type CommandTable, choose } from "../command.ts";
import { asIndex, peekList } from "../convert.ts";
import { TclError } from "../errors.ts";
import { asString, List, type Value } from "../values.ts";
import { type Order, ordering, readIndexOption, selectPart } from "./list-order.ts";
import { type MatchMode, matcher } from "./matching.ts";

const OPTIONS = [
  "-all",
  "-ascii",
  "-bisect",
  "-decreasing",
  "-dictionary",
  "-exact",
  "-glob",
  "-increasing",
  "-index",
  "-inline",
  "-integer",
  "-nocase",
  "-not",
  "-real",
  "-regexp",
  "-sorted",
  "-start",
  "-subindices",
] as const;

class SearchOptions {
  mode: MatchMode | "-sorted" = "-glob";
  order: Order = "-ascii";
  direction = 1;
  path: readonly Value[] = [];
  start: Value = 0;
  readonly given = new Set<(typeof OPTIONS)[number]>();

  constructor(words: readonly Value[]) {
    for (let at = 0; at < words.length; at++) {
      const option = choose(words[at], OPTIONS);
      this.given.add(option);
      if (option === "-start") {
        if (++at === words.length) throw new TclError("missing starting index");
        this.start = words[at];
      } else if (option === "-index") {
        if (++at === words.length) throw new TclError('"-index" option must be followed by list index');
        this.path = readIndexOption(words[at]);
      } else if (option === "-bisect" || option === "-sorted") this.mode = "-sorted";
      else if (option === "-exact" || option === "-glob" || option === "-regexp") this.mode = option;
      else if (option === "-increasing" || option === "-decreasing") this.direction = option === "-increasing" ? 1 : -1;
      else if (option === "-ascii" || option === "-dictionary" || option === "-integer" || option === "-real")
        this.order = option;
    }
    if (this.given.has("-subindices") && !this.given.has("-index")) {
      throw new TclError("-subindices cannot be used without -index option");
    }
    if (this.given.has("-bisect") && (this.given.has("-all") || this.given.has("-not"))) {
      throw new TclError("-bisect is not compatible with -all or -not");
    }
  }
}

/** The positions of the matching elements: all of them, or the first. */
function search(items: readonly Value[], pattern: Value, options: SearchOptions): number[] {
  const { mode, given, path, direction } = options;
  const start = Math.max(0, asIndex(options.start, items.length - 1));
  const [all, negated, bisect] = [given.has("-all"), given.has("-not"), given.has("-bisect")];
  let matches: (at: number) => boolean;
  if (mode === "-glob" || mode === "-regexp") {
    const test = matcher(mode, pattern, given.has("-nocase"));
    matches = (at) => test(asString(selectPart(items[at], path)));
  } else {
    const [keyOf, compare] = ordering(options.order, given.has("-nocase"));
    const wanted = keyOf(pattern);
    const side = (at: number): number => direction * compare(keyOf(selectPart(items[at], path)), wanted);
    matches = (at) => side(at) === 0;
    if (mode === "-sorted" && !all && !negated) {
      let [low, high] = [start, items.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (side(middle) < (bisect ? 1 : 0)) low = middle + 1;
        else high = middle;
      }
      if (bisect) return low > 0 && start < items.length ? [low - 1] : [];
      return low < items.length && matches(low) ? [low] : [];
    }
  }
  const found: number[] = [];
  for (let at = start; at < items.length && (all || found.length === 0); at++)
    if (matches(at) !== negated) found.push(at);
  return found;
}

export const lsearchCommand: CommandTable = {
  "lsearch ?-option value ...? list pattern": (args) => {
    const options = new SearchOptions(args.slice(0, -2));
    const { given, path } = options;
    const items = peekList(args[args.length - 2]);
    const results = search(items, args[args.length - 1], options).map((at): Value => {
      if (!given.has("-subindices")) return given.has("-inline") ? items[at] : at;
      const indices: Value[] = [at];
      const part = selectPart(items[at], path, indices);
      return given.has("-inline") ? (given.has("-all") ? part : items[at]) : new List(indices);
    });
    return given.has("-all") ? new List(results) : (results[0] ?? (given.has("-inline") ? "" : -1));
  },
};
