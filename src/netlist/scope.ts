import { nameOfBit } from "../formats/verilog/module.ts";
import type { BoundChild, BoundModule } from "./bind-module.ts";
import type { InstanceId } from "./ids.ts";

/** One use of a module. Its own cells have consecutive ids, and those of its children follow them. */
export class Scope {
  readonly children: Scope[] = [];
  readonly name: string;
  /** The path to it with a closing slash; empty for the top. */
  readonly prefix: string;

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

  bitName(bit: number): string {
    return nameOfBit(this.module.source, bit);
  }

  get path(): string {
    return this.prefix.slice(0, -1);
  }

  /** One past its own last cell. */
  get endOfOwn(): InstanceId {
    return this.firstInstance + this.module.leafCell.length;
  }

  /** One past the last cell at any depth below it. */
  get endOfAll(): InstanceId {
    return this.firstInstance + this.module.flat.instances;
  }
}
