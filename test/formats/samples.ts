import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../support/needs.ts";
import { gate, library } from "../support/tiny-library.ts";

/** A small file that uses much of its format, and how to read it in a shell that has run `SET_UP`. */
export interface Sample {
  readonly text: string;
  /** Reads `$file`. */
  readonly read: string;
  /** Prints what depends on it. */
  readonly use: string;
}

const CONSTRAIN = `create_clock -name clk -period 50
  set_input_delay 0 -clock clk [all_inputs]; set_output_delay 0 -clock clk [all_outputs]`;
const FIGURES = "report_cells -format json; report_power -format json";
const LINKED = `${CONSTRAIN}; ${FIGURES}; write_verilog $dir/written.v`;

const TABLES = `lu_table_template (t) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
  index_1 ("0, 1"); index_2 ("0, 4"); }`;
const DELAYS = 'cell_rise (t) { values ("1, 5", \\\n "2, 6e0"); } cell_fall (scalar) { values ("2"); }';
const HEADER = 'time_unit : "1ns"; capacitive_load_unit (1, ff); leakage_power_unit : 1nW; nom_voltage : 1;';
const FLOP = `cell (FF) { ff (IQ, IQN) { clocked_on : CK; next_state : D; } pin (CK, D) { direction : input; }
  pin (Q) { direction : output; function : IQ; timing () { related_pin : CK; timing_type : rising_edge; ${DELAYS} } } }`;
const NAND = gate("NAND", { leakage: [1, 2, 4, 8] }).replace(/cell_rise.*?\} cell_fall.*?\}/, DELAYS);

/** In `$dir` for `SET_UP`. */
export const BASE_FILES = {
  "base.lib": library("base", TABLES + NAND + FLOP, HEADER),
  "base.v": "module top (input a, b, output y); NAND g (.A(a), .B(b), .Y(n)); NAND h (.A(n), .B(n), .Y(y)); endmodule",
  "more.v": `module more (input a, b, output [1:0] y); AO g (.A(a), .B(b), .Y(n));
    BANK r (.CK(a), .D({n, b}), .Q(y)); GATE c (.CK(a), .E(n)); endmodule`,
};
export const SET_UP = `read_liberty $dir/base.lib; read_verilog $dir/base.v; link_design top; ${CONSTRAIN}`;

const LIBERTY = library(
  "more",
  `/* café */ define (size, cell, float); default_cell_leakage_power : 0.5; ${TABLES}
type (two) { bit_width : 2; bit_from : 1; bit_to : 0; }
cell (AO) { area : 2; cell_leakage_power : 3; pg_pin (VDD) { pg_type : primary_power; }
  leakage_power () { when : "A & !Y"; value : 1.5; related_pg_pin : VDD; }
  pin (A, B) { direction : input; capacitance : 1; rise_capacitance_range (0.5, 1.5); }
  pin (Y) { direction : output; function : "(A B') ^ 1"; three_state : "0";
    internal_power () { related_pin : A; power (scalar) { values ("1"); } }
    timing () { related_pin : "A B"; timing_sense : non_unate; when : A+B; ${DELAYS} } } }
cell (BANK) { ff_bank (S, N, 2) { clocked_on : "CK"; next_state : "D"; } pin (CK) { direction : input; }
  bus (D) { bus_type : two; direction : input; pin (D[1:0]) { capacitance : 2; }
    timing () { related_pin : CK; timing_type : setup_rising; rise_constraint (scalar) { values (1); } } }
  bus (Q) { bus_type : two; direction : output; function : S;
    timing () { related_pin : CK; timing_type : rising_edge; ${DELAYS} } } }
cell (GATE) { statetable ("CK E", "IQ") { table : "L L/H : - : L/H, H - : - : N"; }
  bundle (IN) { members (CK, E); direction : input; } pin (IQ) { direction : internal; internal_node : IQ; }
  pin (G) { direction : output; state_function : "CK * IQ"; } }`,
  HEADER,
);

const VERILOG = `\`timescale 1ns/1ps // café
\`define W 2
\`define PIN(name, net) .name(net)
(* top = "yes" *) module sample (in, \\s[0].x , out);
  input [0:3] in; input \\s[0].x ; output [2*\`W-1:0] out; supply1 high; tri [3:0] w;
  assign #1 {w[3:2], w[0 +: 2]} = {in[2:3], {2{\\s[0].x }}};
\`ifdef NONE
  always @(*) x = 1;
\`else
  row #(.N(\`W)) u (.a(w[3:2]), \`PIN(b, high), .y(out[1:0])), v (w[1:0], 1'h1, m);
\`endif
  xnor (strong0, strong1) #(1, 2) x (out[2], in[0], in[1], k); not (out[3], k, in[0]);
  defparam v.N = 2; specify (in => out) = 1; endspecify
endmodule
module row #(parameter N = 1) (input [N-1:0] a, input b, output [N-1:0] y);
  NAND g [N-1:0] (.A(a), .B(b), .Y(y), .VDD());
endmodule
`.replace("tri [3:0] w;", "tri [3:0] w; wire [1:0] m;");

const SDC = `# café
set period [expr {10 * (2 + 0.5)}]
proc each {names body} { foreach name $names { uplevel 1 [list set port $name]; uplevel 1 $body } }
create_clock -name clk -period $period -waveform {0 10}
each {a b} { set_input_delay -clock clk \\
  -max [string length "x$port"] [get_ports $port] }
if {[regexp {^(\\w+)$} y -> out]} { set_load 1.5 $out } else { error no }
set_output_delay 1 -clock [get_clocks clk] [get_ports -filter {direction == output && name =~ y*} *]
set_false_path -hold -from a -through [get_pins g/Y]; set_multicycle_path 2 -from b
set_clock_uncertainty [dict get {setup 0.25} setup] clk; set_timing_derate -late [format %.2f 1.1]
`;

const SPEF = `*SPEF "IEEE 1481-1999" // café
*DESIGN "top"
*DIVIDER /
*DELIMITER :
*BUS_DELIMITER [ ]
*T_UNIT 1 NS
*C_UNIT 1 FF
*R_UNIT 1 KOHM
*L_UNIT 1 HENRY
*NAME_MAP
*1 n
*2 h
*PORTS
a I
*D_NET *1 3
*CONN
*I g:Y O *D NAND
*I *2:A I *C 1 2
*I *2:B I
*CAP
1 g:Y 0.5
2 *1:1 1:1.5:2
3 *2:A y:1 1e0
*RES
1 g:Y *1:1 10
2 *1:1 *2:A 20
3 *1:1 *2:B 30
*END
`;

const VCD = `$comment café $end
$timescale 1 ns $end
$scope module top $end
$var wire 1 ! a $end
$var wire 1 " b $end
$var reg 2 # v [1:0] $end
$var real 64 % r $end
$scope module g $end $var wire 1 & Y $end $upscope $end
$upscope $end
$enddefinitions $end
#0
$dumpvars 0! x" b1 # 1& $end
#30
1! 1" 0& r1.5 %
#35 $dumpoff $end #37 $dumpon 1! $end
#40
0!
$comment done $end
`;

const SAIF = `(SAIFILE (SAIFVERSION "2.0") (DIRECTION "backward") // café
(DIVIDER / ) (TIMESCALE 100 ps) (DURATION 400)
(INSTANCE top
  (PORT (a (T0 150) (T1 50) (TX 200) (TC 4) (IG 0)))
  (NET (b (T1 300) (TC 16)) (n\\[0\\] (T0 1) (TC 0)))
  (INSTANCE g (PORT (Y (T0 100) (T1 300) (TC 8) (COND (A * B) (RISE) (IOPATH A 3 B 5)))))))
`;

const SPICE = `* café
.param width = 90n ratio={2*(1+0.5)}
.options scale=1
.global vdd
.model n nmos (level=54 vth0=0.4
+ toxe='width/60')
.subckt NAND A B Y VDD VSS w=1u
M1 Y A x VSS n w={w*ratio} l=50n $ top
M2 x B VSS VSS n w=width l=50n
M3 Y A VDD VDD p w=w l=50n
XB Y B / PULL
.ends
.model p pmos level=54
.subckt PULL Y B
M4 Y B VDD VDD p w=1u l=50n
.ends
`;

const MODEL = (() => {
  const whole = JSON.parse(readFileSync(join(root, "liberty/sw45_leakage.json"), "utf8"));
  return `${JSON.stringify({ ...whole, cells: whole.cells.slice(0, 1) }).replaceAll("],", "],\n")}\n`;
})();

const bundledText = (name: string) => `# café\n${readFileSync(join(root, "designs", name), "utf8")}`;

export const SAMPLES: Record<string, Sample> = {
  lib: { text: LIBERTY, read: "read_liberty $file", use: `read_verilog $dir/more.v; link_design more; ${LINKED}` },
  v: { text: VERILOG, read: "read_verilog $file", use: `link_design sample; ${LINKED}` },
  bench: { text: bundledText("counter.bench"), read: "read_bench $file", use: `link_design sample; ${LINKED}` },
  eqn: { text: bundledText("full_adder.eqn"), read: "read_eqn $file", use: `link_design sample; ${LINKED}` },
  dfg: {
    text: "# café\nversion 1\nwidth 3\ninput a, b\nt = -a * (b + 0x2)\noutput y = t - 3 * a\n",
    read: "synthesize_datapath $file -period 100000 -method baseline",
    use: FIGURES,
  },
  sdc: { text: SDC, read: "read_sdc $file", use: FIGURES },
  spef: { text: SPEF, read: "read_spef $file", use: FIGURES },
  vcd: { text: VCD, read: "read_vcd -scope top $file", use: FIGURES },
  saif: { text: SAIF, read: "read_saif -scope top $file", use: FIGURES },
  csv: { text: '# café\n"a","b"\n0,1\n1,1\n', read: "report_leakage -vectors $file -format csv", use: "" },
  sp: { text: SPICE, read: "read_spice $file", use: "" },
  json: { text: MODEL, read: "read_leakage_model $file", use: "" },
};
