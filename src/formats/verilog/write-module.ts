import * as verilog from "./module.ts";

const { BY_POSITION, FIRST_WIRE_BIT, nameOfBit, nameOfWire, subscriptOfBit, wireOfBit, wireWidth } = verilog;

const RESERVED = new Set(
  `always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config deassign default defparam design
  disable edge else end endcase endconfig endfunction endgenerate endmodule endprimitive endspecify endtable endtask
  event for force forever fork function generate genvar highz0 highz1 if ifnone incdir include initial inout input
  instance integer join large liblist library localparam logic macromodule medium module nand negedge nmos nor
  noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1 pulldown pullup
  pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1
  scalared showcancelled signed small specify specparam strong0 strong1 supply0 supply1 table task time tran tranif0
  tranif1 tri tri0 tri1 triand trior trireg unsigned use uwire vectored wait wand weak0 weak1 while wire wor xnor xor
  always_ff always_comb always_latch typedef enum import package interface`.split(/\s+/),
);

/** What an instance is written as. */
export interface InstanceType {
  readonly name: string;
  /** The ports that its connections were made against, in order, and the width of each. */
  readonly ports: ReadonlyMap<string, { readonly length: number }>;
  readonly keepsPositions?: boolean;
  /** Ports whose bits are not the ones in the source. */
  readonly rewired?: ReadonlyMap<string, readonly number[]>;
}

/** How what is written differs from the source, beyond its instances' types and connections. */
export interface ModuleChanges {
  /** Bits written as wires of their own, by name: added ones, and those that a port has left. */
  readonly wires: ReadonlyMap<number, string>;
  /** The one of them that is an added input port. */
  readonly inputBit: number | undefined;
  readonly deletedBits: ReadonlySet<number>;
  readonly instances: readonly { readonly name: string; readonly type: InstanceType }[];
  /** Port bits that are now on another wire. */
  readonly portJoins: readonly { readonly port: number; readonly bit: number; readonly isInput: boolean }[];
}

function identifier(name: string): string {
  return /^[A-Za-z_][\w$]*$/.test(name) && !RESERVED.has(name) ? name : `\\${name} `;
}

function bitText(module: verilog.VerilogModule, bit: number): string {
  if (bit < FIRST_WIRE_BIT) return nameOfBit(module, bit);
  const wire = wireOfBit(module, bit);
  return identifier(nameOfWire(module, wire)) + subscriptOfBit(module, bit, wire);
}

function bitsText(module: verilog.VerilogModule, bits: readonly number[], { wires }: ModuleChanges): string {
  if (bits.every((bit) => bit === verilog.BIT_UNKNOWN)) return "";
  const one = (bit: number): string => (wires.has(bit) ? identifier(wires.get(bit) as string) : bitText(module, bit));
  if (bits.length === 1) return one(bits[0]);
  const wire = wireOfBit(module, bits[0]);
  const whole =
    bits.length === wireWidth(module, wire) &&
    bits.every((bit, at) => bit === module.wireFirstBit[wire] + at && !wires.has(bit));
  return whole ? identifier(nameOfWire(module, wire)) : `{${bits.map(one).join(", ")}}`;
}

function declaration(module: verilog.VerilogModule, keyword: string, wire: number): string {
  const range = module.wireRange.get(wire);
  return `  ${keyword} ${range ? `[${range.left}:${range.right}] ` : ""}${identifier(nameOfWire(module, wire))};\n`;
}

/** The bits on each port that the source connects, in its order. */
function sourceConnections(module: verilog.VerilogModule, instance: number, type: InstanceType): [string, number[]][] {
  const { names, connectionPort, connectionFirstBit } = module;
  const first = module.instanceFirstConnection[instance];
  const connections: [string, number[]][] = [];
  for (let at = first; at < module.instanceFirstConnection[instance + 1]; at++) {
    const port = connectionPort[at] === BY_POSITION ? [...type.ports.keys()][at - first] : names[connectionPort[at]];
    const given = [...module.connectionBits.subarray(connectionFirstBit[at], connectionFirstBit[at + 1])];
    const width = type.ports.get(port)?.length ?? 1;
    connections.push([port, module.constantConnections.has(at) ? verilog.fitConstant(given, width) : given]);
  }
  return connections;
}

/** `instance` is its index in the source, if it has one. */
function instanceText(
  module: verilog.VerilogModule,
  changes: ModuleChanges,
  name: string,
  type: InstanceType,
  instance?: number,
): string {
  const given = instance === undefined ? [] : sourceConnections(module, instance, type);
  const byPosition =
    type.keepsPositions &&
    given.length > 0 &&
    module.connectionPort[module.instanceFirstConnection[instance as number]] === BY_POSITION;
  const connections = [...new Map([...given, ...(type.rewired ?? [])])].map(([port, bits]) => {
    const text = bitsText(module, bits, changes);
    return byPosition ? text : `.${identifier(port)}(${text})`;
  });
  return `  ${identifier(type.name)} ${identifier(name)} (${connections.join(", ")});\n`;
}

/** A module in the plainest Verilog, which every reader takes: one name a declaration and one bit an assign. */
export function* writeModule(
  module: verilog.VerilogModule,
  name: string,
  /** By instance of the source; missing for one that is deleted. */
  typeOf: readonly (InstanceType | undefined)[],
  changes: ModuleChanges,
): Generator<string> {
  const portNames = module.ports.map(({ wire }) => identifier(nameOfWire(module, wire)));
  if (changes.inputBit !== undefined) portNames.push(bitsText(module, [changes.inputBit], changes));
  yield `module ${identifier(name)} (${portNames.join(", ")});\n`;
  for (const { direction, wire } of module.ports) yield declaration(module, direction, wire);
  const portWires = new Set(module.ports.map(({ wire }) => wire));
  for (let wire = 0; wire < module.wireName.length; wire++) {
    let kept = module.wireFirstBit[wire];
    while (kept < module.wireFirstBit[wire + 1] && changes.deletedBits.has(kept)) kept++;
    if (!portWires.has(wire) && kept < module.wireFirstBit[wire + 1]) yield declaration(module, "wire", wire);
  }
  for (const [bit, wire] of changes.wires)
    yield `  ${bit === changes.inputBit ? "input" : "wire"} ${identifier(wire)};\n`;
  for (const [instance, type] of typeOf.entries())
    if (type) yield instanceText(module, changes, module.names[module.instanceName[instance]], type, instance);
  for (const added of changes.instances) yield instanceText(module, changes, added.name, added.type);
  const { assignments } = module;
  const text = (bit: number): string => bitsText(module, [bit], changes);
  for (let at = 0; at < assignments.length; at += 3) {
    if (assignments[at + 1] === verilog.BIT_UNKNOWN) continue;
    yield `  assign ${text(assignments[at])} = ${text(assignments[at + 1])};\n`;
  }
  for (const { port, bit, isInput } of changes.portJoins) {
    const sides = [bitText(module, port), text(bit)];
    yield `  assign ${(isInput ? sides.reverse() : sides).join(" = ")};\n`;
  }
  yield "endmodule\n\n";
}
