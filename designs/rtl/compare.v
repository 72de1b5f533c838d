// Registers the larger of two numbers, and whether they are equal. This is RTL: see examples/from-rtl.tcl.
module compare #(parameter WIDTH = 8) (
  input clk,
  input [WIDTH-1:0] a, b,
  output reg [WIDTH-1:0] larger,
  output reg equal
);
  always @(posedge clk) begin
    larger <= a > b ? a : b;
    equal <= a == b;
  end
endmodule
