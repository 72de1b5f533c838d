import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { findProgram, testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell, type TestShell } from "../support/shell.ts";
import { constrained, gate, library, shellWith } from "../support/tiny-library.ts";
import { ODD_NAMES, ODD_TOP, oddShell } from "./odd-names.ts";

const OFFLINE = ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);
const test = testWith("chromium");

let browser: Browser | undefined;
afterAll(() => browser?.close());

/** Writes the report and opens it. The test fails if the page asks for anything else, or logs anything. */
async function openReport(shell: TestShell, options = "") {
  const path = `${scratchFolder()}/report.html`;
  shell.run(`write_html_report ${options} ${path}`);
  browser ??= await chromium.launch({ executablePath: findProgram("chromium"), args: [...OFFLINE, "--no-first-run"] });
  const page = await browser.newPage({ offline: true });
  page.setDefaultTimeout(90_000);
  const events: string[] = [];
  page.on("request", (request) => events.push(request.url()));
  page.on("console", (message) => events.push(message.text()));
  page.on("pageerror", (error) => events.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect(events).toEqual([pathToFileURL(path).href]);
  });
  await page.goto(pathToFileURL(path).href);
  await page.locator(".treemap > *").first().waitFor();
  const texts = (selector: string) => page.locator(selector).allTextContents();
  const rows = (selector: string) =>
    page.$$eval(`${selector} tbody tr`, (all) => all.map((row) => [...row.children].map((cell) => cell.textContent)));
  const press = (name: string, within = "#cells") => page.locator(within).getByRole("button", { name }).first().click();
  return { page, texts, rows, press };
}

/** The rows of a text table, split into fields. */
const rowsOf = (text: string) =>
  text
    .split(/^-+\n/m)[1]
    .trim()
    .split("\n")
    .map((line) => line.split(/ +/));

const MIXED = `${bundled("accumulator")}; set_vt LVT slice_0; set_vt HVT slice_1; create_clock -name clk -period 150 clk`;

test("the page shows what the reports do", async () => {
  const shell = openShell(MIXED);
  const { page, texts, rows, press } = await openReport(shell, "-digits 3 -max_paths 4");
  const figures = ["worst_slack", "total_negative_slack", "worst_slack -min"].map((name) => shell.number(name));
  const microwatts = shell.json("report_leakage").total * 1e6;
  expect(figures[0]).toBeLessThan(0);
  expect(await texts(".figure")).toEqual([
    ...figures.map((ps) => `${ps.toFixed(3)} ps`),
    `${microwatts.toFixed(3)} µW`,
  ]);
  expect(await rows("#cells")).toEqual(rowsOf(shell.output("report_cells -sort leakage -top 20 -digits 3")));
  const counts = (report) => shell.json(report).bins.flatMap(({ count }) => (count > 0 ? String(count) : []));
  expect(await texts("#leakage .count")).toEqual(counts("report_leakage_histogram"));
  for (const [check, histogram, type] of [
    ["Setup", "", "max"],
    ["Hold", "-min", "min"],
  ]) {
    await press(check, "#slack");
    expect(await texts("#slack .count")).toEqual(counts(`report_slack_histogram ${histogram}`));
    await press(check, "#paths");
    const { paths } = shell.json(`report_timing -max_paths 4 -delay_type ${type}`);
    expect(await texts("summary .number")).toEqual(paths.map(({ slack }) => `${(slack * 1e12).toFixed(3)} ps`));
    await page.locator("summary").first().click();
    await page.locator("#paths table").waitFor();
    const [pin, , , , , time] = (await rows("#paths")).at(-1);
    expect([pin, time]).toEqual([paths[0].endpoint, (paths[0].arrival * 1e12).toFixed(3)]);
  }
});

test("the table sorts and searches, and the treemap leads to it", async () => {
  const shell = openShell(MIXED);
  const { page, texts, rows, press } = await openReport(shell);
  const slacks = async () => (await rows("#cells")).map((row) => row[3]);
  const bySlack = rowsOf(shell.output("report_cells -sort slack")).map((row) => row[3]);
  await press("Slack (ps)");
  await press("Next");
  expect(await slacks()).toEqual(bySlack.slice(20, 40));
  await press("Slack (ps)");
  expect(await slacks()).toEqual(bySlack.toReversed().slice(0, 20));

  const names = async () => (await rows("#cells")).map(([name]) => name).sort();
  const named = (filter: string) => shell.run(`lsort [get_cells -hierarchical -filter {${filter}}]`).split(" ");
  await page.getByRole("searchbox").fill("dff slice_1");
  expect(await names()).toEqual(named("ref_name == DFF_X1_HVT"));

  await page.locator(".tile", { hasText: "slice_0/" }).click({ position: { x: 20, y: 8 } });
  expect(await texts(".crumbs button")).toEqual(["accumulator", "slice_0"]);
  const tile = page.locator(".tile", { hasText: "DFF_X1_LVT" });
  const [part, whole] = await Promise.all([tile, page.locator(".treemap")].map((one) => one.boundingBox()));
  const inside = shell.json("report_leakage -by hierarchy").groups.find(({ name }) => name === "slice_0").leakage;
  const registers = shell.json("report_leakage -by type").groups.find(({ name }) => name === "DFF_X1_LVT").leakage;
  expect((part.width * part.height) / (whole.width * whole.height)).toBeCloseTo(registers / inside, 1);
  await tile.click();
  expect(await names()).toEqual(named("ref_name == DFF_X1_LVT"));
});

test("names stay text", async () => {
  const { page, texts, rows, press } = await openReport(oddShell().shell, "-max_paths 100");
  const shown = await rows("#cells");
  await press("Next");
  const expected = ODD_NAMES.map((name) => name.replace(/\p{Cc}/gu, "\ufffd"));
  expect([...shown, ...(await rows("#cells"))].map(([name]) => name).sort()).toEqual(expected.sort());
  expect([await page.title(), ...(await texts("h1"))]).toEqual([`${ODD_TOP}: timing and leakage`, ODD_TOP]);
  expect(await page.evaluate("[window.ran, document.scripts.length, document.images.length]")).toEqual([
    undefined,
    2,
    0,
  ]);
});

test("a design with no clock and no leakage says so", async () => {
  const netlist = "module t (input a, output y); NAND u (.A(a), .B(a), .Y(y)); endmodule";
  const shell = shellWith({ "a.lib": library("a", gate("NAND", { leakage: 0 })), "t.v": netlist }, "link_design");
  const { texts, rows } = await openReport(shell);
  expect(await rows("#cells")).toEqual([["u", "NAND", "none", "INF", "INF", "0.00"]]);
  expect((await texts("main"))[0]).toMatch(/^(?!.*(NaN|undefined)).*No path is constrained.*no leakage.*No paths/s);
});

test("100,000 cells in 5,000 blocks make no more of a page than a few do", async () => {
  const times = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");
  const netlist = `module leaf (input a); ${times(20, (at) => `INV i${at} (.A(a), .Y(n${at}));`)} endmodule
    module top (input a); ${times(5000, (at) => `leaf b${at} (.a(a));`)} endmodule`;
  const shell = shellWith({ "a.lib": library("a", gate("INV", { inputs: ["A"] })), "t.v": netlist }, constrained(5));
  const { page, texts, rows, press } = await openReport(shell);
  expect(await page.locator("*").count()).toBeLessThan(3000);
  await press("Instance");
  await press("Last");
  expect((await rows("#cells")).at(-1)[0]).toBe("b4999/i19");
  await page.getByRole("searchbox").fill("b123/");
  expect(await texts("#cells footer > p")).toEqual(["20 cells, 20.00 nW, 0.0% of leakage"]);
});
