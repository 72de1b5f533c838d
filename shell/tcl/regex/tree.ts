/** Whether a part of a pattern prefers to match as much or as little as it can. */
export type Preference = "longest" | "shortest" | undefined;

interface Common {
  /** The same thing in JavaScript's syntax. */
  readonly source: string;
  readonly prefers?: Preference;
  readonly captures?: boolean;
}

export interface Repeat extends Common {
  readonly kind: "repeat";
  readonly body: Node;
  readonly fewest: number;
  readonly most: number;
}

/** A leaf is one character or a constraint: it matches in one way or not at all. */
export type Node =
  | (Common & { readonly kind: "leaf" })
  | (Common & { readonly kind: "sequence" | "choice"; readonly parts: readonly Node[] })
  | (Common & { readonly kind: "group"; readonly body: Node; readonly number: number })
  | Repeat;

export function leaf(source: string): Node {
  return { kind: "leaf", source };
}

export function sequence(parts: readonly Node[]): Node {
  const source = parts.map((part) => part.source).join("");
  return {
    kind: "sequence",
    parts,
    source,
    prefers: parts.find((part) => part.prefers)?.prefers,
    captures: parts.some((part) => part.captures),
  };
}

export function choice(parts: readonly Node[]): Node {
  if (parts.length === 1) return parts[0];
  const source = `(?:${parts.map((part) => part.source).join("|")})`;
  return { kind: "choice", parts, source, prefers: "longest", captures: parts.some((part) => part.captures) };
}

export function group(body: Node, number: number): Node {
  return { kind: "group", body, number, source: `(${body.source})`, prefers: body.prefers, captures: true };
}

export function repeat(body: Node, fewest: number, most: number, prefers: Preference): Repeat {
  const bounds = `{${fewest},${Number.isFinite(most) ? most : ""}}${prefers === "shortest" ? "?" : ""}`;
  return {
    kind: "repeat",
    body,
    fewest,
    most,
    source: `(?:${body.source})${bounds}`,
    prefers,
    captures: body.captures,
  };
}

function* nodesOf(node: Node): Generator<Node> {
  yield node;
  for (const child of "parts" in node ? node.parts : "body" in node ? [node.body] : []) yield* nodesOf(child);
}

/** Whether no two branches can match at one place, as far as plain words show. */
function areDistinctWords(branches: readonly Node[]): boolean {
  const words = branches.map((branch) => branch.source.toLowerCase());
  return words.every(
    (word, at) =>
      /^(?:\w|\\u\{\w+\})+$/.test(word) && words.every((other, index) => index === at || !other.startsWith(word)),
  );
}

/** Whether the first match that backtracking finds may differ from the one that Tcl prefers. */
export function isAmbiguous(root: Node): boolean {
  const nodes = [...nodesOf(root)];
  if (new Set(nodes.map((node) => node.prefers).filter(Boolean)).size > 1) return true;
  return nodes.some((node) =>
    node.kind === "choice" ? !areDistinctWords(node.parts) : node.kind === "repeat" && node.body.kind !== "leaf",
  );
}
