/** The largest inputs that are read. Each is far above real use, and docs/formats.md lists them. */
export const LIMITS = {
  /** Bytes of a file that is read whole, once inflated. */
  fileSize: 2 ** 31 - 1,
  /** A gzipped file may inflate to this many bytes, or to `inflation` times its size if that is more. */
  freeInflation: 2 ** 28,
  inflation: 100,
  /** Bytes of a file that is held as one string. */
  textSize: 2 ** 27,
  /** Bytes of a netlist with macros, conditions or includes, once they are obeyed. */
  preprocessedSize: 500 * 2 ** 20,
  /** Bytes of one line of any file but Liberty, Verilog, SPEF and Tcl. */
  lineSize: 2 ** 26,
  /** Bytes of one statement of a `.bench` or equation file, and words of one of a VCD or SAIF file. */
  statementSize: 2 ** 21,
  /** Liberty groups, included files and Verilog macros, within each other. */
  nesting: 64,
  includedFiles: 10_000,
  /** Parentheses and concatenations. */
  expressionNesting: 100,
  functionTokens: 20_000,
  /** Bytes and operations of a dataflow graph. */
  dataflowSize: 2 ** 20,
  dataflowOperations: 2000,
  cellPins: 2 ** 16,
  cellArcs: 2 ** 18,
  busWidth: 2 ** 20,
  moduleBits: 2 ** 28,
  /** Bits that a Verilog file connects, or bytes that its macros make, beyond one for each of its own bytes. */
  expansion: 2 ** 25,
  /** Instances that the arrays of one Verilog file stand for. */
  arrayInstances: 2 ** 20,
  /** Modules made by giving parameters other values. */
  parameterSets: 10_000,
  /** SPICE elements in one cell, with its subcircuits flattened. */
  cellElements: 2 ** 18,
  hierarchyDepth: 500,
  /** Of the flattened design. */
  pinsOrNets: 200_000_000,
  moduleInstances: 4_000_000,
  portBits: 2 ** 22,
} as const;
