import { InputError } from "../errors.ts";
import { rowItems } from "../int-list.ts";
import { MAX, MIN, MODES, type Mode, type Transition } from "../library/library.ts";
import type { Design } from "../netlist/design.ts";
import { type NetId, NONE, type PinId } from "../netlist/ids.ts";
import type { Scope } from "../netlist/scope.ts";
import { Annotations, terminalsOf } from "./annotations.ts";
import { estimatedWire, extractedWire, isLoad } from "./build-wire.ts";
import type { Network } from "./networks.ts";
import type { SpefReading } from "./read-spef.ts";
import type { Wire } from "./wire.ts";
import type { WireLoadModel } from "./wire-load.ts";

export type { Driven, Wire } from "./wire.ts";

/** How much of the design SPEF describes. Only nets that join a driver to a load count. */
export interface Coverage {
  readonly nets: number;
  readonly unannotated: readonly NetId[];
  /** Nets with pins that their network lacks. */
  readonly partial: readonly { readonly net: NetId; readonly missing: readonly PinId[] }[];
}

/** The wires of a design: a net's SPEF network if it has one, or else the wire-load model's estimate. */
export class Parasitics {
  /** Rises on every change that needs retiming. */
  version = 0;
  /** These two are by mode. */
  private readonly annotations = [new Annotations(), new Annotations()];
  private wireLoads: readonly (WireLoadModel | undefined)[] = [undefined, undefined];

  constructor(private readonly design: Design) {}

  get isEmpty(): boolean {
    return (
      !this.wireLoads[MAX] && !this.wireLoads[MIN] && this.annotations[MAX].count + this.annotations[MIN].count === 0
    );
  }

  /** Throws if the file cannot be added to what is here. */
  check({ networks, nets }: SpefReading, modes: readonly Mode[]): void {
    for (let index = 0; index < nets.length; index++) this.checkJoin(nets.items[index], { networks, index }, modes);
  }

  /** Nets that the file does not describe keep what they had. */
  annotate({ networks, nets }: SpefReading, modes: readonly Mode[]): void {
    for (const mode of modes) {
      for (let index = 0; index < nets.length; index++)
        this.annotations[mode].set(nets.items[index], { networks, index });
    }
    this.version++;
  }

  private checkJoin(net: NetId, network: Network, modes: readonly Mode[]): void {
    const differs = (part: Network): boolean => part.networks.includesPins !== network.networks.includesPins;
    if (modes.some((mode) => this.annotations[mode].partsBeside(net, network).some(differs))) {
      throw new InputError(`net ${this.design.netName(net)} spans files with and without pin capacitance included`);
    }
  }

  isAnnotated(net: NetId): boolean {
    return this.annotations.some((annotations) => annotations.get(net) !== undefined);
  }

  /** Drops the SPEF network of a net whose connections were edited. */
  forget(net: NetId): void {
    for (const annotations of this.annotations) if (annotations.delete(net)) this.version++;
  }

  setWireLoad(model: WireLoadModel, modes: readonly Mode[]): void {
    this.wireLoads = MODES.map((mode) => (modes.includes(mode) ? model : this.wireLoads[mode]));
    this.version++;
  }

  /** Returns a function that puts the wire-load models back as they are now. */
  snapshotWireLoad(): () => void {
    const { wireLoads } = this;
    return () => {
      if (this.wireLoads !== wireLoads) this.version++;
      this.wireLoads = wireLoads;
    };
  }

  /** By mode. */
  get wireLoadModels(): readonly (WireLoadModel | undefined)[] {
    return this.wireLoads;
  }

  /** The net as `driver` sees it, with its pins' present capacitances. Nothing if its wire is ideal. */
  wireOf(
    net: NetId,
    driver: PinId,
    mode: Mode,
    transition: Transition,
    pinLoad: (pin: PinId) => number,
  ): Wire | undefined {
    const { design } = this;
    const network = this.annotations[mode].get(net);
    const model = this.wireLoads[mode];
    if (net === NONE || !(network || model)) return undefined;
    const request = { design, pins: rowItems(design.netPins, net), driver, mode, transition, pinLoad };
    return network ? extractedWire(network, request) : model && estimatedWire(model, request);
  }

  /** Over the nets that lie wholly within a level. A net counts as annotated if it is in every one of `modes`. */
  coverage(modes: readonly Mode[] = MODES, within: Scope = this.design.top): Coverage {
    const { design } = this;
    const unannotated: NetId[] = [];
    const partial: Coverage["partial"][number][] = [];
    let nets = 0;
    for (let net = 0; net < design.netCount; net++) {
      if (within.parent && !design.homeOf(net).scope.prefix.startsWith(within.prefix)) continue;
      const pins = rowItems(design.netPins, net);
      if (pins.length < 2 || !pins.some((pin) => design.drivesNet(pin)) || !pins.some((pin) => isLoad(design, pin)))
        continue;
      nets++;
      const networks = modes.flatMap((mode) => this.annotations[mode].get(net) ?? []);
      if (networks.length < modes.length) {
        unannotated.push(net);
        continue;
      }
      const described = networks.map((network) => new Set(terminalsOf(network)));
      const missing = pins.filter((pin) => !described.every((terminals) => terminals.has(pin)));
      if (missing.length > 0) partial.push({ net, missing: [...missing] });
    }
    return { nets, unannotated, partial };
  }
}
