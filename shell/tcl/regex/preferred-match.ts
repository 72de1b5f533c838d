import { cached } from "../cache.ts";
import { type Node, type Preference, type Repeat, repeat } from "./tree.ts";

export type Span = readonly [start: number, end: number];

const stickyLeaf = cached((key) => new RegExp(key.slice(1), key[0] === "i" ? "iuy" : "uy"));
const compiledLeaves = new WeakMap<Node, RegExp>();

/**
 * JavaScript takes the first way a pattern matches; Tcl takes the longest (or shortest) whole match, then lets each
 * group in turn take what it prefers. `\d+|\d+\.\d+` reads 12.5 in Tcl and 12 in JavaScript. Given where a match
 * starts, this finds Tcl's by following every way at once, as sets of positions.
 */
export class PreferredMatch {
  /** The whole match, then each group. */
  readonly spans: (Span | undefined)[];

  constructor(
    root: Node,
    groups: number,
    private readonly ignoreCase: boolean,
    private readonly text: string,
    [start, firstEnd]: Span,
  ) {
    const limit = root.prefers === "shortest" ? firstEnd : text.length;
    const [end] = this.rankedEnds(root, start, limit, root.prefers);
    this.spans = new Array(groups + 1).fill(undefined);
    this.spans[0] = [start, end];
    this.divide(root, start, end);
  }

  /** Every position up to `limit` at which `node` can end, from any of `starts`. */
  private ends(node: Node, starts: readonly number[], limit: number): readonly number[] {
    if (starts.length === 0) return starts;
    switch (node.kind) {
      case "leaf":
        return this.leafEnds(node, starts, limit);
      case "group":
        return this.ends(node.body, starts, limit);
      case "sequence":
        return this.endsOfAll(node.parts, starts, limit);
      case "choice":
        return [...new Set(node.parts.flatMap((part) => this.ends(part, starts, limit)))];
      case "repeat":
        return this.repeatEnds(node, starts, limit);
    }
  }

  private leafEnds(node: Node, starts: readonly number[], limit: number): number[] {
    let regex = compiledLeaves.get(node);
    if (!regex) {
      regex = stickyLeaf((this.ignoreCase ? "i" : " ") + node.source);
      compiledLeaves.set(node, regex);
    }
    const ends: number[] = [];
    for (const start of starts) {
      regex.lastIndex = start;
      if (regex.test(this.text) && regex.lastIndex <= limit) ends.push(regex.lastIndex);
    }
    return ends;
  }

  private endsOfAll(parts: readonly Node[], starts: readonly number[], limit: number): readonly number[] {
    return parts.reduce((positions, part) => this.ends(part, positions, limit), starts);
  }

  private repeatEnds({ body, fewest, most }: Repeat, starts: readonly number[], limit: number): number[] {
    let frontier = this.endsOfAll(new Array(fewest).fill(body), starts, limit);
    const reached = new Set(frontier);
    for (let count = fewest; count < most && frontier.length; count++) {
      frontier = this.ends(body, frontier, limit).filter((position) => !reached.has(position));
      for (const position of frontier) reached.add(position);
    }
    return [...reached];
  }

  private rankedEnds(node: Node, start: number, limit: number, prefers: Preference): number[] {
    return this.ends(node, [start], limit).toSorted((a, b) => (prefers === "shortest" ? a - b : b - a));
  }

  private covers(parts: readonly Node[], start: number, end: number): boolean {
    return this.endsOfAll(parts, [start], end).includes(end);
  }

  /** Where `first` best ends so that `rest` ends at `end`. */
  private boundary(first: Node, rest: readonly Node[], start: number, end: number, least = start): number {
    const candidates = this.rankedEnds(first, start, end, first.prefers).filter((middle) => middle >= least);
    return candidates.find((middle) => candidates.length === 1 || this.covers(rest, middle, end)) ?? end;
  }

  /** Gives each group in `node` its share of the text from `start` to `end`. */
  private divide(node: Node, start: number, end: number): void {
    if (!node.captures) return;
    if (node.kind === "group") {
      this.spans[node.number] = [start, end];
      this.divide(node.body, start, end);
    } else if (node.kind === "choice") {
      const branch = node.parts.find((part) => this.covers([part], start, end));
      if (branch) this.divide(branch, start, end);
    } else if (node.kind === "sequence") {
      let from = start;
      node.parts.forEach((part, at) => {
        const to = at === node.parts.length - 1 ? end : this.boundary(part, node.parts.slice(at + 1), from, end);
        this.divide(part, from, to);
        from = to;
      });
    } else if (node.kind === "repeat") this.divideRepeat(node, start, end);
  }

  /** Only the last turn of a repeat captures. */
  private divideRepeat({ body, fewest, most, prefers }: Repeat, start: number, end: number): void {
    if (fewest > 0) {
      this.divide(body, this.boundary(repeat(body, fewest - 1, most - 1, prefers), [body], start, end), end);
      return;
    }
    for (let from = start, turns = 1; from < end; turns++) {
      const to = this.boundary(body, [repeat(body, 0, most - turns, prefers)], from, end, from + 1);
      if (to === end) this.divide(body, from, end);
      from = to;
    }
  }
}
