import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { cellModels, peerSlacks, simulate, type Written } from "../../bench/datapath-check.ts";
import { DATAPATH_METHODS } from "../../src/datapath/synthesize.ts";
import { RandomBits } from "../../src/logic/random-bits.ts";
import { data, root, testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { openShell } from "../support/shell.ts";
import { graphFile, SMALL } from "./support.ts";

const test = testWith("shared", "yosys", "iverilog", "sta");
const sw45 = (...vts: string[]) => vts.map((vt) => join(root, `liberty/sw45_${vt}.lib`));
const SEEDS = Number(process.env.SLACKWATER_SEEDS ?? 4);

/** Each netlist must compute its graph in Icarus Verilog, and have our slack in OpenSTA. Libraries are in ps. */
function confirm(libraries: string[], jobs: (readonly [graph: string, options: string])[]) {
  const shell = openShell(libraries.map((path) => `read_liberty ${path}`).join("\n"));
  const models = cellModels(libraries, scratchFolder());
  const written = jobs.map(([graph, options]) => {
    const folder = scratchFolder();
    const report = shell.json(`synthesize_datapath ${graphFile(graph)} ${options}`);
    shell.run(`write_verilog ${folder}/out.v; write_sdc ${folder}/out.sdc`);
    const { right, wrong } = simulate({ folder, report }, graph, models);
    expect([right > 20, wrong], `${graph}${options}`).toEqual([true, 0]);
    expect(report.latency).toBeLessThanOrEqual(report.latency_limit);
    expect(report.worst_slack).toBeGreaterThanOrEqual(0);
    return { folder, report };
  });
  const slacks = peerSlacks(written, libraries);
  written.forEach(({ report }, at) => {
    expect(slacks[at].setup, jobs[at].join("")).toBeCloseTo(report.worst_slack * 1e12, 1);
    expect(slacks[at].hold).toBeGreaterThanOrEqual(0);
  });
  return { written, models };
}

test("every method's netlist is right, with single-cycle and multicycle units", () => {
  const jobsOf = (methods: string[]) =>
    methods.map((method) => [SMALL, `-period 190 -latency 12 -method ${method}`] as const);
  const ofThresholds = ["joint", "annealing"];
  const others = DATAPATH_METHODS.filter((method) => !ofThresholds.includes(method));
  confirm(sw45("hvt", "svt", "lvt"), jobsOf(ofThresholds));
  confirm(sw45("lvt"), [...jobsOf(others), [SMALL, "-period 600 -latency 9 -method clique -idle force"]]);
});

test("the bundled graphs are right, and so is the check that says so", () => {
  const graphs = ["fir", "iir", "diffeq", "lattice", "fft"].map((name) =>
    readFileSync(join(root, `designs/${name}.dfg`), "utf8"),
  );
  const { written, models } = confirm(
    sw45("svt"),
    graphs.map((graph) => [graph, "-period 300 -method clique"]),
  );
  const diffeq: Written = written[2];
  expect(simulate(diffeq, graphs[2].replace("3 * y", "2 * y"), models).wrong).toBeGreaterThan(0);
  const sdc = join(diffeq.folder, "out.sdc");
  writeFileSync(sdc, readFileSync(sdc, "utf8").replace(/path 2 -setup/, "path 3 -setup"));
  expect(simulate(diffeq, graphs[2], models).wrong).toBeGreaterThan(0);
});

test("ASAP7, whose flip-flop inverts", () => {
  const libraries = ["SIMPLE", "INVBUF", "SEQ"].map((group) => join(data, `asap7/${group}_RVT.lib.gz`));
  confirm(libraries, [
    [SMALL, "-period 300 -latency 14"],
    [SMALL, "-period 300 -interval 3 -latency 14"],
  ]);
});

test("graphs with no operation, no input, repeated outputs, keywords, one bit or 64", () => {
  const graphs = [
    "width 3\ninput a, unused\noutput y = a\noutput z = y\noutput k = 13\n",
    "width 2\noutput y = 1 + 1\n",
    "width 1\ninput a, b\noutput y = a * b - a\n",
    "width 4\ninput reg, r1_n1\noutput wire = 4 * reg * 4 + 2 * r1_n1\noutput sq = -reg * reg\n",
    "width 64\ninput a\noutput y = 0x8000000000000001 * a\n",
  ];
  const jobs = graphs.flatMap((graph): [string, string][] => [
    [graph, "-period 400"],
    [graph, "-period 400 -method pipeline"],
  ]);
  confirm(sw45("svt"), jobs);
});

test("random graphs, periods, intervals and methods", () => {
  const jobs = Array.from({ length: SEEDS }, (_, seed): [string, string] => {
    const random = new RandomBits(seed + 1);
    const pick = <T>(items: readonly T[]) => items[Math.floor(random.fraction() * items.length)];
    const names = ["a", "b", "c"];
    let graph = `width ${pick([2, 6, 8])}\ninput a, b, c\n`;
    for (let at = 0; at < 7; at++) {
      const operands = [pick(names.slice(-3)), pick([...names, "6", "3"])];
      graph += `${pick(["output ", at < 6 ? "" : "output "])}t${at} = ${operands.join(pick([" + ", " - ", " * "]))}\n`;
      names.push(`t${at}`);
    }
    const interval = pick(["", "-interval 3", "-interval 4", "-interval 5", "-interval 7"]);
    const rest = `-method ${pick(DATAPATH_METHODS)} ${pick(["", "-idle force"])}`;
    return [graph, `-period ${pick([260, 280, 500])} -latency ${pick([21, 30])} ${interval} ${rest}`];
  });
  confirm(sw45("lvt"), jobs);
});
