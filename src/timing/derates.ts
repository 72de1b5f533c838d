import type { Derate, DerateKind } from "../constraints/rules.ts";
import type { Design } from "../netlist/design.ts";
import type { InstanceId, NetId } from "../netlist/ids.ts";

type Factors = (number | undefined)[];

const KIND_INDEX: Record<DerateKind, number> = { cell_delay: 0, net_delay: 1, cell_check: 2 };
const indexOf = (kind: DerateKind, onClock: boolean, quad: number): number =>
  KIND_INDEX[kind] * 8 + (onClock ? 4 : 0) + quad;

/** Derating factors. An instance's own wins over its cell's, and that over the design's. */
export class Derates {
  readonly isEmpty: boolean;
  private readonly global: Factors = [];
  private readonly ofCells = new Map<InstanceId | string, Factors>();
  private readonly ofNets = new Map<NetId, Factors>();

  constructor(
    private readonly design: Design,
    derates: readonly Derate[],
  ) {
    this.isEmpty = derates.length === 0;
    const entry = <Key>(map: Map<Key, Factors>, key: Key): Factors =>
      map.get(key) ?? (map.set(key, []).get(key) as Factors);
    for (const { instance, cell, net, kind, onClock, quad, factor } of derates) {
      const owner = instance ?? cell?.name;
      let factors = this.global;
      if (owner !== undefined) factors = entry(this.ofCells, owner);
      if (net !== undefined) factors = entry(this.ofNets, net);
      factors[indexOf(kind, onClock, quad)] = factor;
    }
  }

  ofCell(kind: DerateKind, instance: InstanceId, onClock: boolean, quad: number): number {
    if (this.isEmpty) return 1;
    const at = indexOf(kind, onClock, quad);
    return (
      this.ofCells.get(instance)?.[at] ??
      this.ofCells.get(this.design.cellOf(instance).name)?.[at] ??
      this.global[at] ??
      1
    );
  }

  ofNet(net: NetId, onClock: boolean, quad: number): number {
    const at = indexOf("net_delay", onClock, quad);
    return this.ofNets.get(net)?.[at] ?? this.global[at] ?? 1;
  }
}
