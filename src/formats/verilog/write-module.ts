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
  always_ff always_comb always_latch`.split(/\s+/),
);

/** What an instance is written as. */
export interface InstanceType {
  readonly name: string;
  /** The ports that its connections were made against, in order, and the width of each. */
  readonly ports: ReadonlyMap<string, { readonly length: number }>;
  readonly keepsPositions?: boolean;
}

function identifier(name: string): string {
  return /^[A-Za-z_][\w$]*$/.test(name) && !RESERVED.has(name) ? name : `\\${name} `;
}

function bitText(module: verilog.VerilogModule, bit: number): string {
  if (bit < FIRST_WIRE_BIT) return nameOfBit(module, bit);
  const wire = wireOfBit(module, bit);
  return identifier(nameOfWire(module, wire)) + subscriptOfBit(module, bit, wire);
}

function bitsText(module: verilog.VerilogModule, bits: readonly number[]): string {
  if (bits.length <= 1) return bits.map((bit) => bitText(module, bit)).join("");
  const wire = wireOfBit(module, bits[0]);
  const whole =
    bits.length === wireWidth(module, wire) && bits.every((bit, at) => bit === module.wireFirstBit[wire] + at);
  return whole ? identifier(nameOfWire(module, wire)) : `{${bits.map((bit) => bitText(module, bit)).join(", ")}}`;
}

function declaration(module: verilog.VerilogModule, keyword: string, wire: number): string {
  const range = module.wireRange.get(wire);
  return `  ${keyword} ${range ? `[${range.left}:${range.right}] ` : ""}${identifier(nameOfWire(module, wire))};\n`;
}

function instanceText(module: verilog.VerilogModule, instance: number, type: InstanceType): string {
  const { names, connectionPort, connectionFirstBit } = module;
  const first = module.instanceFirstConnection[instance];
  const connections: string[] = [];
  for (let at = first; at < module.instanceFirstConnection[instance + 1]; at++) {
    const port = connectionPort[at] === BY_POSITION ? [...type.ports.keys()][at - first] : names[connectionPort[at]];
    const given = [...module.connectionBits.subarray(connectionFirstBit[at], connectionFirstBit[at + 1])];
    const bits = module.constantConnections.has(at)
      ? verilog.fitConstant(given, type.ports.get(port)?.length ?? 1)
      : given;
    const text = bits.every((bit) => bit === verilog.BIT_UNKNOWN) ? "" : bitsText(module, bits);
    connections.push(
      type.keepsPositions && connectionPort[at] === BY_POSITION ? text : `.${identifier(port)}(${text})`,
    );
  }
  return `  ${identifier(type.name)} ${identifier(names[module.instanceName[instance]])} (${connections.join(", ")});\n`;
}

/** A module in the plainest Verilog, which every reader takes: one name a declaration and one bit an assign. */
export function* writeModule(
  module: verilog.VerilogModule,
  name: string,
  typeOf: readonly InstanceType[],
): Generator<string> {
  const portNames = module.ports.map(({ wire }) => identifier(nameOfWire(module, wire)));
  yield `module ${identifier(name)} (${portNames.join(", ")});\n`;
  for (const { direction, wire } of module.ports) yield declaration(module, direction, wire);
  const portWires = new Set(module.ports.map(({ wire }) => wire));
  for (let wire = 0; wire < module.wireName.length; wire++)
    if (!portWires.has(wire)) yield declaration(module, "wire", wire);
  for (let instance = 0; instance < typeOf.length; instance++) yield instanceText(module, instance, typeOf[instance]);
  const { assignments } = module;
  for (let at = 0; at < assignments.length; at += 3) {
    if (assignments[at + 1] === verilog.BIT_UNKNOWN) continue;
    yield `  assign ${bitText(module, assignments[at])} = ${bitText(module, assignments[at + 1])};\n`;
  }
  yield "endmodule\n\n";
}
