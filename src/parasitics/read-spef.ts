import { InputError, listSome, located, type Notify } from "../errors.ts";
import { type SpefNet, SpefReader } from "../formats/spef/spef-reader.ts";
import { IntList } from "../int-list.ts";
import type { Design } from "../netlist/design.ts";
import { type NetId, NONE } from "../netlist/ids.ts";
import type { Scope } from "../netlist/scope.ts";
import { Networks } from "./networks.ts";
import { SpefNames } from "./spef-names.ts";

export interface SpefRequest {
  readonly path: string;
  /** The level of hierarchy that the file describes. */
  readonly scope: Scope;
  /** The share of a coupling capacitor that goes to ground. */
  readonly couplingFactor: number;
  /** Whether the file's capacitances include those of the cells' pins. */
  readonly includesPins: boolean;
}

const SHOWN = 3;

/** Counts one kind of trouble, and remembers the first few names. */
class Tally {
  count = 0;
  private line = 0;
  private readonly names: string[] = [];

  constructor(private readonly what: string) {}

  add(name: string, line: number): void {
    if (this.count++ === 0) this.line = line;
    if (this.count <= SHOWN) this.names.push(name);
  }

  message(file: string): string {
    const more = this.count > SHOWN ? ", ..." : "";
    return located(`${this.what}: ${this.count} (${listSome(this.names)}${more})`, { file, line: this.line });
  }
}

/** One file's trees, each with its net. It changes nothing, so a file that fails leaves no trace. */
export class SpefReading {
  readonly networks: Networks;
  readonly nets = new IntList();
  private readonly reader: SpefReader;
  private readonly names: SpefNames;
  private readonly unknownNets = new Tally("nets that match nothing in the design");
  private readonly unknownPins = new Tally("pins that the design does not have on their net");
  private readonly looped = new Tally("nets with resistor loops, each opened at its largest resistor");
  private readonly broken = new Tally("nets with nodes that no resistor reaches, joined on with no resistance");

  constructor(
    private readonly design: Design,
    { path, scope, couplingFactor, includesPins }: SpefRequest,
    notify: Notify,
    poll: () => void,
  ) {
    const reader = new SpefReader(path, couplingFactor);
    this.reader = reader;
    this.names = new SpefNames(design, scope, (id) => reader.nameOf(id));
    this.networks = new Networks(scope, includesPins);
    for (let net = reader.nextNet(), count = 0; net; net = reader.nextNet()) {
      if (++count % 4096 === 0) poll();
      this.add(net);
    }
    if (this.nets.length === 0) {
      const cause = this.unknownNets.count > 0 ? this.unknownNets.message(path) : `${path} has no *D_NET`;
      throw new InputError(`${cause}. No net matches: is the file for ${scope.module.source.name}?`);
    }
    for (const tally of [this.unknownNets, this.unknownPins, this.looped, this.broken]) {
      if (tally.count > 0) notify("warning", tally.message(path));
    }
    if (reader.inductorLine)
      notify("warning", located("inductors are left out", { file: path, line: reader.inductorLine }));
    if (reader.tripletLine) {
      const use = "setup takes the last value of each triplet, and hold the first. OpenSTA takes the first for both.";
      notify("note", located(use, { file: path, line: reader.tripletLine }));
    }
    if (reader.header.statesPinCapacitance && !includesPins) {
      notify("warning", `${path} says that it includes pin capacitance; without -pin_cap_included, that counts twice`);
    }
  }

  private add(described: SpefNet): void {
    const net = this.names.net(described.name);
    if (net === NONE) this.unknownNets.add(this.reader.nameOf(described.name), described.line);
    else this.addTree(net, described);
  }

  private addTree(net: NetId, { name, line, connections, circuit }: SpefNet): void {
    const { reader } = this;
    const terminals: number[] = new Array(circuit.nodeCount).fill(NONE);
    let root = 0;
    for (const { node, owner, pin, line } of connections) {
      const terminal = this.names.terminal(net, owner, pin);
      terminals[node] = terminal;
      if (terminal >= 0 && this.design.drivesNet(terminal)) root = node;
      if (terminal !== NONE) continue;
      this.unknownPins.add(reader.nameOf(owner) + (pin === undefined ? "" : `/${reader.nameOf(pin)}`), line);
    }
    const { loops, islands } = this.networks.add(circuit, terminals, root);
    this.nets.push(net);
    if (loops > 0) this.looped.add(reader.nameOf(name), line);
    if (islands > 0) this.broken.add(reader.nameOf(name), line);
  }
}
