import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { resolve } from "node:path";

// Shares no code with src, so that it can judge it.

export interface SpiceInstance {
  subcircuit: string;
  /** Pin to net. VDD and VSS are connected for you, and are also the names of the rails. A pin left out is open. */
  pins: Record<string, string>;
  /** Logic values of nodes inside the subcircuit, to choose what a flip-flop stores. */
  inside?: Record<string, number>;
}

export interface WholeCircuit {
  files: readonly string[];
  voltage: number;
  temperature: number;
  instances: readonly SpiceInstance[];
  /** Logic value of each net that an ideal source drives. */
  inputs: Record<string, number>;
  /** Logic values from which ngspice starts. The run fails if a net ends on the other side. */
  expected?: Record<string, number>;
}

function portsBySubcircuit(files: readonly string[]) {
  const text = files.map((file) => readFileSync(file, "utf8").replace(/\n\+/g, " ")).join("\n");
  const headers = [...text.matchAll(/^\.subckt\s+(\S+)(.*)/gim)];
  return new Map(headers.map(([, name, ports]) => [name, ports.split(/\s+/).filter((port) => /^[^=]+$/.test(port))]));
}

function operatingPoint(lines: string[]) {
  const input = [...lines, ".control", "set numdgt=12", "op", "print all", "quit", ".endc", ".end", ""].join("\n");
  const env = { ...process.env, OMP_THREAD_LIMIT: "1" };
  const output = execFileSync("ngspice", ["-b", "-n"], {
    input,
    env,
    cwd: tmpdir(),
    stdio: "pipe",
    maxBuffer: 1 << 28,
  });
  const printed = new Map([...output.toString().matchAll(/^(\S+) = (\S+)$/gm)].map(([, name, value]) => [name, value]));
  return (name: string) => {
    if (!printed.has(name)) throw new Error(`ngspice printed no ${name}:\n${output}`);
    return Number(printed.get(name));
  };
}

/** The operating point of all the transistors at once. Current drawn from a high input counts as supply power. */
export function simulateWholeCircuit({ files, voltage, temperature, instances, inputs, expected = {} }: WholeCircuit) {
  const nodes = new Map<string, string>();
  const nodeOf = (net: string) => {
    if (net === "VDD" || net === "VSS") return net === "VDD" ? "supply" : "0";
    if (!nodes.has(net)) nodes.set(net, `n${nodes.size}`);
    return nodes.get(net) as string;
  };
  const lines = ["whole circuit", ...files.map((file) => `.include "${resolve(file)}"`), `.temp ${temperature}`];
  lines.push(".options gmin=1e-18 reltol=1e-6 abstol=1e-14 itl1=500", `vdd supply 0 ${voltage}`);

  const ports = portsBySubcircuit(files);
  for (const [index, { subcircuit, pins, inside = {} }] of instances.entries()) {
    const connect = (port: string) =>
      /^V(DD|SS)$/.test(port) || pins[port] ? nodeOf(pins[port] ?? port) : `open${index}${port}`;
    const names = ports.get(subcircuit);
    if (!names) throw new Error(`no subcircuit ${subcircuit}`);
    lines.push(`x${index} ${names.map(connect).join(" ")} ${subcircuit}`);
    for (const [node, bit] of Object.entries(inside)) lines.push(`.nodeset v(x${index}.${node})=${bit * voltage}`);
  }
  const guessed = Object.entries(expected).filter(([net]) => nodes.has(net) && !(net in inputs));
  for (const [net, bit] of guessed) lines.push(`.nodeset v(${nodeOf(net)})=${bit * voltage}`);
  for (const [net, bit] of Object.entries(inputs)) lines.push(`v${nodeOf(net)} ${nodeOf(net)} ${bit ? "supply" : 0} 0`);

  const valueFor = operatingPoint(lines);
  const volts = new Map([...nodes].map(([net, node]) => [net, valueFor(node)]));
  for (const [net, bit] of guessed) {
    const found = volts.get(net) as number;
    if (Math.round(found / voltage) !== bit) throw new Error(`net ${net} should be ${bit}, but is at ${found} V`);
  }
  return { power: -voltage * valueFor("vdd#branch"), volts };
}
