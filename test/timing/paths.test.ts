import { expect, test } from "vitest";
import { chooser } from "../support/random-design.ts";
import { constrained, gate, library, shellWith } from "../support/tiny-library.ts";

const DELAYS = [1, 1.37, 2.11, 3.05];
const CELLS = library("a", DELAYS.map((delay, at) => gate(`G${at}`, { delay })).join("\n"));

/** A random network of fixed delays, and every path of it by brute force. Each goes once rising and once falling. */
function network(seed: number) {
  const { below, pick } = chooser(seed);
  const paths = new Map(["a", "b", "c"].map((port) => [port, [{ pins: [port], delay: 0 }]]));
  const lines = Array.from({ length: 14 }, (_, at) => {
    const [kind, inputs] = [below(4), [pick([...paths.keys()]), pick([...paths.keys()])]];
    const onward = inputs.flatMap((net, pin) =>
      paths.get(net).map(({ pins, delay }) => ({
        pins: [...pins, `g${at}/${"AB"[pin]}`, `g${at}/Y`],
        delay: delay + DELAYS[kind],
      })),
    );
    paths.set(`n${at}`, onward);
    return `G${kind} g${at} (.A(${inputs[0]}), .B(${inputs[1]}), .Y(n${at}));`;
  });
  const outputs = ["n11", "n12", "n13"];
  const shell = shellWith(
    { "a.lib": CELLS, "t.v": `module t (input a, b, c, output ${outputs}); ${lines.join("\n")} endmodule` },
    constrained(10),
  );
  const all = outputs.flatMap((port) =>
    paths.get(port).map(({ pins, delay }) => ({ pins: [...pins, port], slack: 10 - delay })),
  );
  return { shell, all: [...all, ...all].sort((a, b) => a.slack - b.slack) };
}

const close = (paths) => paths.map(({ slack }) => expect.closeTo(slack, 9));
const found = (shell, options: string) =>
  shell
    .json(`report_timing ${options}`)
    .paths.map(({ slack, points }) => ({ slack: slack * 1e9, pins: points.map(({ pin }) => pin) }));
const slacks = (shell, options: string) => found(shell, options).map(({ slack }) => slack);

test.each([0, 1, 2, 3, 4])("the worst paths of network %i are those of brute force", (seed) => {
  const { shell, all } = network(seed);
  const everything = found(shell, "-nworst 100000");
  expect(everything.map(({ slack }) => slack)).toEqual(close(all));
  expect(everything.map(({ pins }) => pins.join()).sort()).toEqual(all.map(({ pins }) => pins.join()).sort());

  const fivePerEndpoint = all.filter(
    (path, at) => all.slice(0, at).filter(({ pins }) => pins.at(-1) === path.pins.at(-1)).length < 5,
  );
  expect(slacks(shell, "-max_paths 11 -nworst 5")).toEqual(close(fivePerEndpoint.slice(0, 11)));
  expect(slacks(shell, "-nworst 100000 -slack_lesser_than 4.001")).toEqual(
    close(all.filter(({ slack }) => slack < 4.001)),
  );

  expect(shell.json("report_checks -endpoint_path_count 100000 -unique_paths_to_endpoint").paths).toHaveLength(
    all.length / 2,
  );

  const { pins } = all[0];
  const [start, middle, end] = [pins[0], pins[1], pins.at(-1)];
  const routed = all.filter((path) => [start, middle, end].every((pin) => path.pins.includes(pin)));
  expect(slacks(shell, `-nworst 100000 -from ${start} -through ${middle} -to ${end}`)).toEqual(close(routed));
  for (const pin of ["g5/A", "g9/Y", "b"]) {
    const worst = all.find((path) => path.pins.includes(pin));
    const slack = shell.run(`get_property ${pin} slack`);
    expect(worst ? Number(slack) : slack).toEqual(worst ? close([worst])[0] : "INF");
  }
});

test("a few of 2^200 paths are found without listing the rest", () => {
  const gates = Array.from({ length: 200 }, (_, at) => `G0 g${at} (.A(n${at}), .B(n${at}), .Y(n${at + 1}));`);
  const shell = shellWith(
    { "a.lib": CELLS, "t.v": `module t (input n0, output n200); ${gates.join("\n")} endmodule` },
    constrained(150),
  );
  const paths = shell.json("report_checks -endpoint_path_count 50").paths;
  expect(new Set(paths.map(({ points }) => JSON.stringify(points))).size).toBe(50);
  expect(shell.number("worst_slack")).toBeCloseTo(-50, 9);
  expect(shell.number("total_negative_slack")).toBeCloseTo(-50, 9);
});

test("a combinational loop is broken and reported", () => {
  const loop = "module t (input a, output y); G0 g (.A(a), .B(n), .Y(y)); G0 h (.A(y), .Y(n)); endmodule";
  const shell = shellWith({ "a.lib": CELLS, "t.v": loop }, constrained(10));
  expect(shell.number("worst_slack")).toBe(9);
  expect(shell.printed.stderr).toContain("g/B -> g/Y");
});
