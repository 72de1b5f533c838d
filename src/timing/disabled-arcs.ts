import type { Disabled } from "../constraints/rules.ts";
import type { Design } from "../netlist/design.ts";
import type { InstanceId, PinId } from "../netlist/ids.ts";

/** What `set_disable_timing` has taken out. Library cells go by name, so that every corner's is meant. */
export class DisabledArcs {
  private readonly pins = new Set<PinId>();
  private readonly byOwner = new Map<InstanceId | string, Disabled[]>();

  constructor(
    private readonly design: Design,
    readonly entries: readonly Disabled[],
  ) {
    for (const entry of entries) {
      const owner = entry.instance ?? entry.cell?.name;
      if (entry.pin !== undefined) this.pins.add(entry.pin);
      if (owner !== undefined) this.byOwner.set(owner, [...(this.byOwner.get(owner) ?? []), entry]);
    }
  }

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  hasPin(pin: PinId): boolean {
    return this.pins.has(pin);
  }

  namesCell(name: string): boolean {
    return this.byOwner.has(name);
  }

  /** For a delay arc, or for a check from its clock pin to its data pin. */
  hasArc(from: PinId, to: PinId): boolean {
    if (this.isEmpty) return false;
    if (this.pins.has(from) || this.pins.has(to)) return true;
    const { design } = this;
    const instance = design.pinInstance[to];
    const matches = (name: string | undefined, pin: PinId): boolean =>
      name === undefined || name === design.libPinOf(pin).name;
    return [instance, design.cellOf(instance).name].some((owner) =>
      this.byOwner.get(owner)?.some((entry) => matches(entry.from, from) && matches(entry.to, to)),
    );
  }
}
