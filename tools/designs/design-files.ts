import { accumulator } from "./accumulator.ts";
import { alu8 } from "./alu8.ts";
import { c17 } from "./c17.ts";
import type { ModuleBuilder } from "./module-builder.ts";
import { multiplier } from "./multiplier.ts";
import { inOxideCells } from "./oxide-mapping.ts";

interface Design {
  readonly summary: string;
  /** The top module comes last. */
  readonly modules: () => ModuleBuilder[];
  /** In picoseconds: a round figure a little above the least that the design meets with every cell at its fastest. */
  readonly period: number;
  readonly hasClockPort: boolean;
}

const DESIGNS: Readonly<Record<string, Design>> = {
  multiplier: {
    summary: "Registered 16-bit unsigned Wallace multiplier: p is a * b, two clock edges later.",
    modules: multiplier,
    period: 430,
    hasClockPort: true,
  },
  alu8: {
    summary: "8-bit ALU. For op 0 to 7, y is a + b, a - b, a & b, a | b, a ^ b, a << b[2:0], a >> b[2:0], a < b.",
    modules: alu8,
    period: 230,
    hasClockPort: false,
  },
  accumulator: {
    summary: "8-bit accumulator in two slices. On each clock edge, total is cleared, or grows by addend if enabled.",
    modules: accumulator,
    period: 220,
    hasClockPort: true,
  },
  c17: { summary: "ISCAS'85 c17.", modules: c17, period: 55, hasClockPort: false },
  alu8_ox: {
    summary: "alu8 in the cells of sw45ox.",
    modules: () => alu8().map(inOxideCells),
    period: 330,
    hasClockPort: false,
  },
  c17_ox: {
    summary: "c17 in the cells of sw45ox.",
    modules: () => c17().map(inOxideCells),
    period: 58,
    hasClockPort: false,
  },
};

const GENERATED = "Written by `npm run designs`: do not edit.";

function constraints({ period, hasClockPort }: Design): string {
  const inputs = hasClockPort ? "[all_inputs -no_clocks]" : "[all_inputs]";
  return [
    `# Times are in ps and loads in fF. ${GENERATED}`,
    `create_clock -name clk -period ${period}${hasClockPort ? " [get_ports clk]" : ""}`,
    `set_input_delay -clock clk 10 ${inputs}`,
    "set_output_delay -clock clk 10 [all_outputs]",
    `set_input_transition 15 ${inputs}`,
    "set_load 2 [all_outputs]",
    "",
  ].join("\n");
}

function netlist({ summary, modules }: Design): string {
  return [`// ${summary}\n// ${GENERATED}\n`, ...modules().map((module) => module.verilog())].join("\n");
}

/** The text of every file in designs/, by name. */
export function designFiles(): Map<string, string> {
  return new Map(
    Object.entries(DESIGNS).flatMap(([name, design]) => [
      [`${name}.v`, netlist(design)],
      [`${name}.sdc`, constraints(design)],
    ]),
  );
}
