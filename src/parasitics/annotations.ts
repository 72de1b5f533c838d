import type { NetId } from "../netlist/ids.ts";
import { isBoundary, type Network, type Networks } from "./networks.ts";
import { stitch } from "./stitch.ts";

export function terminalsOf({ networks: { firstNode, terminal }, index }: Network): Int32Array {
  return terminal.items.subarray(firstNode.items[index], firstNode.items[index + 1]);
}

/** Which tree each net has, in one mode. */
export class Annotations {
  count = 0;
  private readonly networks: (Networks | undefined)[] = [];
  private readonly index: number[] = [];
  /** For the few nets that are stitched together. */
  private readonly parts = new Map<NetId, readonly Network[]>();

  get(net: NetId): Network | undefined {
    const networks = this.networks[net];
    return networks && { networks, index: this.index[net] };
  }

  /** The trees that the net would keep beside a new one. */
  partsBeside(net: NetId, network: Network): readonly Network[] {
    const earlier = this.get(net);
    return earlier ? (this.parts.get(net) ?? [earlier]).filter((part) => adjoins(part, network)) : [];
  }

  /** Replaces what described the same pins before. What describes another level of the net stays, and is joined on. */
  set(net: NetId, network: Network): void {
    const others = this.partsBeside(net, network);
    this.delete(net);
    if (others.length > 0) this.parts.set(net, [...others, network]);
    const { networks, index } = others.length > 0 ? stitch([...others, network]) : network;
    while (this.index.length <= net) {
      this.networks.push(undefined);
      this.index.push(0);
    }
    this.networks[net] = networks;
    this.index[net] = index;
    this.count++;
  }

  delete(net: NetId): boolean {
    if (!this.networks[net]) return false;
    this.networks[net] = undefined;
    this.parts.delete(net);
    this.count--;
    return true;
  }
}

/** Whether two trees are different parts of a net, rather than two accounts of one part. */
function adjoins(earlier: Network, later: Network): boolean {
  const sameFile = earlier.networks === later.networks;
  if (!sameFile && earlier.networks.scope === later.networks.scope) return false;
  const [before, after] = [terminalsOf(earlier), new Set(terminalsOf(later))];
  return (sameFile || before.some(isBoundary)) && !before.some((terminal) => terminal >= 0 && after.has(terminal));
}
