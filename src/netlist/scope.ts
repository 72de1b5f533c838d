import { BIT_UNKNOWN, bitCount, nameOfBit, type PortDirection, wireOfBit } from "../formats/verilog/module.ts";
import type { BoundChild, BoundModule } from "./bind-module.ts";
import type { InstanceId } from "./ids.ts";
import { ScopeEdits } from "./scope-edits.ts";

/** A wire bit of one scope: a net as that level sees it, or a pin of a hierarchical instance. */
export interface ScopedBit {
  readonly scope: Scope;
  readonly bit: number;
}

/**
 * One use of a module. The cells it was linked with have consecutive ids, and those of its children follow them.
 * `Design.instancesIn` lists the cells it has now.
 */
export class Scope {
  readonly children: Scope[] = [];
  readonly name: string;
  /** The path to it with a closing slash; empty for the top. */
  readonly prefix: string;
  private ownEdits: ScopeEdits | undefined;

  constructor(
    readonly module: BoundModule,
    readonly parent: Scope | undefined,
    readonly binding: BoundChild | undefined,
    readonly firstInstance: InstanceId,
    /** Where its bits start among those of the whole design. */
    readonly firstBit: number,
  ) {
    const outer = parent?.module.source;
    this.name = outer && binding ? outer.names[outer.instanceName[binding.sourceIndex]] : "";
    this.prefix = parent ? `${parent.prefix}${this.name}/` : "";
  }

  get edits(): ScopeEdits {
    this.ownEdits ??= new ScopeEdits();
    return this.ownEdits;
  }

  isAddedBit(bit: number): boolean {
    return bit >= bitCount(this.module.source);
  }

  bitName(bit: number): string {
    const { source } = this.module;
    return this.isAddedBit(bit) ? this.edits.wireNames[bit - bitCount(source)] : nameOfBit(source, bit);
  }

  /** Missing if the bit is not part of a port. */
  portDirection(bit: number): PortDirection | undefined {
    const { source } = this.module;
    if (bit === this.ownEdits?.inputBit) return "input";
    const wanted = this.isAddedBit(bit) ? undefined : wireOfBit(source, bit);
    return source.ports.find(({ wire }) => wire === wanted)?.direction;
  }

  /** The parent's bit on one of its port bits, or `BIT_UNKNOWN`. */
  outerBit(bit: number): number {
    return this.edits.outerBits.get(bit) ?? this.linkedOuterBit(bit);
  }

  linkedOuterBit(bit: number): number {
    const joins = this.binding?.joins ?? [];
    for (let at = 0; at < joins.length; at += 2) if (joins[at] === bit) return joins[at + 1];
    return BIT_UNKNOWN;
  }

  /** Its port bits that are on one of the parent's bits. */
  portBitsOn(outer: number): number[] {
    const joins = this.binding?.joins ?? [];
    const moved = this.ownEdits?.outerBits;
    const bits: number[] = [];
    for (let at = 0; at < joins.length; at += 2)
      if (joins[at + 1] === outer && !moved?.has(joins[at])) bits.push(joins[at]);
    for (const [bit, to] of moved ?? []) if (to === outer) bits.push(bit);
    return bits;
  }

  /** Itself and every scope below it. */
  subtree(): Scope[] {
    return [this, ...this.children.flatMap((child) => child.subtree())];
  }

  get path(): string {
    return this.prefix.slice(0, -1);
  }

  /** One past its own last linked cell. */
  get endOfOwn(): InstanceId {
    return this.firstInstance + this.module.leafCell.length;
  }

  /** One past the last linked cell at any depth below it. */
  get endOfAll(): InstanceId {
    return this.firstInstance + this.module.flat.instances;
  }
}
