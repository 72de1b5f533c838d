import { InputError } from "../../errors.ts";
import { IntList } from "../../int-list.ts";
import * as ascii from "../ascii.ts";
import type { Gate } from "../gates.ts";
import type { ModulePort, Overrides, PortDirection, Range, VerilogModule } from "./module.ts";
import { BIT_ONE, BIT_ZERO, BY_POSITION, FIRST_WIRE_BIT, fitConstant, rangeWidth } from "./module.ts";
import { InstanceLists } from "./module-draft.ts";
import { NameList } from "./name-list.ts";
import { Parameters } from "./parameters.ts";
import { BitsParser } from "./parse-bits.ts";
import { GATE_KEYWORDS, parseGates } from "./parse-gates.ts";
import { type Macro, type PlainVerilog, preprocess } from "./preprocess.ts";
import { keywords, type Place, SYNTHESISE_FIRST, VerilogScanner } from "./scanner.ts";
import { WireTable } from "./wire-table.ts";

const { CLOSE_PAREN, COLON, COMMA, DOT, END, EQUALS, HASH, OPEN_BRACKET, OPEN_PAREN, SEMICOLON } = ascii;

const ITEMS_PER_POLL = 4096;

const MODULE = keywords("module macromodule");
const DIRECTIONS = keywords("input output inout");
const NET_TYPES = keywords("wire tri uwire logic reg supply0 supply1");
const QUALIFIERS = keywords("wire tri uwire logic reg signed scalared vectored");
const PARAMETERS = keywords("parameter localparam specparam");
const BEHAVIOURAL = keywords(
  "always always_ff always_comb always_latch initial begin function task generate genvar integer real time event " +
    "for if case typedef enum import package interface primitive",
);
const ELECTRICAL = keywords(
  "bufif0 bufif1 notif0 notif1 nmos pmos cmos rnmos rpmos rcmos tran tranif0 tranif1 rtran rtranif0 rtranif1 " +
    "pullup pulldown wand wor triand trior trireg tri0 tri1",
);
const ANY_KEYWORD = new Set([
  ...[MODULE, DIRECTIONS, NET_TYPES, PARAMETERS, BEHAVIOURAL, ELECTRICAL, GATE_KEYWORDS].flatMap((set) => [...set]),
  ...keywords("endmodule assign specify defparam"),
]);

class ModuleParser {
  private readonly wires: WireTable;
  private readonly parameters: Parameters;
  private readonly bits: BitsParser;
  private readonly portNames: number[] = [];
  private readonly directions = new Map<number, PortDirection>();
  private readonly instances = new InstanceLists();
  private readonly instanceRange = new Map<number, Range>();
  private readonly defparams: { instance: number; path: string; value: number | undefined }[] = [];
  private readonly gates: Gate[] = [];
  private readonly assignments = new IntList();
  /** The two sides of the assign being read. */
  private readonly targets = new IntList();
  private readonly given = new IntList();

  constructor(
    private readonly scanner: VerilogScanner,
    wireNames = new NameList(),
    private readonly instanceNames = new NameList(),
    overrides: Overrides = new Map(),
  ) {
    this.wires = new WireTable(scanner, wireNames);
    this.parameters = new Parameters(scanner, overrides);
    this.bits = new BitsParser(scanner, this.wires, this.parameters);
  }

  parse(poll?: () => void): VerilogModule {
    const { scanner, parameters } = this;
    const start = scanner.place;
    const { names } = scanner.table;
    scanner.beginModule();
    const name = names[scanner.name("the module's name")];
    if (scanner.accept(HASH)) this.parseHeaderParameters();
    if (scanner.accept(OPEN_PAREN) && !scanner.accept(CLOSE_PAREN)) this.parsePortList();
    scanner.expect(SEMICOLON, "after the module's ports");
    for (let count = 1; this.parseItem(); count++) if (count % ITEMS_PER_POLL === 0) poll?.();
    if (scanner.accept(COLON)) scanner.name("the module's name");
    this.applyDefparams(name);
    return {
      name,
      file: start.file,
      line: start.line,
      names,
      ports: this.ports(start.line),
      wireName: this.wires.name.take(),
      wireFirstBit: this.wires.firstBit.toArray(),
      wireRange: this.wires.range,
      instanceName: this.instanceNames.take(),
      instanceRange: this.instanceRange,
      ...this.instances.finish(),
      gates: this.gates,
      assignments: this.assignments.toArray(),
      parameters: parameters.isUsed
        ? { names: parameters.settable, withValues: reparser(scanner.text, start) }
        : undefined,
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

  private parseHeaderParameters(): void {
    const { scanner } = this;
    scanner.expect(OPEN_PAREN, "before the module's parameters");
    if (scanner.peek() !== CLOSE_PAREN) this.parameters.declare(scanner.acceptKeyword(PARAMETERS) ?? "parameter");
    scanner.expect(CLOSE_PAREN, "after the module's parameters");
  }

  private parseDefparam(): void {
    const { scanner } = this;
    do {
      const instance = scanner.name("an instance's name");
      let path = "";
      while (!scanner.accept(EQUALS)) {
        if (scanner.peek() === END || scanner.peek() === SEMICOLON) scanner.unexpected('"=" in the defparam');
        path += scanner.atName()
          ? scanner.table.names[scanner.name("a name")]
          : String.fromCharCode(scanner.bytes[scanner.at++]);
      }
      this.defparams.push({ instance, path: path.replace(/^\./, ""), value: this.parameters.value() });
    } while (scanner.accept(COMMA));
    scanner.expect(SEMICOLON, "after the defparam");
  }

  private applyDefparams(module: string): void {
    const { overrides } = this.instances;
    for (const { instance, path, value } of this.defparams) {
      // A path that starts outside the module is kept on its first instance, for linking to judge.
      const at = this.instanceNames.positionOf(instance);
      const key = at === undefined ? `${module}.${path}` : path;
      overrides.set(at ?? 0, new Map(overrides.get(at ?? 0)).set(key, value));
    }
  }

  private parseRange(): Range | undefined {
    while (this.scanner.acceptKeyword(QUALIFIERS));
    return this.parameters.range();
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
    if (!ANY_KEYWORD.has(keyword)) this.parseInstances(first);
    else if (keyword === "endmodule") return false;
    else if (NET_TYPES.has(keyword) || DIRECTIONS.has(keyword)) this.parseDeclaration(keyword);
    else if (keyword === "assign") this.parseAssign();
    else if (GATE_KEYWORDS.has(keyword)) parseGates(keyword, scanner, this.bits, this.parameters, this.gates);
    else if (keyword === "specify") scanner.skipSpecify();
    else if (keyword === "defparam") this.parseDefparam();
    else if (PARAMETERS.has(keyword)) {
      this.parameters.declare(keyword);
      scanner.expect(SEMICOLON, "after the parameter");
    } else if (MODULE.has(keyword)) scanner.fail("the module before this one has no endmodule");
    else if (BEHAVIOURAL.has(keyword)) scanner.fail(`"${keyword}" is not a library cell. ${SYNTHESISE_FIRST}`);
    else scanner.fail(`"${keyword}" cannot be mapped onto cells. Use a library cell, or synthesise the design first.`);
    return true;
  }

  private parseDeclaration(keyword: string): void {
    const { scanner } = this;
    const range = this.parseRange();
    if (scanner.peek() === HASH) scanner.skipStrengthAndDelay();
    const supply = keyword === "supply0" ? BIT_ZERO : keyword === "supply1" ? BIT_ONE : undefined;
    do {
      const wire = this.declare(keyword, scanner.name("a name"), range);
      if (scanner.peek() === OPEN_BRACKET) scanner.fail(`this declares an array. ${SYNTHESISE_FIRST}`);
      if (supply === undefined && !scanner.accept(EQUALS)) continue;
      const { targets } = this;
      targets.length = 0;
      this.wires.pushWhole(wire, targets);
      if (supply === undefined) this.parseSource();
      else for (const target of targets.toArray()) this.assign(target, supply);
    } while (scanner.accept(COMMA));
    scanner.expect(SEMICOLON, "after the declaration");
  }

  private parseAssign(): void {
    this.scanner.skipStrengthAndDelay();
    do {
      this.targets.length = 0;
      this.bits.parse(this.targets);
      this.scanner.expect(EQUALS, "in the assign");
      this.parseSource();
    } while (this.scanner.accept(COMMA));
    this.scanner.expect(SEMICOLON, "after the assign");
  }

  private parseSource(): void {
    const { targets, given } = this;
    given.length = 0;
    const isConstant = this.bits.parse(given);
    if (!isConstant && given.length !== targets.length) {
      this.scanner.fail(`this assign has ${targets.length} bits on the left and ${given.length} on the right`);
    }
    const sources = isConstant ? fitConstant(given.toArray(), targets.length) : given.items;
    for (let at = 0; at < targets.length; at++) this.assign(targets.items[at], sources[at]);
  }

  private assign(target: number, source: number): void {
    if (target < FIRST_WIRE_BIT) this.scanner.fail("a constant cannot be assigned to");
    this.scanner.spend(2);
    this.assignments.push(target);
    this.assignments.push(source);
    this.assignments.push(this.scanner.moduleLine);
  }

  private parseInstances(type: number): void {
    const { scanner, instanceNames } = this;
    const overrides = this.parameters.parseOverrides();
    do {
      const name = scanner.name("an instance's name");
      const line = scanner.moduleLine;
      if (instanceNames.positionOf(name) !== undefined) {
        scanner.fail(`there is already an instance named ${scanner.table.names[name]}`);
      }
      const range = this.parameters.range();
      if (range) {
        scanner.countArray(rangeWidth(range));
        this.instanceRange.set(instanceNames.length, range);
      }
      instanceNames.push(name);
      scanner.expect(OPEN_PAREN, "after the instance's name");
      if (!scanner.accept(CLOSE_PAREN)) this.parseConnections();
      this.instances.endInstance(type, line, overrides);
    } while (scanner.accept(COMMA));
    scanner.expect(SEMICOLON, "after the instance");
  }

  private parseConnections(): void {
    const { scanner, instances } = this;
    const named = scanner.peek() === DOT;
    do {
      if (named) scanner.expect(DOT, "before the port's name");
      const port = named ? scanner.name("a port's name") : BY_POSITION;
      if (named) scanner.expect(OPEN_PAREN, "after the port's name");
      const open = scanner.peek() === CLOSE_PAREN || scanner.peek() === COMMA;
      const isConstant = !open && this.bits.parse(instances.bits);
      if (named) scanner.expect(CLOSE_PAREN, "after the connection");
      instances.endConnection(port, isConstant);
    } while (scanner.accept(COMMA));
    if (!scanner.accept(CLOSE_PAREN)) scanner.unexpected('"," or ")" after the connection');
  }
}

/** Reads a module again with other values for its parameters. */
function reparser(text: PlainVerilog, start: Place): (overrides: Overrides) => VerilogModule {
  let scanner: VerilogScanner | undefined;
  return (overrides) => {
    // One scanner serves every version, so that together they stay within the limits of one file.
    scanner ??= new VerilogScanner(text);
    scanner.place = start;
    return new ModuleParser(scanner, undefined, undefined, overrides).parse();
  };
}

/** The modules of a file. `macros` holds those that earlier files defined, and gets this one's. */
export function parseVerilog(path: string, macros: Map<string, Macro>, poll: () => void): VerilogModule[] {
  const text = preprocess(path, macros);
  const scanner = new VerilogScanner(text);
  const modules = new Map<string, VerilogModule>();
  const [wireNames, instanceNames] = [new NameList(), new NameList()];
  while (scanner.peek() !== END || (modules.size === 0 && !text.hadDirectives)) {
    if (scanner.accept(SEMICOLON)) continue;
    const behavioural = scanner.acceptKeyword(BEHAVIOURAL);
    if (behavioural) scanner.fail(`"${behavioural}" is not part of a netlist. ${SYNTHESISE_FIRST}`);
    if (!scanner.acceptKeyword(MODULE)) scanner.unexpected('"module"');
    const module = new ModuleParser(scanner, wireNames, instanceNames).parse(poll);
    const earlier = modules.get(module.name);
    // Two files may include the same one.
    if (earlier && (earlier.file !== module.file || earlier.line !== module.line || module.file === path)) {
      const place = earlier.file === module.file ? `line ${earlier.line}` : `${earlier.file}:${earlier.line}`;
      throw new InputError(`module ${module.name} is already defined at ${place}`, module);
    }
    modules.set(module.name, module);
  }
  return [...modules.values()];
}
