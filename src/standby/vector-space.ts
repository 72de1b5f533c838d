import { logicOf, shownBit } from "../logic/cell-logic.ts";
import { LogicNetwork } from "../logic/logic-network.ts";
import { type InstanceId, NONE, type PinId } from "../netlist/ids.ts";
import type { StateTable } from "../power/state-tables.ts";
import { type Vector, vectorActivity } from "../power/vector.ts";
import type { Linked } from "../workspace.ts";
import { type Bits, StateCircuit, type StateWatts } from "./circuit.ts";
import { Definitions } from "./definitions.ts";
import { settlingInputs } from "./settling.ts";
import { Walker } from "./walker.ts";

type Subject = Pick<Linked, "design" | "constraints">;

/** One output for each stored bit that an output shows and that case analysis does not hold. */
function registerPins({ design, constraints }: Subject): PinId[] {
  return design.instances().flatMap((instance) => {
    const cell = design.cellOf(instance);
    if (cell.storage.length === 0) return [];
    const bitOf = (pin: PinId): number | undefined =>
      shownBit(logicOf(cell).outputs[pin - design.firstPin[instance]], cell.pins.length)?.local;
    const pins = design.pinsOf(instance).filter((pin) => bitOf(pin) !== undefined);
    const heldBits = pins.filter((pin) => constraints.caseValues.has(pin)).map(bitOf);
    return pins.filter((pin, at) => !heldBits.includes(bitOf(pin)) && pins.map(bitOf).indexOf(bitOf(pin)) === at);
  });
}

/**
 * The vectors that a design can be left in, as the free bits of a circuit. Clocks stop at either level, and constants stay.
 * A register is free if `registers` says so. If not, it takes what the inputs lead it to, as in `report_leakage`.
 * It holds until the design is rewired or its constraints change.
 */
export class VectorSpace {
  readonly circuit: StateCircuit;
  readonly network: LogicNetwork;
  /** What a vector names: every input port, and the free registers' outputs. */
  readonly pins: readonly PinId[];
  /** Those that no constant holds. */
  readonly settable: readonly PinId[];
  /** Those of them that are not searched, but kept at the level that brings registers in loops to rest. */
  readonly settling: readonly PinId[];
  private readonly definitions: Definitions;
  /** The pin of each free bit. */
  private readonly freePins: readonly PinId[];

  constructor(
    private readonly subject: Subject,
    readonly registers: boolean,
    poll: () => void,
    /** If the vector is already known, so that the registers come to rest under it. */
    given?: Vector,
  ) {
    const { design, constraints } = subject;
    const ports = design.ports.flatMap(({ direction }, port) => (direction === "input" ? port : []));
    this.pins = [...ports, ...(registers ? registerPins(subject) : [])];
    const fixedAt = (pin: PinId): 0 | 1 | undefined =>
      (constraints.caseValues.get(pin) as 0 | 1 | undefined) ?? design.tied.get(design.pinNet[pin]);
    const resting = new Map(this.pins.map((pin) => [pin, fixedAt(pin) ?? given?.get(pin) ?? 0]));
    this.network = new LogicNetwork(design, constraints, vectorActivity(design, constraints, resting));
    const pinOfSignal = new Map(
      this.pins.filter((pin) => fixedAt(pin) === undefined).map((pin) => [this.signalOf(pin), pin]),
    );
    this.settable = [...pinOfSignal.values()];
    const owners = [...pinOfSignal].map(([signal, pin]): [number, InstanceId] => [
      signal,
      design.isPort(pin) ? NONE : design.pinInstance[pin],
    ]);
    this.definitions = new Definitions(this.network, new Map(owners));
    const { chosen } = this.definitions;
    const levels = given && new Map(this.settable.map((pin, at) => [chosen[at], given.get(pin) ?? 0]));
    const held = registers ? new Map<number, number>() : settlingInputs(this.definitions, poll, levels);
    this.settling = this.settable.filter((_, at) => held.has(chosen[at]));
    this.freePins = this.settable.filter((_, at) => !held.has(chosen[at]));
    const free = chosen.filter((signal) => !held.has(signal));
    this.circuit = new StateCircuit(this.definitions, free, held);
  }

  /** Whether the circuit has every vector, and each leaves one state. Only then is a search's bound the design's. */
  get isExact(): boolean {
    return this.circuit.open.length === 0 && this.settling.length === 0;
  }

  /** The circuit in which whatever is open or kept for settling is free too. With free registers, it has every state. */
  widened(): StateCircuit {
    const { sources, probability } = this.network;
    const undriven = sources.filter((signal) => probability[signal] > 0 && probability[signal] < 1);
    return new StateCircuit(this.definitions, [...this.definitions.chosen, ...undriven], new Map());
  }

  watts(table: StateTable): StateWatts {
    return this.circuit.tabulate((instance) => table(this.subject.design.cellOf(instance)));
  }

  /** For its states and values; it has no costs. */
  walkerAt(bits: Bits): Walker {
    return new Walker(this.circuit, new Float64Array(this.circuit.truth.length), bits);
  }

  vectorOf(bits: Bits): Vector {
    const { circuit, network } = this;
    const { values } = this.walkerAt(bits);
    const levelOf = (pin: PinId): 0 | 1 =>
      values[circuit.signalNode[this.signalOf(pin)]] === Number(network.sourceOf(pin).inverted) ? 0 : 1;
    return new Map(this.pins.map((pin) => [pin, levelOf(pin)]));
  }

  bitsOf(vector: Vector): Bits {
    return Uint8Array.from(
      this.freePins,
      (pin) => (vector.get(pin) ?? 0) ^ Number(this.network.sourceOf(pin).inverted),
    );
  }

  private signalOf(pin: PinId): number {
    return this.network.sourceOf(pin).signal;
  }
}
