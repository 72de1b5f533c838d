// c17 in the cells of sw45ox.
// Written by `npm run designs`: do not edit.

module c17_ox (N1, N2, N3, N6, N7, N22, N23);
  input N1;
  input N2;
  input N3;
  input N6;
  input N7;
  output N22;
  output N23;
  wire n_g10;
  wire n_g11;
  wire n_g16;
  wire n_g19;
  OX_NAND2_X1_THICK g10 (.A(N1), .B(N3), .Y(n_g10));
  OX_NAND2_X1_THICK g11 (.A(N3), .B(N6), .Y(n_g11));
  OX_NAND2_X1_THICK g16 (.A(N2), .B(n_g11), .Y(n_g16));
  OX_NAND2_X1_THICK g19 (.A(n_g11), .B(N7), .Y(n_g19));
  OX_NAND2_X1_THICK g22 (.A(n_g10), .B(n_g16), .Y(N22));
  OX_NAND2_X1_THICK g23 (.A(n_g16), .B(n_g19), .Y(N23));
endmodule
