import { scratchFolder } from "../support/scratch.ts";
import { BUNDLED_LIBRARIES } from "../support/shell.ts";

const SUBMODULES = `
module half (a, y);
  input a; output y; wire m;
  INV_X1_SVT i1 (.A(a), .Y(m));
  INV_X2_SVT i2 (.A(m), .Y(y));
endmodule
module pair (d, q);
  input [1:0] d; output [1:0] q; wire t;
  half h (.a(d[0]), .y(t));
  NAND2_X1_SVT n (.A(t), .B(d[1]), .Y(q[0]));
  NOR2_X1_SVT m (.A(t), .B(d[1]), .Y(q[1]));
endmodule`;

/** Three levels, shared modules, buses and a constant. Gate `c` holds `k` at 1. */
export const SEQUENTIAL = `${SUBMODULES}
module top (clk, a, b, y, z);
  input clk, a, b; output y; output [1:0] z;
  wire n1, n2, n3, q, ck, k;
  half h1 (.a(a), .y(n1));
  half h2 (.a(q), .y(n2));
  pair p (.d({n2, n3}), .q(z));
  BUF_X1_SVT cb (.A(clk), .Y(ck));
  NAND2_X1_SVT g (.A(n1), .B(b), .Y(n3));
  DFF_X1_SVT r (.D(n3), .CK(ck), .Q(q));
  NAND2_X1_SVT c (.A(n1), .B(1'b0), .Y(k));
  NAND2_X1_SVT o (.A(n2), .B(k), .Y(y));
endmodule`;

/** Small enough for leakage to be averaged over every state. It has assigns, a feed-through and a tied port. */
export const COMBINATIONAL = `${SUBMODULES}
module through (a, y); input a; output y; assign y = a; endmodule
module top (clk, a, b, y, z);
  input clk, a, b; output y; output [1:0] z;
  wire n1, n2, n3, n4; wire [1:0] w;
  half h1 (a, n1);
  through f (.a(n1), .y(n2));
  pair p1 (.d({n2, b}), .q(w));
  pair p2 (.d({1'b1, w[1]}), .q(z));
  assign n3 = w[0];
  XOR2_X1_SVT g (.A(n3), .B(n1), .Y(n4));
  assign y = n4;
endmodule`;

/** Tcl, for either timer, that loads and constrains one of the designs above. */
export function loadFile(path: string) {
  return `read_verilog ${path}; link_design top
    create_clock -name clk -period 200 [get_ports clk]; set_propagated_clock clk
    set_input_delay 10 -clock clk [get_ports {a b}]; set_output_delay 5 -clock clk [all_outputs]
    set_input_transition 20 [all_inputs]; set_load 2 [all_outputs]`;
}

export function load(verilog: string) {
  return `${BUNDLED_LIBRARIES}; ${loadFile(`${scratchFolder({ "top.v": verilog })}/top.v`)}`;
}
