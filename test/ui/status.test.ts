import { expect, test, vi } from "vitest";
import { Status } from "../../shell/ui/assist/status.ts";
import { COLOURS } from "../../shell/ui/palette.ts";
import { MAX } from "../../src/library/library.ts";
import { scratchFolder } from "../support/scratch.ts";
import { BUNDLED_LIBRARIES, bundled } from "../support/shell.ts";
import { openContext } from "./support.ts";

function openStatus(setUp: string) {
  const shell = openContext(setUp);
  let line = "";
  const terminal = () => ({ columns: 80, colour: false });
  const status = new Status(shell.context, terminal, (items) => (line = items.flat().join("; ")));
  async function after(script: string) {
    shell.run(script);
    status.update();
    if (shell.context.workspace.isLinked) await vi.waitFor(() => expect(line).toMatch(/VT \S*%/), 60_000);
    return line;
  }
  return { ...shell, after };
}

test("it says what to type next, then gives the reports' figures and how they moved", async () => {
  const { after, run } = openStatus("");
  expect(await after("")).toContain("Start with read_liberty");
  expect(await after(BUNDLED_LIBRARIES)).toContain("read_verilog");
  expect(await after("read_verilog $root/designs/c17.v")).toContain("link_design");
  expect(await after("link_design c17")).toContain("read_sdc");
  const measured = () => [
    Number(run("worst_negative_slack")),
    Number(run("total_negative_slack")),
    JSON.parse(run("report_leakage -format json")).total * 1e9,
  ];
  await after("read_sdc $root/designs/c17.sdc");
  const before = measured();
  const line = await after("set_vt HVT {g10 g11 g16}");
  const [wns, tns, leakage] = measured();
  expect(line.split("; ")).toEqual([
    "c17",
    `WNS ${wns.toFixed(2)} ps (${(wns - before[0]).toFixed(2)})`,
    `TNS ${tns.toFixed(2)} ps (${(tns - before[1]).toFixed(2)})`,
    `leakage ${Number(leakage.toPrecision(4))} nW (${Number((100 * (leakage / before[2] - 1)).toFixed(1))}%)`,
    "HVT 50% (+3)",
    "SVT 50% (-3)",
  ]);
  expect(await after("report_wns")).not.toContain("(");
  expect(await after(bundled("c17"))).not.toContain("(");
});

test("it never analyses a large design, but follows one that a command has analysed", async () => {
  const gates = Array.from({ length: 12_000 }, (_, at) => `INV_X1_SVT g${at}(.A(i), .Y(o[${at}]));`);
  const folder = scratchFolder({
    "wide.v": `module wide(input i, output [11999:0] o);\n${gates.join("\n")}\nendmodule\n`,
  });
  const { after, context } = openStatus(`${BUNDLED_LIBRARIES}; read_verilog ${folder}/wide.v; link_design wide`);
  const constrain = "create_clock -name c -period 1; set_input_delay 0 -clock c i; set_output_delay 0 -clock c o";
  expect(await after(constrain)).toMatch(/run report_wns.*run report_leakage/);
  expect([context.linked.timer.staleCount(MAX), context.linked.leakage.hasStates]).toEqual([Infinity, false]);
  expect(await after("report_wns")).toMatch(/WNS -\d.*run report_leakage/);
  expect(await after("set_vt HVT g7")).toMatch(/WNS -\S+ ps \(-.*HVT <1% \(\+1\); SVT >99%/);
  expect(await after("set_vt HVT *")).toContain("run report_wns");
  expect(await after("report_leakage")).toMatch(/run report_wns; leakage \d/);
});

test("every colour has a contrast of 3 to 1 on both black and white", () => {
  // xterm's table, and the formula of WCAG 2.
  const level = (step: number) => (step === 0 ? 0 : 55 + 40 * step);
  const rgb = (code: number) =>
    code >= 232
      ? Array(3).fill(8 + 10 * (code - 232))
      : [36, 6, 1].map((place) => level(Math.floor((code - 16) / place) % 6));
  const linear = (value: number) => (value === 0 ? 0 : ((value / 255 + 0.055) / 1.055) ** 2.4);
  for (const code of Object.values(COLOURS)) {
    const [red, green, blue] = rgb(code).map(linear);
    const light = 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
    expect(Math.min(light / 0.05, 1.05 / light), String(code)).toBeGreaterThanOrEqual(3);
  }
});
