import { Tally } from "./tally.ts";

/** A level of the hierarchy. Its tally covers every cell at any depth inside it. */
export class Block {
  readonly tally = new Tally();
  readonly children = new Map<string, Block>();
  /** The cells directly in it, as indices into the names given. */
  readonly own: number[] = [];

  constructor(
    readonly name: string,
    /** What the names of its cells start with; empty for the top. */
    readonly prefix: string,
  ) {}

  leakiestChildren(): Block[] {
    return [...this.children.values()].sort((a, b) => b.tally.leakage - a.tally.leakage);
  }
}

/** Built from the slashes in names, so that a netlist that was flattened with its paths kept has its blocks too. */
export function blockTree(
  top: string,
  names: readonly string[],
  vt: readonly string[],
  leakage: readonly number[],
): Block {
  const root = new Block(top, "");
  names.forEach((name, at) => {
    let block = root;
    root.tally.add(vt[at], leakage[at]);
    for (const level of name.split("/").slice(0, -1)) {
      const child = block.children.get(level) ?? new Block(level, `${block.prefix}${level}/`);
      block.children.set(level, child);
      child.tally.add(vt[at], leakage[at]);
      block = child;
    }
    block.own.push(at);
  });
  return root;
}
