import { IntList } from "../../int-list.ts";
import * as ascii from "../ascii.ts";
import { readTextBytes } from "../files.ts";
import type { ModulePort, PortDirection, Range, VerilogModule } from "./module.ts";
import { BIT_ONE, BIT_ZERO, BY_POSITION, FIRST_WIRE_BIT, fitConstant } from "./module.ts";
import { NameList } from "./name-list.ts";
import { parseBits, SYNTHESISE_FIRST } from "./parse-bits.ts";
import { VerilogScanner } from "./scanner.ts";
import { WireTable } from "./wire-table.ts";

const { CLOSE_BRACKET, CLOSE_PAREN, COLON, COMMA, DOT, END, EQUALS, HASH, OPEN_BRACKET, OPEN_PAREN, SEMICOLON } = ascii;

const keywords = (text: string): ReadonlySet<string> => new Set(text.split(" "));
const MODULE = keywords("module macromodule");
const DIRECTIONS = keywords("input output inout");
const NET_TYPES = keywords("wire tri uwire logic reg supply0 supply1");
const QUALIFIERS = keywords("wire tri uwire logic reg signed scalared vectored");
/** A parameter cannot reach a connection or a range here, so it cannot change the netlist. */
const PARAMETERS = keywords("parameter localparam defparam specparam");
const BEHAVIOURAL = keywords(
  "always always_ff always_comb always_latch initial function task generate genvar integer real for if case " +
    "and nand or nor xor xnor not buf bufif0 bufif1 notif0 notif1 wand wor tri0 tri1",
);

class ModuleParser {
  private readonly wires: WireTable;
  private readonly portNames: number[] = [];
  private readonly directions = new Map<number, PortDirection>();
  private readonly instanceType = new IntList();
  private readonly instanceLine = new IntList();
  private readonly instanceFirstConnection = new IntList();
  private readonly connectionPort = new IntList();
  private readonly connectionFirstBit = new IntList();
  private readonly connectionBits = new IntList();
  private readonly constantConnections = new Set<number>();
  private readonly assignments = new IntList();

  constructor(
    private readonly scanner: VerilogScanner,
    wireNames: NameList,
    private readonly instanceNames: NameList,
  ) {
    this.wires = new WireTable(scanner, wireNames);
    this.instanceFirstConnection.push(0);
    this.connectionFirstBit.push(0);
  }

  parse(): VerilogModule {
    const { scanner } = this;
    const { line, file } = scanner;
    const { names } = scanner.table;
    const name = names[scanner.name("the module's name")];
    this.skipParameters();
    if (scanner.accept(OPEN_PAREN) && !scanner.accept(CLOSE_PAREN)) this.parsePortList();
    scanner.expect(SEMICOLON, "after the module's ports");
    while (this.parseItem());
    return {
      name,
      file,
      line,
      names,
      ports: this.ports(line),
      wireName: this.wires.name.take(),
      wireFirstBit: this.wires.firstBit.toArray(),
      wireRange: this.wires.range,
      instanceName: this.instanceNames.take(),
      instanceType: this.instanceType.toArray(),
      instanceLine: this.instanceLine.toArray(),
      instanceFirstConnection: this.instanceFirstConnection.toArray(),
      connectionPort: this.connectionPort.toArray(),
      connectionFirstBit: this.connectionFirstBit.toArray(),
      connectionBits: this.connectionBits.toArray(),
      constantConnections: this.constantConnections,
      assignments: this.assignments.toArray(),
    };
  }

  private ports(line: number): ModulePort[] {
    const { scanner } = this;
    const fail = (name: number, fault: string): never =>
      scanner.fail(`port ${scanner.table.names[name]} ${fault}`, line);
    const listed = new Set<number>();
    for (const name of this.portNames) listed.add(listed.has(name) ? fail(name, "is listed twice") : name);
    for (const name of this.directions.keys()) if (!listed.has(name)) fail(name, "is not in the module's port list");
    return this.portNames.map((name) => ({
      direction: this.directions.get(name) ?? fail(name, "is not declared as input, output or inout"),
      wire: this.wires.find(name) as number,
    }));
  }

  private skipParameters(): void {
    if (!this.scanner.accept(HASH)) return;
    if (this.scanner.accept(OPEN_PAREN)) this.scanner.skipThrough(CLOSE_PAREN);
    else this.scanner.word();
  }

  private parseRange(): Range | undefined {
    const { scanner } = this;
    while (scanner.acceptKeyword(QUALIFIERS));
    if (!scanner.accept(OPEN_BRACKET)) return undefined;
    const left = scanner.integer();
    scanner.expect(COLON, "in the range");
    const right = scanner.integer();
    scanner.expect(CLOSE_BRACKET, "after the range");
    return { left, right };
  }

  private parsePortList(): void {
    const { scanner } = this;
    let direction: string | undefined;
    let range: Range | undefined;
    do {
      const stated = scanner.acceptKeyword(DIRECTIONS);
      if (stated) [direction, range] = [stated, this.parseRange()];
      const name = scanner.name("a port's name");
      this.portNames.push(name);
      if (direction) this.declare(direction, name, range);
    } while (scanner.accept(COMMA));
    scanner.expect(CLOSE_PAREN, "after the module's ports");
  }

  private declare(keyword: string, name: number, range: Range | undefined): number {
    if (DIRECTIONS.has(keyword)) this.directions.set(name, keyword as PortDirection);
    return this.wires.declare(name, range);
  }

  /** False at `endmodule`. */
  private parseItem(): boolean {
    const { scanner } = this;
    if (scanner.accept(SEMICOLON)) return true;
    const first = scanner.name("a declaration, an instance or endmodule");
    const keyword = scanner.keyword(first);
    if (keyword === "endmodule") return false;
    if (NET_TYPES.has(keyword) || DIRECTIONS.has(keyword)) this.parseDeclaration(keyword);
    else if (keyword === "assign") this.parseAssign();
    else if (keyword === "specify") scanner.skipPast("endspecify", "specify block");
    else if (PARAMETERS.has(keyword)) scanner.skipThrough(SEMICOLON);
    else if (BEHAVIOURAL.has(keyword)) scanner.fail(`"${keyword}" is not a library cell. ${SYNTHESISE_FIRST}`);
    else if (MODULE.has(keyword)) scanner.fail("the module before this one has no endmodule");
    else this.parseInstances(first);
    return true;
  }

  private parseDeclaration(keyword: string): void {
    const { scanner } = this;
    const range = this.parseRange();
    const supply = keyword === "supply0" ? BIT_ZERO : keyword === "supply1" ? BIT_ONE : undefined;
    do {
      const wire = this.declare(keyword, scanner.name("a name"), range);
      if (supply === undefined && !scanner.accept(EQUALS)) continue;
      const targets = new IntList();
      this.wires.pushWhole(wire, targets);
      if (supply === undefined) this.parseSource(targets);
      else for (const target of targets.toArray()) this.assign(target, supply);
    } while (scanner.accept(COMMA));
    scanner.expect(SEMICOLON, "after the declaration");
  }

  private parseAssign(): void {
    this.skipParameters();
    do {
      const targets = new IntList();
      parseBits(this.scanner, this.wires, targets);
      this.scanner.expect(EQUALS, "in the assign");
      this.parseSource(targets);
    } while (this.scanner.accept(COMMA));
    this.scanner.expect(SEMICOLON, "after the assign");
  }

  private parseSource(targets: IntList): void {
    const given = new IntList();
    const constant = parseBits(this.scanner, this.wires, given);
    const sources = constant ? fitConstant(given.toArray(), targets.length) : given.toArray();
    if (sources.length !== targets.length) {
      this.scanner.fail(`this assign has ${targets.length} bits on the left and ${sources.length} on the right`);
    }
    for (let at = 0; at < targets.length; at++) this.assign(targets.items[at], sources[at]);
  }

  private assign(target: number, source: number): void {
    if (target < FIRST_WIRE_BIT) this.scanner.fail("a constant cannot be assigned to");
    this.assignments.push(target);
    this.assignments.push(source);
    this.assignments.push(this.scanner.line);
  }

  private parseInstances(type: number): void {
    const { scanner } = this;
    this.skipParameters();
    do {
      const name = scanner.name("an instance's name");
      if (this.instanceNames.positionOf(name) !== undefined) {
        scanner.fail(`there is already an instance named ${scanner.table.names[name]}`);
      }
      if (scanner.peek() === OPEN_BRACKET) scanner.fail(`arrays of instances are not supported. ${SYNTHESISE_FIRST}`);
      this.instanceNames.push(name);
      this.instanceType.push(type);
      this.instanceLine.push(scanner.line);
      scanner.expect(OPEN_PAREN, "after the instance's name");
      if (!scanner.accept(CLOSE_PAREN)) this.parseConnections();
      this.instanceFirstConnection.push(this.connectionPort.length);
    } while (scanner.accept(COMMA));
    scanner.expect(SEMICOLON, "after the instance");
  }

  private parseConnections(): void {
    const { scanner } = this;
    const named = scanner.peek() === DOT;
    do {
      if (named) scanner.expect(DOT, "before the port's name");
      const port = named ? scanner.name("a port's name") : BY_POSITION;
      if (named) scanner.expect(OPEN_PAREN, "after the port's name");
      const open = scanner.peek() === CLOSE_PAREN || scanner.peek() === COMMA;
      if (!open && parseBits(scanner, this.wires, this.connectionBits)) {
        this.constantConnections.add(this.connectionPort.length);
      }
      if (named) scanner.expect(CLOSE_PAREN, "after the connection");
      this.connectionPort.push(port);
      this.connectionFirstBit.push(this.connectionBits.length);
    } while (scanner.accept(COMMA));
    if (!scanner.accept(CLOSE_PAREN)) scanner.unexpected('"," or ")" after the connection');
  }
}

export function parseVerilog(path: string): VerilogModule[] {
  const scanner = new VerilogScanner(readTextBytes(path), path);
  const modules = new Map<string, VerilogModule>();
  const [wireNames, instanceNames] = [new NameList(), new NameList()];
  do {
    if (!scanner.acceptKeyword(MODULE)) scanner.unexpected('"module"');
    const module = new ModuleParser(scanner, wireNames, instanceNames).parse();
    const earlier = modules.get(module.name);
    if (earlier) scanner.fail(`module ${module.name} is already defined at line ${earlier.line}`, module.line);
    modules.set(module.name, module);
  } while (scanner.peek() !== END);
  return [...modules.values()];
}
