import { execFileSync } from "node:child_process";
import { tmpdir } from "node:os";
import { CELLS_PATH, MODELS_PATH } from "../../tools/characterize/process.ts";
import { netlistAt } from "../bundled/tools.ts";

type Bits = Record<string, number>;

/** As in the bundled constraints: a 20-80% time of 15 ps at the inputs, and 2 fF on the outputs. */
const HALF_RAMP = 15 / 1.2;
const START = 20;

/**
 * The switching of a flat, combinational bundled design in ngspice, with the inputs' edges at time zero. The current
 * is the mean of those through the supply and through ground, which is how the library counts energy.
 */
export function simulateSwitch(design: string, from: Bits, to: Bits, picoseconds: number) {
  const netlist = netlistAt(design, "SVT");
  const node = (net: string) => net.replace(/\W/g, "_");
  const cells = [...netlist.matchAll(/(\w+_SVT) (\w+) \((.*)\);/g)].map(([, cell, name, pins]) => {
    const nets = [...pins.matchAll(/\((.*?)\)/g)].map(([, net]) => node(net));
    return `x${name} ${nets.join(" ")} vdd vss ${cell}`;
  });
  const outputs = [...netlist.matchAll(/output (?:\[(\d+):0\] )?(\w+);/g)].flatMap(([, top, name]) =>
    top ? Array.from({ length: Number(top) + 1 }, (_, bit) => node(`${name}[${bit}]`)) : name,
  );
  const input = [
    design,
    `.include "${MODELS_PATH}"\n.include "${CELLS_PATH}"\n.temp 25\nvdd vdd 0 1\nvss vss 0 0`,
    ...cells,
    ...outputs.map((net) => `c${net} ${net} 0 2f`),
    ...Object.keys(from).map(
      (net) => `v${node(net)} ${node(net)} 0 pwl(${START - HALF_RAMP}p ${from[net]} ${START + HALF_RAMP}p ${to[net]})`,
    ),
    `.control\ntran 0.5p ${START + picoseconds}p\nprint (i(vss)-i(vdd))/2\nquit\n.endc\n.end\n`,
  ].join("\n");
  const env = { ...process.env, OMP_THREAD_LIMIT: "1" };
  const output = execFileSync("ngspice", ["-b", "-n"], { input, env, cwd: tmpdir(), stdio: "pipe", encoding: "utf8" });
  const points = [...output.matchAll(/^\d+\t(\S+)\t(\S+)/gm)].map(([, time, amperes]) => ({
    time: Number(time) - START * 1e-12,
    amperes: Number(amperes),
  }));
  return {
    peak: points.reduce((a, b) => (b.amperes > a.amperes ? b : a)),
    charge: points
      .slice(1)
      .reduce(
        (total, { time, amperes }, at) => total + ((amperes + points[at].amperes) / 2) * (time - points[at].time),
        0,
      ),
  };
}
