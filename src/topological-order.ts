import { groupIndices } from "./int-list.ts";

export interface Ordering {
  /** Each node's position: every edge that is not a back edge leads to a later one. */
  readonly rank: Int32Array;
  /** One edge of each loop. */
  readonly backEdges: readonly number[];
}

const UNSEEN = 0;
const OPEN = 1;
const FINISHED = 2;

/** Depth-first from `roots` and then from every other node, without recursion, since a chain may be very long. */
export function topologicalOrder(
  nodeCount: number,
  source: Int32Array,
  target: Int32Array,
  roots: Iterable<number> = [],
): Ordering {
  const { first, items } = groupIndices(source, nodeCount);
  const rank = new Int32Array(nodeCount);
  const state = new Uint8Array(nodeCount);
  const stack = new Int32Array(nodeCount);
  const cursor = new Int32Array(nodeCount);
  const backEdges: number[] = [];
  let unranked = nodeCount;

  function visit(root: number): void {
    if (state[root] !== UNSEEN) return;
    let depth = 0;
    stack[0] = root;
    cursor[0] = first[root];
    state[root] = OPEN;
    while (depth >= 0) {
      const node = stack[depth];
      if (cursor[depth] === first[node + 1]) {
        rank[node] = --unranked;
        state[node] = FINISHED;
        depth--;
        continue;
      }
      const edge = items[cursor[depth]++];
      const next = target[edge];
      if (state[next] === UNSEEN) {
        state[next] = OPEN;
        stack[++depth] = next;
        cursor[depth] = first[next];
      } else if (state[next] === OPEN) backEdges.push(edge);
    }
  }

  for (const root of roots) visit(root);
  for (let node = 0; node < nodeCount; node++) visit(node);
  return { rank, backEdges };
}
