import { BIT_UNKNOWN, bitCount } from "../formats/verilog/module.ts";
import type { InstanceType, ModuleChanges } from "../formats/verilog/write-module.ts";
import { moduleTarget } from "./bind-module.ts";
import type { Design } from "./design.ts";
import { nameInUse } from "./find.ts";
import type { InstanceId } from "./ids.ts";
import type { Scope } from "./scope.ts";
import { wireOf } from "./wires.ts";

/** A scope's edits, as the Verilog writer takes them. It is complete once every instance's type has been asked for. */
export class EditedModule implements ModuleChanges {
  readonly wires = new Map<number, string>();
  readonly deletedBits: ReadonlySet<number>;
  readonly inputBit: number | undefined;
  readonly instances: ModuleChanges["instances"];
  readonly portJoins: ModuleChanges["portJoins"][number][] = [];
  private readonly spareNames = new Set<string>();
  private nextSpareBit: number;
  private hasOtherInstances = false;

  constructor(
    private readonly design: Design,
    private readonly scope: Scope,
  ) {
    const { edits } = scope;
    const byId = (named: ReadonlyMap<string, number>): [string, number][] => [...named].sort((a, b) => a[1] - b[1]);
    this.deletedBits = new Set([...edits.deletedBits].filter((bit) => !scope.isAddedBit(bit)));
    this.inputBit = edits.inputBit;
    this.nextSpareBit = bitCount(scope.module.source) + edits.wireNames.length;
    for (const [name, bit] of byId(edits.wires)) this.wires.set(bit, name);
    for (const [pin, bit] of [...edits.pinBits].sort((a, b) => a[0] - b[0])) {
      if (!design.isPort(pin)) break;
      // In Verilog a port and the wire of its name are one, so the wire that it left needs another name.
      const port = design.ports[pin];
      this.wires.set(port.bit, this.spareName(`${port.name.replace(/\W+/g, "_").replace(/_$/, "")}_net`));
      if (bit !== BIT_UNKNOWN) this.portJoins.push({ port: port.bit, bit, isInput: port.direction === "input" });
    }
    this.instances = byId(edits.instances).map(([name, instance]) => ({
      name,
      type: this.leafType(instance) as InstanceType,
    }));
  }

  /** Whether it differs from its module in more than the types of its instances. */
  get isRewired(): boolean {
    return this.hasOtherInstances || this.wires.size + this.deletedBits.size + this.instances.length > 0;
  }

  leafType(instance: InstanceId): InstanceType | undefined {
    const { design } = this;
    if (design.deleted.has(instance)) {
      this.hasOtherInstances = true;
      return undefined;
    }
    const { name, blackBox } = design.cellOf(instance);
    const { ports } = design.linkedCellOf(instance);
    const first = design.firstPin[instance];
    const rewired = this.rewiredPorts(
      ports,
      (index) => design.isAdded(instance) || this.scope.edits.pinBits.has(first + index),
      (index) => wireOf(design, first + index).bit,
    );
    // A black box's port names may be our own invention, so its connections by position stay so.
    return { name, ports, keepsPositions: blackBox, rewired };
  }

  childType(child: Scope, name: string): InstanceType {
    const { ports } = moduleTarget(child.module.source);
    const rewired = this.rewiredPorts(
      ports,
      (bit) => child.edits.outerBits.has(bit),
      (bit) => child.outerBit(bit),
    );
    return { name, ports, rewired };
  }

  private rewiredPorts(
    ports: ReadonlyMap<string, readonly number[]>,
    hasMoved: (slot: number) => boolean,
    bitAt: (slot: number) => number,
  ): InstanceType["rewired"] {
    let rewired: Map<string, number[]> | undefined;
    for (const [port, slots] of ports) {
      if (!slots.some(hasMoved)) continue;
      const bits = slots.map(bitAt);
      // A concatenation can have no gap, so an open bit of a bus gets a wire that goes nowhere.
      const isOpen = bits.every((bit) => bit === BIT_UNKNOWN);
      rewired ??= new Map();
      rewired.set(port, isOpen ? bits : bits.map((bit) => (bit === BIT_UNKNOWN ? this.spareBit() : bit)));
      this.hasOtherInstances = true;
    }
    return rewired;
  }

  private spareBit(): number {
    this.wires.set(this.nextSpareBit, this.spareName("unconnected"));
    return this.nextSpareBit++;
  }

  private spareName(base: string): string {
    let name = base;
    for (let count = 1; this.spareNames.has(name) || nameInUse(this.design, this.scope, name); count++)
      name = `${base}_${count}`;
    this.spareNames.add(name);
    return name;
  }
}
