import { END } from "../ascii.ts";
import { readTextBytes } from "../files.ts";
import { Circuit } from "./circuit.ts";
import { readHeader, type SpefHeader } from "./header.ts";
import { SpefScanner } from "./scanner.ts";

/** A node that `*CONN` names. Its names are ids for `SpefReader.nameOf`. */
export interface Connection {
  readonly node: number;
  /** The instance, or the port. */
  readonly owner: number;
  /** Missing for a port. */
  readonly pin: number | undefined;
  readonly line: number;
}

export interface SpefNet {
  readonly name: number;
  readonly line: number;
  readonly connections: readonly Connection[];
  readonly circuit: Circuit;
}

/** A capacitor between two nodes, given by their keys, in the file's unit. */
interface Coupling {
  readonly first: number;
  readonly second: number;
  readonly most: number;
  readonly least: number;
  readonly line: number;
}

/** Driving cell, coordinates, pin load, slews and inner nodes: the library and the timer supply what matters of these. */
const CONNECTION_DETAILS = ["*D", "*C", "*L", "*S", "*N"];
/** Packs a node's two names into one exact number. */
const MOST_NAMES = 2 ** 26;

/** Reads one net at a time, so that a big file never exists as objects. */
export class SpefReader {
  readonly header: SpefHeader;
  /** Where the first inductor is, if there is one. */
  inductorLine: number | undefined;
  private readonly scanner: SpefScanner;
  private nodes = new Map<number, number>();
  private circuit = new Circuit();

  constructor(
    path: string,
    /** The share of a coupling capacitor that goes to ground. */
    private readonly couplingFactor: number,
  ) {
    this.scanner = new SpefScanner(readTextBytes(path), path);
    this.header = readHeader(this.scanner);
  }

  get tripletLine(): number | undefined {
    return this.scanner.tripletLine;
  }

  nameOf(id: number): string {
    return this.header.plainName(this.scanner.table.names[id]);
  }

  nextNet(): SpefNet | undefined {
    const { scanner } = this;
    while (scanner.peek() !== END) {
      if (scanner.acceptKeyword("*D_NET")) return this.readNet();
      if (scanner.acceptKeyword("*R_NET")) scanner.fail("*R_NET is not supported. Extract detailed nets, *D_NET.");
      // A physical net is one that the netlist does not have.
      if (!scanner.acceptKeyword("*D_PNET") && !scanner.acceptKeyword("*R_PNET")) scanner.unexpected("*D_NET");
      scanner.skipPast("*END", "net");
    }
    return undefined;
  }

  private readNet(): SpefNet {
    const { scanner } = this;
    const { line } = scanner;
    this.nodes = new Map();
    this.circuit = new Circuit();
    const name = scanner.name("the name of the net");
    scanner.value("the net's total capacitance");
    const { most, least } = scanner;
    if (scanner.acceptKeyword("*V")) scanner.value("the routing confidence");
    const connections = scanner.acceptKeyword("*CONN") ? this.readConnections() : [];
    const couplings: Coupling[] = [];
    if (scanner.acceptKeyword("*CAP") && !scanner.atKeyword()) this.readCapacitors(name, couplings);
    else this.ground(connections[0]?.node ?? this.circuit.addNode(), most, least);
    if (scanner.acceptKeyword("*RES")) this.readResistors();
    if (scanner.acceptKeyword("*INDUC")) {
      if (!scanner.atKeyword()) this.inductorLine ??= scanner.line;
      while (!scanner.atKeyword()) scanner.skipWord("an inductor");
    }
    if (!scanner.acceptKeyword("*END")) scanner.unexpected(`*END of net ${this.nameOf(name)}`);
    for (const coupling of couplings) this.groundCoupling(coupling, name);
    if (this.circuit.leastTotal() < 0)
      scanner.fail(`the capacitors of net ${this.nameOf(name)} add up to less than zero`, line);
    return { name, line, connections, circuit: this.circuit };
  }

  private readConnections(): Connection[] {
    const { scanner } = this;
    const connections: Connection[] = [];
    for (;;) {
      if (scanner.acceptKeyword("*I")) {
        scanner.node();
        if (scanner.suffix < 0) scanner.unexpected("a delimiter and a pin after the instance");
        connections.push({
          node: this.nodeAt(this.key()),
          owner: scanner.owner,
          pin: scanner.suffix,
          line: scanner.line,
        });
      } else if (scanner.acceptKeyword("*P")) {
        scanner.node();
        connections.push({ node: this.nodeAt(this.key()), owner: scanner.owner, pin: undefined, line: scanner.line });
      } else if (!CONNECTION_DETAILS.some((keyword) => scanner.acceptKeyword(keyword))) return connections;
      while (!scanner.atKeyword()) scanner.skipWord("a word");
    }
  }

  private readCapacitors(net: number, couplings: Coupling[]): void {
    const { scanner } = this;
    while (!scanner.atKeyword()) {
      scanner.value("the number of a capacitor");
      const first = this.readNode(net);
      const second = scanner.atValue() ? undefined : this.readNode(net);
      scanner.value("a capacitance");
      const { most, least, line } = scanner;
      if (second === undefined) this.ground(this.nodeAt(first), most, least);
      else couplings.push({ first, second, most, least, line });
    }
  }

  private readResistors(): void {
    const { scanner } = this;
    const unit = this.header.resistanceUnit;
    while (!scanner.atKeyword()) {
      scanner.value("the number of a resistor");
      const from = this.nodeAt(this.readNode());
      const to = this.nodeAt(this.readNode());
      scanner.value("a resistance");
      if (scanner.least < 0 || scanner.most < 0) scanner.fail("a resistance cannot be negative");
      this.circuit.addResistor(from, to, scanner.most * unit, scanner.least * unit);
    }
  }

  /** Either end may be this net's, which is known only once its resistors are read. */
  private groundCoupling({ first, second, most, least, line }: Coupling, net: number): void {
    const [near, far] = [this.nodes.get(first), this.nodes.get(second)];
    if (near === undefined && far === undefined) {
      this.scanner.fail(`neither end of this capacitor is on net ${this.nameOf(net)}`, line);
    }
    if (near !== undefined) this.ground(near, most * this.couplingFactor, least * this.couplingFactor);
    if (far !== undefined) this.ground(far, most * this.couplingFactor, least * this.couplingFactor);
  }

  private ground(node: number, most: number, least: number): void {
    const unit = this.header.capacitanceUnit;
    this.circuit.addCapacitor(node, most * unit, least * unit);
  }

  /** Returns its key. A node named after `net` is certainly that net's, and is added to it. */
  private readNode(net?: number): number {
    this.scanner.node();
    if (this.scanner.owner === net) this.nodeAt(this.key());
    return this.key();
  }

  private key(): number {
    return (this.scanner.suffix + 1) * MOST_NAMES + this.scanner.owner;
  }

  private nodeAt(key: number): number {
    let node = this.nodes.get(key);
    if (node === undefined) {
      node = this.circuit.addNode();
      this.nodes.set(key, node);
    }
    return node;
  }
}
