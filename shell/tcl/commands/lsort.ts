import { type CommandTable, choose } from "../command.ts";
import { asIndex, asInteger, asList, numericOf } from "../convert.ts";
import { TclError } from "../errors.ts";
import type { Interp } from "../interp.ts";
import { isInteger } from "../numbers.ts";
import { valueOrThrow } from "../signal.ts";
import { List, type Value } from "../values.ts";
import { type Order, ordering, readIndexOption, selectPart } from "./list-order.ts";

const OPTIONS = [
  "-ascii",
  "-command",
  "-decreasing",
  "-dictionary",
  "-increasing",
  "-index",
  "-indices",
  "-integer",
  "-nocase",
  "-real",
  "-stride",
  "-unique",
] as const;
const VALUES = { "-command": "comparison command", "-index": "list index", "-stride": "stride length" };

class SortOptions {
  order: Order | readonly Value[] = "-ascii";
  direction = 1;
  path: readonly Value[] = [];
  stride = 1;
  readonly flags = new Set<"-indices" | "-nocase" | "-unique">();

  constructor(words: readonly Value[]) {
    for (let at = 0; at < words.length; at++) {
      const option = choose(words[at], OPTIONS);
      if (option in VALUES && ++at === words.length) {
        throw new TclError(`"${option}" option must be followed by ${VALUES[option as keyof typeof VALUES]}`);
      }
      if (option === "-command") this.order = asList(words[at]);
      else if (option === "-index") this.path = readIndexOption(words[at]);
      else if (option === "-stride") {
        this.stride = asInteger(words[at]);
        if (this.stride < 2) throw new TclError("stride length must be at least 2");
      } else if (option === "-increasing" || option === "-decreasing")
        this.direction = option === "-increasing" ? 1 : -1;
      else if (option === "-indices" || option === "-nocase" || option === "-unique") this.flags.add(option);
      else this.order = option;
    }
  }
}

/** The value by which each element, or each group of them, is sorted. */
function sortValues(items: readonly Value[], { stride, path }: SortOptions): Value[] {
  if (stride === 1) return items.map((item) => selectPart(item, path));
  if (items.length % stride) throw new TclError("list size must be a multiple of the stride length");
  const offset = asIndex(path[0] ?? 0, stride - 1);
  if (offset < 0 || offset >= stride) {
    throw new TclError('when used with "-stride", the leading "-index" value must be within the group');
  }
  return items.filter((_, at) => at % stride === offset).map((item) => selectPart(item, path.slice(1)));
}

function comparison(
  interp: Interp,
  values: readonly Value[],
  { order, flags }: SortOptions,
): (a: number, b: number) => number {
  if (typeof order === "string") {
    const [keyOf, compare] = ordering(order, flags.has("-nocase"));
    const keys = values.map((value) => keyOf(value));
    return (a, b) => compare(keys[a], keys[b]);
  }
  return (a, b) => {
    // The earlier element goes first, as tclsh passes them: a command that answers only 0 or 1 depends on it.
    const result = numericOf(valueOrThrow(interp.dispatch([...order, values[Math.min(a, b)], values[Math.max(a, b)]])));
    if (!isInteger(result)) throw new TclError("-compare command returned non-integer result");
    return a < b ? Number(result) : -Number(result);
  };
}

export const lsortCommand: CommandTable = {
  "lsort ?-option value ...? list": (args, interp) => {
    const options = new SortOptions(args.slice(0, -1));
    const { direction, stride, flags } = options;
    const items = asList(args[args.length - 1]);
    const values = sortValues(items, options);
    const compare = comparison(interp, values, options);
    const groups = values.map((_, at) => at).sort((a, b) => direction * compare(a, b));
    const sorted: Value[] = [];
    groups.forEach((group, rank) => {
      if (flags.has("-unique") && rank + 1 < groups.length && compare(group, groups[rank + 1]) === 0) return;
      for (let at = group * stride; at < (group + 1) * stride; at++)
        sorted.push(flags.has("-indices") ? at : items[at]);
    });
    return new List(sorted);
  },
};
