import { readText } from "../../src/formats/files.ts";
import { runNgspice } from "../../src/power/device/ngspice.ts";
import type { PinValues } from "./cells.ts";
import { SLEW_HIGH, SLEW_LOW, TEMPERATURE, VOLTAGE } from "./process.ts";
import type { Device } from "./transistors.ts";

// Everything here is in the library's units: picoseconds, femtofarads and femtocoulombs.

/** A linear ramp that takes `pin` to its other value, passing half the supply at time `at`. */
export interface Edge {
  readonly pin: string;
  readonly at: number;
  readonly slew: number;
}

/** One copy of a cell, which starts at rest in the state `start`. A flip-flop's state includes its output. */
export interface Trial<Name extends string> {
  readonly start: PinValues;
  readonly edges: readonly Edge[];
  readonly load: number;
  readonly probes: Readonly<Record<Name, Probe>>;
}

export type Probe =
  /** When the output first passes this fraction of the supply. */
  | { readonly kind: "crossing"; readonly level: number }
  /** The output as a fraction of the supply. */
  | { readonly kind: "level"; readonly at: number }
  /** The charge that has entered an input pin. */
  | { readonly kind: "pinCharge"; readonly pin: string; readonly at: number }
  /** The mean of the charge that has entered VDD and the charge that has left VSS. */
  | { readonly kind: "railCharge"; readonly at: number };

// The default tolerances suit picocoulombs. With these, the step follows each edge and then grows quickly.
const OPTIONS = `.options temp=${TEMPERATURE} method=gear reltol=1e-3 trtol=2 chgtol=1e-17 noinit`;
const LONGEST_STEP = 100;

export function rampTime(slew: number): number {
  return slew / (SLEW_HIGH - SLEW_LOW);
}

const volts = (high: boolean): number => (high ? VOLTAGE : 0);

function waveform({ start, edges }: Trial<string>, pin: string): string {
  let high = start[pin];
  const points = [`0 ${volts(high)}`];
  for (const { at, slew } of edges.filter((edge) => edge.pin === pin)) {
    points.push(`${at - rampTime(slew) / 2}p ${volts(high)}`, `${at + rampTime(slew) / 2}p ${volts(!high)}`);
    high = !high;
  }
  return `pwl(${points.join(" ")})`;
}

/** A capacitor of 1 fF fed with copies of currents: its voltage is their charge, by the simulator's own integration. */
function chargeMeter(node: string, gains: Readonly<Record<string, number>>): string[] {
  const copies = Object.entries(gains).map(([source, gain]) => `f${node}_${source} 0 ${node} ${source} ${gain}`);
  return [...copies, `c${node} ${node} 0 1f`, `.ic v(${node})=0`];
}

function circuit({ cell, name }: Device, trial: Trial<string>, id: string): string[] {
  const nets = [...cell.inputs, "out", "vdd", "vss"].map((pin) => `${id}_${pin}`);
  const lines = [
    `x${id} ${nets.join(" ")} ${name}`,
    `c${id} ${id}_out 0 ${trial.load}f`,
    `v${id}_vdd ${id}_vdd 0 ${VOLTAGE}`,
    `v${id}_vss ${id}_vss 0 0`,
    ...cell.inputs.map((pin) => `v${id}_${pin} ${id}_${pin} 0 ${waveform(trial, pin)}`),
  ];
  const stored = cell.storage?.(trial.start) ?? {};
  for (const [node, high] of Object.entries(stored)) lines.push(`.ic v(x${id}.${node})=${volts(high)}`);
  const meters = new Set<string>();
  for (const probe of Object.values(trial.probes)) {
    if (probe.kind === "pinCharge") {
      meters.add(chargeMeter(`${id}_q${probe.pin}`, { [`v${id}_${probe.pin}`]: -1 }).join("\n"));
    } else if (probe.kind === "railCharge") {
      meters.add(chargeMeter(`${id}_qrail`, { [`v${id}_vdd`]: -0.5, [`v${id}_vss`]: 0.5 }).join("\n"));
    }
  }
  return [...lines, ...meters];
}

/** How ngspice measures a probe, and the factor from its answer to our unit. */
function measurement(probe: Probe, id: string): { text: string; scale: number } {
  switch (probe.kind) {
    case "crossing":
      return { text: `when v(${id}_out)=${probe.level * VOLTAGE} cross=1`, scale: 1e12 };
    case "level":
      return { text: `find v(${id}_out) at=${probe.at}p`, scale: 1 / VOLTAGE };
    case "pinCharge":
      return { text: `find v(${id}_q${probe.pin}) at=${probe.at}p`, scale: 1 };
    case "railCharge":
      return { text: `find v(${id}_qrail) at=${probe.at}p`, scale: 1 };
  }
}

/** Runs the trials side by side in one transient analysis, and returns what each one's probes read. */
export async function simulate<Name extends string>(
  device: Device,
  trials: readonly Trial<Name>[],
  duration: number,
): Promise<Record<Name, number>[]> {
  const { name } = device;
  const measurements = trials.map(({ probes }, index) =>
    Object.entries<Probe>(probes).map(([probeName, probe]) => ({
      probeName,
      label: `t${index}_${probeName.toLowerCase()}`,
      ...measurement(probe, `t${index}`),
    })),
  );
  const deck = [
    `* ${name}`,
    readText(device.modelsPath),
    device.subcircuit,
    OPTIONS,
    ...trials.flatMap((trial, index) => circuit(device, trial, `t${index}`)),
    `.tran 1p ${duration + 1}p 0 ${LONGEST_STEP}p`,
    ...measurements.flat().map(({ label, text }) => `.meas tran ${label} ${text}`),
    ".end",
  ];
  const output = await runNgspice(deck.join("\n"));
  const answers = new Map([...output.matchAll(/^(t\d+_\w+)\s*=\s*(\S+)/gm)].map(([, label, text]) => [label, +text]));
  return measurements.map((ofTrial) => {
    const readings = ofTrial.map(({ probeName, label, text, scale }) => {
      const answer = answers.get(label) ?? Number.NaN;
      if (!Number.isFinite(answer)) throw new Error(`ngspice could not measure "${text}" on ${name}`);
      return [probeName, answer * scale];
    });
    return Object.fromEntries(readings);
  });
}
