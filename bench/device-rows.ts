import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { figure, inScratchFolder, printed, type Run, runScript, SHARED, SLACKWATER } from "./measure.ts";
import { printLine, printVerdict, type Rows } from "./verdict.ts";

const DATA = join(SHARED, "data");
const NETLIST = join(DATA, "netlists/c1908_nangate45.v");
const CELLS_IN_C1908 = 381;
const VECTORS = 3000;
const COPIES = [27, 270];
const VECTORS_WHEN_SCALING = 40;
const MOST_ERROR = 0.005;

/** Tcl that reads Nangate45 with its transistors, and defines `timed` and `vectors`. */
const PREAMBLE = `read_liberty {${DATA}/nangate45/nangate45_typ.lib.gz}
read_spice {${DATA}/nangate45/NangateOpenCellLibrary.cdl}
foreach type {NMOS PMOS} { read_spice [file join {${DATA}} freepdk45 \${type}_VTL.inc] }
read_verilog {${NETLIST}}
proc timed {name script} {
  set began [clock microseconds]
  uplevel 1 $script
  puts "bench $name [expr {([clock microseconds] - $began) / 1e6}]"
}
proc vectors {count} {
  expr {srand(1)}
  for {set at 0} {$at < $count} {incr at} {
    set vector {}
    foreach port [all_inputs] { lappend vector [get_full_name $port] [expr {int(2 * rand())}] }
    lappend all $vector
  }
  return $all
}
proc leak {vector args} { report_leakage -model device -loading -vector $vector -top 0 {*}$args }
`;
const CHARACTERIZE = "timed characterize { characterize_leakage -voltage 1.1 -temperature 25 }";

/** Each script gets a process of its own. They share a cache that starts empty. */
function inScratch(work: (runCached: (script: string) => Run, folder: string) => void): void {
  inScratchFolder((folder) =>
    work((script) => runScript(["env", `SLACKWATER_CACHE=${folder}`, ...SLACKWATER], PREAMBLE + script), folder),
  );
}

/** A module with many copies of c1908 on the same inputs. */
function copiesOfC1908(count: number): string {
  const inputs = [...readFileSync(NETLIST, "utf8").matchAll(/^\s*input (\w+);/gm)].map(([, name]) => name);
  const connections = inputs.map((name) => `.${name}(${name})`).join(", ");
  const instances = Array.from({ length: count }, (_, at) => `c1908 u${at} (${connections});\n`);
  return `module copies (${inputs});\ninput ${inputs};\n${instances.join("")}endmodule\n`;
}

export const DEVICE_ROWS: Rows = {
  device() {
    inScratch((runCached) => {
      const cold = runCached(`link_design c1908; ${CHARACTERIZE}`);
      const warm = runCached(`link_design c1908; ${CHARACTERIZE}
        set all [vectors ${VECTORS}]
        timed first { leak [lindex $all 0] }
        timed commands { foreach vector $all { leak $vector } }
        timed random { report_leakage -model device -loading -random ${VECTORS} }
        leak [lindex $all 0] -verify -format json`);
      const error = figure(warm.output, /"error": (\S+),/);
      if (Math.abs(error) > MOST_ERROR) throw new Error(`our total differs from ngspice's by ${error * 100}%`);
      const ngspice = figure(warm.output, /"seconds": (\S+)/);
      const [command, random] = ["commands", "random"].map((name) => printed(warm, name) / VECTORS);
      printLine("ms a vector", ["ngspice", "first call", "-vector", "-random"]);
      printLine(
        "",
        [ngspice, printed(warm, "first"), command, random].map((seconds) => (seconds * 1e3).toFixed(3)),
      );
      printVerdict("one report_leakage -vector, times as fast as ngspice", ngspice / command, "at least", 10_000);
      printVerdict("seconds to characterise", printed(cold, "characterize"), "at most", 30);
      printVerdict("seconds to characterise from the cache", printed(warm, "characterize"), "at most", 1);
    });
  },
  device_scaling() {
    inScratch((runCached, folder) => {
      printLine("cells", ["first (ms)", "later (ms)", "swap (ms)"]);
      const [small, large] = COPIES.map((count) => {
        writeFileSync(join(folder, "copies.v"), copiesOfC1908(count));
        const one = runCached(`read_verilog {${folder}/copies.v}; link_design copies; ${CHARACTERIZE}
          set all [vectors ${VECTORS_WHEN_SCALING}]
          timed first { leak [lindex $all 0] }
          timed later { foreach vector $all { leak $vector } }
          set gates [get_cells -filter {ref_name == NAND2_X1} u0/*]
          timed swaps { foreach vector $all { replace_cell [lindex $gates [incr swapped]] NAND2_X2; leak $vector } }`);
        const seconds = [
          printed(one, "first"),
          ...["later", "swaps"].map((name) => printed(one, name) / VECTORS_WHEN_SCALING),
        ];
        printLine(
          String(count * CELLS_IN_C1908),
          seconds.map((value) => (value * 1e3).toFixed(1)),
        );
        return seconds;
      });
      printVerdict("ten times the cells, first vector's time", large[0] / small[0], "at most", 11);
      printVerdict("ten times the cells, later vectors' time", large[1] / small[1], "at most", 11);
    });
  },
};
