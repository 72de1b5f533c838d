import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { OPENSTA } from "./measure.ts";

/** A folder with `out.v` and `out.sdc`, as written after a synthesis that reported this. */
export interface Written {
  readonly folder: string;
  readonly report: { readonly design: string; readonly latency: number; readonly interval: number | null };
}

const SAMPLES = 60;
/** The test bench's clock period. */
const TICKS = 10;

const output = (program: string, args: readonly string[], cwd: string): string =>
  execFileSync(program, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });

/** Verilog for every cell, which Yosys makes from the Liberty functions. */
export function cellModels(libraries: readonly string[], folder: string): string {
  const reads = libraries.map((path) => `read_liberty -ignore_miss_func ${path}`);
  output("yosys", ["-q", "-p", [...reads, "write_verilog -noattr cells.v"].join("; ")], folder);
  return readFileSync(join(folder, "cells.v"), "utf8");
}

/** Makes each unit as slow as its multicycle path allows, so that one whose operands come late gives a wrong value. */
function slowed(netlist: string, sdc: string): string {
  const delays = new Map<string, number>();
  for (const [, cycles, pins] of sdc.matchAll(/^set_multicycle_path (\d+) -setup.*get_pins \{?([^}\]]*)/gm)) {
    for (const [instance, pin] of pins.split(" ").map((name) => name.split("/"))) {
      const [, net] = new RegExp(` ${instance} \\(.*\\.${pin}\\((\\w+)\\)`).exec(netlist) as string[];
      delays.set(net, Number(cycles) * TICKS - 1);
    }
  }
  const wires = [...delays].map(([net, ticks]) => `  wire late_${net}; assign #${ticks} late_${net} = ${net};\n`);
  const late = (line: string): string =>
    line.replace(/(?<=\()\w+(?=\))/g, (net) => (delays.has(net) ? `late_${net}` : net));
  return netlist.replace(/^ {2}\S+ r\d+_.*$/gm, late).replace(/^(?= {2}\S+ \S+ \()/m, wires.join(""));
}

/**
 * The graph's own text is the reference, as Verilog's arithmetic. Inputs are unknown except at a start, and samples
 * come back to back, after gaps, and out of turn. `done` must be high exactly when a result is due.
 */
function testBench(graph: string, { design, latency, interval }: Written["report"]): string {
  const text = graph.replace(/#.*/g, "");
  const bus = `[${Number(/width (\d+)/.exec(text)?.[1]) - 1}:0]`;
  const inputs = [...text.matchAll(/^input (.*)/gm)].flatMap(([, names]) => names.trim().split(/\s*,\s*/));
  const values = [...text.matchAll(/^(output )?(\w+) = (.*)/gm)];
  const outputs = values.filter(([, isOutput]) => isOutput).map(([, , name]) => name);
  const each = (names: readonly string[], line: (name: string) => string): string => names.map(line).join("\n");
  const asVerilog = (expression: string): string =>
    expression.replace(/\w+/g, (word) => (/^\d/.test(word) ? `128'd${BigInt(word)}` : `v_${word}`));
  const spacing = interval ?? latency + 1;
  const cycles = SAMPLES * spacing + latency;
  return `module bench;
    reg clk = 0, rst = 1, start = 0; wire done;
    integer cycle, last = -1, next = 2, right = 0, wrong = 0, at;
    reg due [0:${cycles + latency}];
    ${each(inputs, (name) => `reg ${bus} v_${name};`)}
    ${each(
      values.map(([, , name]) => name),
      (name) => `wire ${bus} v_${name};`,
    )}
    ${values.map(([, , name, expression]) => `assign v_${name} = ${asVerilog(expression)};`).join("\n")}
    ${each(outputs, (name) => `wire ${bus} o_${name}; reg ${bus} e_${name} [0:${cycles + latency}];`)}
    \\${design} dut (.clk(clk), .rst(rst), .start(start), .done(done)
      ${each(inputs, (name) => `, .\\${name} (v_${name})`)} ${each(outputs, (name) => `, .\\${name} (o_${name})`)});
    initial begin
      for (at = 0; at <= ${cycles + latency}; at = at + 1) due[at] = 0;
      for (cycle = 0; cycle < ${cycles}; cycle = cycle + 1) begin
        rst = cycle == 0; start = cycle == next;
        ${each(inputs, (name) => `v_${name} = start ? {$random, $random} : 'bx;`)}
        #${TICKS / 2 - 1};
        if (start) begin
          if (${interval === null ? "1" : `(cycle - last) % ${interval}`})
            for (at = cycle; at <= cycle + ${latency}; at = at + 1) due[at] = 0;
          due[cycle + ${latency}] = 1; last = cycle;
          ${each(outputs, (name) => `e_${name}[cycle + ${latency}] = v_${name};`)}
          next = cycle + ({$random} % 4 ? ${spacing} : 1 + {$random} % ${3 * spacing});
        end else if (${interval === null ? 1 : 0} && cycle > 0 && due[cycle - 1]) begin
          due[cycle] = 1;
          ${each(outputs, (name) => `e_${name}[cycle] = e_${name}[cycle - 1];`)}
        end
        #1 clk = 1; #${TICKS / 2} clk = 0;
        if (done !== due[cycle] || done && (0 ${each(outputs, (name) => `|| o_${name} !== e_${name}[cycle]`)}))
          wrong = wrong + 1;
        else if (done) right = right + 1;
      end
      $display("right %0d wrong %0d", right, wrong); $finish;
    end
  endmodule`;
}

/** The cycles in which Icarus Verilog saw right results, and those in which it saw anything wrong. */
export function simulate({ folder, report }: Written, graph: string, models: string): { right: number; wrong: number } {
  const [netlist, sdc] = ["out.v", "out.sdc"].map((name) => readFileSync(join(folder, name), "utf8"));
  writeFileSync(join(folder, "bench.v"), [testBench(graph, report), slowed(netlist, sdc), models].join("\n"));
  output("iverilog", ["-s", "bench", "-o", "bench", "bench.v"], folder);
  const [, right, wrong] = /right (\d+) wrong (\d+)/.exec(output("vvp", ["-n", "bench"], folder)) as string[];
  return { right: Number(right), wrong: Number(wrong) };
}

/** OpenSTA's worst slacks for each, in the library's units. Any complaint, such as an unconstrained end, throws. */
export function peerSlacks(all: readonly Written[], libraries: readonly string[]): { setup: number; hold: number }[] {
  const checks = all.map(({ folder, report }) => {
    // No path ends at a constant.
    const hasConstants = readFileSync(join(folder, "out.v"), "utf8").includes("1'b");
    return `read_verilog {${folder}/out.v}; link_design ${report.design}; read_sdc {${folder}/out.sdc}
      ${hasConstants ? "" : "check_setup"}; puts "slacks [worst_slack -max] [worst_slack -min]"`;
  });
  const [{ folder }] = all;
  writeFileSync(join(folder, "sta.tcl"), [...libraries.map((path) => `read_liberty {${path}}`), ...checks].join("\n"));
  const printed = output(OPENSTA[0], ["sta.tcl"], folder);
  const complaint = /^(Warning|Error)(?!.*\.lib).*/m.exec(printed);
  if (complaint) throw new Error(`OpenSTA: ${complaint[0]}`);
  return [...printed.matchAll(/^slacks (\S+) (\S+)/gm)].map(([, setup, hold]) => ({ setup: +setup, hold: +hold }));
}
