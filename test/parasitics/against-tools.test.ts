import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { MAX, MODES, RISE, TRANSITIONS } from "../../src/library/library.ts";
import { Waveform } from "../../src/parasitics/waveform.ts";
import { findWireLoadModel } from "../../src/parasitics/wire-load.ts";
import { runNgspice } from "../../src/power/device/ngspice.ts";
import { CELLS_PATH, MODELS_PATH } from "../../tools/characterize/process.ts";
import { reading } from "../bundled/tools.ts";
import { testWith } from "../support/needs.ts";
import { runOpenSta } from "../support/opensta.ts";
import { scratchFolder } from "../support/scratch.ts";
import { FORK, FORK_PINS, HEADER, LIBRARY, openDesign, spefNet } from "./support.ts";

const withOpenSta = testWith("sta", "shared");

function expectNear(ours: number[], theirs: number[], share: number) {
  expect(ours).toHaveLength(theirs.length);
  for (const [at, value] of ours.entries()) {
    expect(Math.abs(value - theirs[at]), `${ours} against ${theirs}`).toBeLessThanOrEqual(share * theirs[at] + 1e-5);
  }
}

/** The fork in both timers, with the bundled library after `edit`. */
function inBoth(spef: string, commands: string, edit = (library: string) => library) {
  const folder = scratchFolder({ "a.lib": edit(readFileSync(LIBRARY, "utf8")), "a.v": FORK, "a.spef": HEADER + spef });
  const ours = openDesign(FORK, join(folder, "a.lib"));
  if (spef) ours.read(HEADER + spef);
  const setUp = "read_liberty a.lib; read_verilog a.v; link_design fork2; set sta_report_default_digits 6";
  return { ours, theirs: runOpenSta(`cd ${folder}; ${setUp}; ${spef && "read_spef a.spef"}\n${commands}`) };
}

const numbersIn = (text: string, pattern: RegExp) => pattern.exec(text)?.slice(1).map(Number) ?? [];
const RISING_PI = "report_dcalc -from d/A -to d/Y -digits 6; report_edges -from d/Y -to q/A";

function expectSamePi({ ours, theirs }: ReturnType<typeof inBoth>) {
  const { near, resistance, far } = ours.wire("d/Y").pi;
  expectNear(
    [near * 1e15, resistance / 1e3, far * 1e15],
    numbersIn(theirs, /Y \^\nPi model C2=(\S+) Rpi=(\S+) C1=(\S+),/),
    1e-4,
  );
}

/** A trunk of three sections, with a load off the first and one at the end. */
function tree(ohms: number) {
  return {
    capacitors: { "d:Y": 1, "n:1": 2, "n:2": 3, "p:A": 1, "q:A": 4 },
    resistors: [
      ["d:Y", "n:1", ohms],
      ["n:1", "p:A", ohms / 2],
      ["n:1", "n:2", ohms],
      ["n:2", "q:A", ohms * 2],
    ],
  };
}

function treeSpef(ohms: number) {
  const { capacitors, resistors } = tree(ohms);
  const listed = (rows: unknown[][]) => rows.map((row) => row.join(" ")).join(", ");
  return spefNet("n", FORK_PINS, listed(Object.entries(capacitors)), listed(resistors));
}

withOpenSta("a tree reduces to OpenSTA's pi model", () => expectSamePi(inBoth(treeSpef(400), RISING_PI)));

for (const type of ["balanced_tree", "worst_case_tree", "best_case_tree"]) {
  for (const lengths of ["(1, 2); fanout_length (4, 11)", "(1, 2)", "(3, 9)"]) {
    withOpenSta(`a wire-load model with ${type} and lengths ${lengths} gives OpenSTA's pi model`, () => {
      const model = `wire_load (w) { capacitance : 1.5; resistance : 0.2; slope : 2.5; fanout_length ${lengths}; }`;
      const both = inBoth(
        "",
        `set_operating_conditions typical; set_wire_load_model -name w; ${RISING_PI}`,
        (library) => library.replace("operating_conditions (typical) {", `${model}\n$& tree_type : ${type};`),
      );
      both.ours.parasitics.setWireLoad(findWireLoadModel([both.ours.library], "w"), MODES);
      expectSamePi(both);
    });
  }
}

withOpenSta("a wire from a port has OpenSTA's delay and slew, with uneven thresholds and a slew derate", () => {
  const { ours, theirs } = inBoth(
    spefNet("a", "*P a I, *I d:A I", "a 1, d:A 5", "a d:A 2000"),
    "set_input_transition 20 a; report_edges -to d/A; report_slews d/A",
    (library) =>
      library
        .replace("library : 1", "library : 0.5")
        .replace(/(put_threshold_pct_fall) : 50/g, "$1 : 40")
        .replace("lower_threshold_pct_fall : 20", "lower_threshold_pct_fall : 10"),
  );
  const driven = TRANSITIONS.map((edge) => ours.wire("a", MAX, edge).driveFromPort(20e-12, ours.library));
  expectNear(
    [...driven.map(({ loadDelay }) => loadDelay[0] * 1e12), ...driven.map(({ loadSlew }) => loadSlew[0] * 1e12)],
    numbersIn(theirs, /\^ -> \^ \S+:(\S+)\s+v -> v \S+:(\S+)\s+.*\^ \S+:(\S+) v \S+:(\S+)/),
    1e-4,
  );
});

testWith("ngspice")("the waveform of a pi model, and after one more pole, is the simulated one", async () => {
  const levels = [0.1, 0.5, 0.9];
  const output = await runNgspice(
    [
      "pi\nv1 in 0 pwl(0 0 30p 1)\nr1 in near 1k\nc1 near 0 2f\nr2 near far 3k\nc2 far 0 9f",
      "e1 copy 0 near 0 1\nr3 copy load 1k\nc3 load 0 15f\n.tran 0.05p 300p",
      ...["near", "load"].flatMap((node) =>
        levels.map((level, at) => `.meas tran ${node}${at} when v(${node})=${level}`),
      ),
      ".end",
    ].join("\n"),
  );
  const [near, load] = [new Waveform(), new Waveform()];
  near.setPi(1e3, 2e-15, 3e3, 9e-15);
  near.ramp = 30e-12;
  load.setFiltered(near, 15e-12);
  for (const [node, waveform] of Object.entries({ near, load })) {
    const simulated = levels.map((_, at) => reading(output, `${node}${at}`) * 1e12);
    expectNear(
      levels.map((level) => waveform.crossing(level, 1e-12) * 1e12),
      simulated,
      1e-3,
    );
  }
});

// One pole stands for the whole tree at a load, so the method's own error grows as the wire outweighs the gate.
for (const [ohms, delayError, slewError] of [
  [20, 0.01, 0.03],
  [200, 0.01, 0.03],
  [1000, 0.04, 0.13],
  [5000, 0.07, 0.19],
]) {
  testWith("ngspice")(`an inverter on a tree of ${ohms} ohm sections is near its transistor simulation`, async () => {
    const { capacitors, resistors } = tree(ohms);
    const output = await runNgspice(
      [
        `tree\n.include "${MODELS_PATH}"\n.include "${CELLS_PATH}"\n.temp 25\nvdd vdd 0 1`,
        "va a 0 pwl(0 1 10p 1 43.333p 0)\nxd a d:Y vdd 0 INV_X2_SVT\n.tran 0.25p 800p",
        ...Object.entries(capacitors).map(([node, femtofarads], at) => `c${at} ${node} 0 ${femtofarads}f`),
        ...resistors.map((resistor, at) => `r${at} ${resistor.join(" ")}`),
        ".meas tran delay trig v(a) val=0.5 fall=1 targ v(q:A) val=0.5 rise=1",
        ".meas tran slew trig v(q:A) val=0.2 rise=1 targ v(q:A) val=0.8 rise=1\n.end",
      ]
        .join("\n")
        .replaceAll(/(?<=\b[dnpq]):/g, "_"),
    );
    const { read, wire, design, pinNamed, library } = openDesign();
    read(HEADER + treeSpef(ohms));
    const [{ delay, slew }] = design.libPinOf(pinNamed("d/Y")).arcSets[0].arcs;
    const driven = wire("d/Y", MAX, RISE, false).drive(
      delay[RISE] ?? expect.unreachable(),
      slew[RISE],
      20e-12,
      library,
    );
    expectNear([(driven.delay + driven.loadDelay[1]) * 1e12], [reading(output, "delay") * 1e12], delayError);
    expectNear([driven.loadSlew[1] * 1e12], [reading(output, "slew") * 1e12], slewError);
  });
}
