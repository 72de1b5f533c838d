import { execFile, execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test, vi } from "vitest";
import { findProgram, root, testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";
import { C17, gate, library, shellWith } from "../support/tiny-library.ts";
import { simulateWholeCircuit } from "../support/whole-circuit.ts";
import { bundledFiles, useScratchCache } from "./circuits.ts";
import { readNangate } from "./nangate.ts";

const HOT = "characterize_leakage -voltage 1.1 -temperature 110";
const VECTOR = "-vector {a 1 b 0 c 1 d 1 e 0}";
const LOADED = `report_leakage -model device -loading ${VECTOR}`;
const NAND = `.subckt NAND A B Y VDD VSS
m1 Y A n VSS nmos_lvt w=400n l=45n
m2 n B VSS VSS nmos_lvt w=400n l=45n
m3 Y A VDD VDD pmos_lvt w=450n l=45n
m4 Y B VDD VDD pmos_lvt w=450n l=45n
.ends
`;
const cards = readFileSync(bundledFiles[0], "utf8");

/** c17 on a library that has no model of its own. */
function ownLibrary(spice = NAND + cards, netlist = C17) {
  const files = { "a.lib": library("a", gate("NAND")), "a.v": netlist, "a.sp": spice };
  return shellWith(files, "link_design; read_spice $dir/a.sp");
}

/** Puts a shell script named ngspice first on the PATH. It can call the real one as `$real`. */
function wrapNgspice(body: string) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "ngspice"), `#!/bin/sh\nreal=${findProgram("ngspice")}; cd ${folder}\n${body}\n`);
  chmodSync(join(folder, "ngspice"), 0o755);
  vi.stubEnv("PATH", `${folder}:${process.env.PATH}`);
  return folder;
}

testWith("ngspice")("our total, -verify and the written deck all agree with an independent deck", () => {
  useScratchCache();
  const shell = ownLibrary();
  const folder = shell.run("set dir");
  const instances = [...C17.matchAll(/\.A\((\w+)\), \.B\((\w+)\), \.Y\((\w+)\)/g)].map(([, A, B, Y]) => ({
    subcircuit: "NAND",
    pins: { A, B, Y },
  }));
  const inputs = { a: 1, b: 0, c: 1, d: 1, e: 0 };
  const conditions = { voltage: 1.1, temperature: 110 };
  const { power } = simulateWholeCircuit({ ...conditions, files: [join(folder, "a.sp")], instances, inputs });

  shell.run(`${HOT}; write_spice ${VECTOR} $dir/state.sp`);
  const report = shell.json(`${LOADED} -verify`);
  expect(report).toMatchObject(conditions);
  expect(report.ngspice.total / power).toBeCloseTo(1, 5);
  expect(report.ngspice.error).toBeCloseTo(report.total / power - 1, 5);
  expect((report.total - report.unloaded) / (power - report.unloaded)).toBeCloseTo(1, 1);
  const { subthreshold, gate, junction } = report.components;
  expect((subthreshold + gate + junction) / report.unloaded).toBeCloseTo(1, 5);
  const printed = execFileSync("ngspice", ["-b", "state.sp"], { cwd: folder, encoding: "utf8", stdio: "pipe" });
  expect(Number(printed.match(/^power = (\S+)/m)?.[1]) / power).toBeCloseTo(1, 5);

  // Liberty's 1 nW a cell is far off, and each is scaled by its own cell's ratio.
  const scaled = shell.json(`report_leakage -loading ${VECTOR} -verify`);
  expect(scaled.ngspice.error).toBeCloseTo(scaled.total / power - 1, 5);
  for (const { name, change } of report.cells) {
    expect(scaled.cells.find((row: { name: string }) => row.name === name).leakage / 1e-9).toBeCloseTo(1 + change, 9);
  }
});

testWith("ngspice")("names from the netlist do not become commands in the deck", () => {
  useScratchCache();
  const odd = C17.replaceAll("n1", "\\`x`;$(y)*#z ").replace("i2", "\\.control ").replaceAll("n2", "gnd");
  const shell = ownLibrary(undefined, odd);
  shell.run(`${HOT}; write_spice ${VECTOR} $dir/state.sp`);
  const deck = readFileSync(join(shell.run("set dir"), "state.sp"), "utf8");
  expect(deck).not.toMatch(/[`$;#{]/);
  expect(deck.match(/\.control/g)).toHaveLength(1);
  expect(Math.abs(shell.json(`${LOADED} -verify`).ngspice.error)).toBeLessThan(1e-3);
});

testWith("ngspice", "shared")("registers, a latch, ties and a two-output cell agree with ngspice, and average", () => {
  useScratchCache();
  const folder = scratchFolder({
    "s.v": `module s (input clk, rn, a, g, output y);
      LOGIC1_X1 t (.Z(one)); FILLCELL_X1 f (); HA_X1 h (.A(a), .B(one), .S(n));
      DFFR_X1 r (.D(n), .RN(rn), .CK(clk), .Q(q), .QN(qn)); DLH_X1 l (.D(q), .G(g), .Q(held));
      NAND3_X1 o (.A1(qn), .A2(1'b1), .A3(held), .ZN(y));
    endmodule`,
  });
  const shell = openShell(`${readNangate()}; read_verilog ${folder}/s.v; link_design s; ${HOT}`);
  const report = "report_leakage -model device -loading";
  for (const vector of ["clk 1 rn 1 a 1 g 0 r/Q 1 l/Q 0", "clk 0 rn 0 a 0 g 1"]) {
    const { ngspice } = shell.json(`${report} -verify -vector {${vector}}`);
    expect(Math.abs(ngspice.error)).toBeLessThan(1e-4);
    expect(Math.abs(ngspice.change_error)).toBeLessThan(0.1);
  }
  expect(shell.error(`${report} -vector {clk 0 rn 0 a 0 g 1 r/Q 1}`)).toContain("r is forced into a state");
  expect(shell.error(`write_spice -vector {clk 0 rn 1 a 0 g 0} ${folder}/x`)).toContain("registers l do not settle");
  // A random reset or enable must act on what is stored before the state is solved.
  expect(shell.json(`${report} -random 2000`).total / shell.json(report).total).toBeCloseTo(1, 1);
});

testWith("ngspice")("a saved model gives the same figures without ngspice or SPICE files", () => {
  useScratchCache();
  const saved = join(scratchFolder(), "model.json.gz");
  const shell = ownLibrary();
  shell.run(`${HOT}; write_leakage_model ${saved}`);
  vi.stubEnv("PATH", scratchFolder());
  const elsewhere = shellWith({ "a.lib": library("a", gate("NAND")), "a.v": C17 }, `read_leakage_model ${saved}; link`);
  expect(elsewhere.json(LOADED)).toEqual(shell.json(LOADED));
  expect(shell.error(HOT)).toContain("ngspice is not on the PATH");

  const nor = shellWith({ "a.lib": library("a", gate("NAND", { function: "!(A | B)" })), "a.v": C17 }, "link");
  expect(nor.error(`read_leakage_model ${saved}; ${LOADED}`)).toContain("NAND does not compute its Liberty function");
});

testWith("ngspice")("characterising the bundled cells gives their shipped model, siblings too", () => {
  const cache = useScratchCache();
  const folder = scratchFolder();
  const shell = openShell(`${bundled("c17")}; write_leakage_model ${folder}/shipped`);
  const again = "characterize_leakage -voltage 1 -temperature 25";
  shell.run(`${again}; write_leakage_model ${folder}/made`);
  expect(shell.printed.stderr).toBe("Note: characterised 3 cells at 1 V and 25 °C\n");
  const [shipped, made] = ["shipped", "made"].map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")).cells);
  for (const [at, { name, states }] of shipped.entries()) {
    expect(made[at].name).toBe(name);
    for (const [state, { power }] of states.entries()) expect(made[at].states[state].power / power).toBeCloseTo(1, 4);
  }

  const [first, second] = readdirSync(cache).map((name) => join(cache, name));
  writeFileSync(first, readFileSync(first, "utf8").replace(/"power":\d/, '"power":9999'));
  writeFileSync(second, "");
  shell.run(`${again}; write_leakage_model ${folder}/mended`);
  expect(shell.printed.stderr).toContain("1 of them from the cache");
  expect(readFileSync(join(folder, "mended"), "utf8")).toBe(readFileSync(join(folder, "made"), "utf8"));
  shell.run(again);
  expect(shell.printed.stderr).toContain("3 of them from the cache");
});

testWith("ngspice")("runs can share a cache, and -threads 1 runs one ngspice at a time", async () => {
  const cache = useScratchCache();
  const folder = wrapNgspice('mkdir busy$PPID || touch overlap; $real "$@"; rmdir busy$PPID');
  const script = `set root $slackwater_root; ${bundled("c17")}; ${HOT}; report_leakage -model device -format json`;
  const program = [join(root, "dist/slackwater.js"), "-no_init", "-threads", "1", "-c", script];
  const [one, other] = await Promise.all([1, 2].map(() => promisify(execFile)(process.execPath, program)));
  expect(JSON.parse(one.stdout)).toEqual(JSON.parse(other.stdout));
  expect(readdirSync(cache)).toHaveLength(3);
  expect(existsSync(join(folder, "overlap"))).toBe(false);
});

testWith("ngspice")("a failure or Ctrl-C part-way leaves the old model, and no ngspice", () => {
  useScratchCache();
  let folder = wrapNgspice('if mkdir 1 || mkdir 2 || mkdir 3; then exec $real "$@"; fi; echo "Error: no luck" >&2');
  const started = () => existsSync(join(folder, "pid")) && readFileSync(join(folder, "pid"), "utf8");
  const shell = openShell(bundled("c17"), () => !!started() && !existsSync(join(folder, "over")));
  const before = shell.json("report_leakage -model device");
  expect(shell.error(HOT)).toMatch(/cannot characterise NAND2_X1_\wVT: ngspice failed: Error: no luck/);
  folder = wrapNgspice("echo $$ > pid; exec sleep 100");
  expect(shell.error(HOT)).toMatch(/interrupt/i);
  writeFileSync(join(folder, "over"), "");
  expect(() => process.kill(Number(started()), 0)).toThrow("ESRCH");
  expect(shell.json("report_leakage -model device")).toEqual(before);
});

testWith("ngspice")("names a model level that ngspice lacks", () => {
  useScratchCache();
  const shell = ownLibrary(NAND + cards.replaceAll("level=54", "level=72"));
  expect(shell.error(HOT)).toMatch(/a\.sp:\d+: model nmos_lvt has level 72/);
});

test.each([
  [cards + NAND.replace("NAND", "NAND2"), HOT, "cell NAND has no subcircuit in the SPICE files read"],
  [NAND, HOT, "a.sp:2: model nmos_lvt is in no SPICE file read"],
  [NAND + cards, "characterize_leakage -voltage 0 -temperature -40", "the voltage must be above 0"],
  [NAND + cards, LOADED, "there is none for NAND. Liberty data alone cannot give it. Use read_spice and"],
  [NAND + cards, "write_leakage_model $dir/model", "needs a device-level model"],
  [NAND + cards, "report_leakage -verify", "-verify needs one state"],
  [NAND + cards, "report_leakage -single_pass", "-single_pass needs -loading"],
  [NAND + cards, `${LOADED} -random 3`, "-vector and -random cannot be used together"],
  [NAND + cards, "report_leakage -method lee -model library", "works from transistors"],
])("says what is missing (%#)", (spice, script, message) => {
  expect(ownLibrary(spice).error(script)).toContain(message);
});
