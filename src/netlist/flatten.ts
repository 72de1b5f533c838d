import { InputError } from "../errors.ts";
import { BIT_ONE, BIT_UNKNOWN, FIRST_WIRE_BIT, nameOfBit, wireWidth } from "../formats/verilog/module.ts";
import { IntList } from "../int-list.ts";
import type { Direction, LibCell } from "../library/library.ts";
import type { BoundChild, BoundModule } from "./bind-module.ts";
import { type NetId, NONE } from "./ids.ts";
import { Scope } from "./scope.ts";

export interface Port {
  readonly name: string;
  readonly direction: Direction;
  /** Its bit in the top module. */
  readonly bit: number;
}

/** The whole design as flat arrays. Names stay in the modules, so a module used ten times stores them once. */
export interface FlatNetlist {
  /** Parents before children; the top comes first. */
  readonly scopes: readonly Scope[];
  readonly ports: readonly Port[];
  readonly instanceCell: Int32Array;
  /** One entry more than there are instances. */
  readonly firstPin: Int32Array;
  readonly pinInstance: Int32Array;
  readonly pinNet: Int32Array;
  /** The net of every bit of every scope, and for each net its highest bit, which names it. */
  readonly bitNet: Int32Array;
  readonly netBit: Int32Array;
  /** Nets that the Verilog ties to a constant. */
  readonly tied: ReadonlyMap<NetId, 0 | 1>;
}

function expandScopes(module: BoundModule, into: Scope[], parent?: Scope, binding?: BoundChild): Scope {
  const last = into.at(-1);
  const firstBit = last ? last.firstBit + (last.module.source.wireFirstBit.at(-1) as number) : 0;
  const scope = new Scope(module, parent, binding, last?.endOfOwn ?? 0, firstBit);
  into.push(scope);
  for (const child of module.children) scope.children.push(expandScopes(child.module, into, scope, child));
  return scope;
}

/** Joins the bits that assigns and ports connect, by union-find with the lowest bit as root. */
function findNets(scopes: readonly Scope[], bits: number): Pick<FlatNetlist, "bitNet" | "netBit" | "tied"> {
  const root = new Int32Array(bits);
  for (let bit = 0; bit < bits; bit++) root[bit] = bit;
  const find = (start: number): number => {
    let bit = start;
    for (; root[bit] !== bit; bit = root[bit]) root[bit] = root[root[bit]];
    return bit;
  };
  const ties: { scope: Scope; bit: number; value: 0 | 1; owner: Scope; line: number }[] = [];
  const join = (scope: Scope, bit: number, owner: Scope, source: number, line: number): void => {
    if (source === BIT_UNKNOWN) return;
    if (source < FIRST_WIRE_BIT) {
      ties.push({ scope, bit, value: source === BIT_ONE ? 1 : 0, owner, line });
      return;
    }
    const [a, b] = [find(scope.firstBit + bit), find(owner.firstBit + source)];
    root[Math.max(a, b)] = Math.min(a, b);
  };
  for (const scope of scopes) {
    const { assignments, instanceLine } = scope.module.source;
    for (let at = 0; at < assignments.length; at += 3)
      join(scope, assignments[at], scope, assignments[at + 1], assignments[at + 2]);
    for (const child of scope.children) {
      const { joins, sourceIndex } = child.binding as BoundChild;
      for (let at = 0; at < joins.length; at += 2)
        join(child, joins[at], scope, joins[at + 1], instanceLine[sourceIndex]);
    }
  }

  const bitNet = new Int32Array(bits).fill(NONE);
  const netBit = new IntList();
  const tied = new Map<NetId, 0 | 1>();
  for (const { firstBit, module } of scopes) {
    const end = module.source.wireFirstBit.at(-1) as number;
    for (let local = 0; local < end; local++) {
      if (local === BIT_UNKNOWN || (local < FIRST_WIRE_BIT && !module.pinBits.includes(local))) continue;
      const bit = firstBit + local;
      if (local < FIRST_WIRE_BIT) tied.set(netBit.length, local === BIT_ONE ? 1 : 0);
      bitNet[bit] = find(bit) === bit ? netBit.length : bitNet[find(bit)];
      if (find(bit) === bit) netBit.push(bit);
    }
  }
  for (const { scope, bit, value, owner, line } of ties) {
    const net = bitNet[scope.firstBit + bit];
    if (tied.get(net) === 1 - value) {
      const name = scope.prefix + nameOfBit(scope.module.source, bit);
      throw new InputError(`net ${name} is tied to both 0 and 1`, { file: owner.module.source.file, line });
    }
    tied.set(net, value);
  }
  return { bitNet, netBit: netBit.toArray(), tied };
}

export function flatten(top: BoundModule, cells: readonly LibCell[]): FlatNetlist {
  const { source, flat } = top;
  const scopes: Scope[] = [];
  expandScopes(top, scopes);
  const nets = findNets(scopes, flat.bits);
  const ports = source.ports.flatMap(({ wire, direction }) =>
    Array.from({ length: wireWidth(source, wire) }, (_, at): Port => {
      const bit = source.wireFirstBit[wire] + at;
      return { name: nameOfBit(source, bit), direction, bit };
    }),
  );

  const instanceCell = new Int32Array(flat.instances);
  const firstPin = new Int32Array(flat.instances + 1);
  const pinNet = new Int32Array(ports.length + 1 + flat.pins);
  const pinInstance = new Int32Array(pinNet.length);
  let pin = 0;
  for (const { bit } of ports) {
    pinInstance[pin] = NONE;
    pinNet[pin++] = nets.bitNet[bit];
  }
  // Ports come first and ids never move, so one is kept for a port that an edit may add.
  pinInstance[pin] = NONE;
  pinNet[pin++] = NONE;
  for (const { module, firstInstance, firstBit } of scopes) {
    const { leafCell, pinBits } = module;
    instanceCell.set(leafCell, firstInstance);
    for (let leaf = 0, local = 0; leaf < leafCell.length; leaf++) {
      firstPin[firstInstance + leaf] = pin;
      for (let left = cells[leafCell[leaf]].pins.length; left > 0; left--) {
        pinInstance[pin] = firstInstance + leaf;
        pinNet[pin++] = nets.bitNet[firstBit + pinBits[local++]];
      }
    }
  }
  firstPin[flat.instances] = pin;
  return { scopes, ports, instanceCell, firstPin, pinInstance, pinNet, ...nets };
}
