import { type Cell, cellName, type Network, type Stage } from "./cells.ts";
import { MODELS_PATH, type Threshold } from "./process.ts";

export const LENGTH_NM = 45;
const UNIT_WIDTH_NM = { nmos: 300, pmos: 450 };
/** Velocity saturation makes a stack of two much better than half as strong, so it is widened by only this much. */
const WIDENING_PER_STACKED_DEVICE = 1 / 3;
const GATE_PITCH_UM = 0.19;
const ROW_HEIGHT_UM = 1.4;

type Polarity = keyof typeof UNIT_WIDTH_NM;

export interface Transistor {
  readonly polarity: Polarity;
  readonly drain: string;
  readonly gate: string;
  readonly source: string;
  readonly widthNm: number;
}

/** One flavour of a cell, ready to simulate. */
export interface Device {
  readonly cell: Cell;
  readonly name: string;
  readonly threshold: string;
  readonly modelsPath: string;
  readonly subcircuit: string;
}

/** How a flavour builds one of a cell's transistors. */
export type Build = (transistor: Transistor) => { readonly model: string; readonly lengthNm: number };

function dual(network: Network): Network {
  return typeof network === "string" ? network : { series: !network.series, parts: network.parts.map(dual) };
}

function stackHeight(network: Network): number {
  if (typeof network === "string") return 1;
  const heights = network.parts.map(stackHeight);
  return network.series ? heights.reduce((sum, height) => sum + height) : Math.max(...heights);
}

const railOf = (polarity: Polarity): string => (polarity === "nmos" ? "VSS" : "VDD");

function networkOf({ pullDown, enable }: Stage, polarity: Polarity): Network {
  const network = polarity === "nmos" ? pullDown : dual(pullDown);
  return enable ? { series: true, parts: [enable[polarity], network] } : network;
}

function transistorsOf(cell: Cell): Transistor[] {
  const transistors: Transistor[] = [];
  let stackNodes = 0;
  for (const stage of cell.stages) {
    for (const polarity of ["nmos", "pmos"] as const) {
      const place = (network: Network, drain: string, source: string, othersInStack: number): void => {
        if (typeof network === "string") {
          const width = UNIT_WIDTH_NM[polarity] * stage.size * (1 + WIDENING_PER_STACKED_DEVICE * othersInStack);
          transistors.push({ polarity, drain, gate: network, source, widthNm: Math.round(width) });
        } else if (network.series) {
          const nodes = [drain, ...network.parts.slice(1).map(() => `n${++stackNodes}`), source];
          for (const [index, part] of network.parts.entries()) {
            place(part, nodes[index], nodes[index + 1], othersInStack + stackHeight(network) - stackHeight(part));
          }
        } else {
          for (const part of network.parts) place(part, drain, source, othersInStack);
        }
      };
      place(networkOf(stage, polarity), stage.output, railOf(polarity), 0);
    }
  }
  return transistors;
}

/** In square micrometres: a gate pitch for each PMOS finger, and one to separate the cell from its neighbour. */
export function areaOf(cell: Cell): number {
  const widestFinger = 2 * UNIT_WIDTH_NM.pmos - 1;
  const fingers = transistorsOf(cell)
    .filter(({ polarity }) => polarity === "pmos")
    .reduce((sum, { widthNm }) => sum + Math.ceil(widthNm / widestFinger), 0);
  return (fingers + 1) * GATE_PITCH_UM * ROW_HEIGHT_UM;
}

export function subcircuit(name: string, cell: Cell, build: Build): string {
  const devices = transistorsOf(cell).map((transistor, index) => {
    const { polarity, drain, gate, source, widthNm } = transistor;
    const { model, lengthNm } = build(transistor);
    return `M${index + 1} ${drain} ${gate} ${source} ${railOf(polarity)} ${model} W=${widthNm}n L=${lengthNm}n`;
  });
  const header = `.subckt ${name} ${[...cell.inputs, cell.output].join(" ")} VDD VSS`;
  return [header, ...devices, ".ends", ""].join("\n");
}

export function sw45Device(cell: Cell, threshold: Threshold): Device {
  const name = cellName(cell, threshold);
  const build: Build = ({ polarity }) => ({ model: `${polarity}_${threshold.toLowerCase()}`, lengthNm: LENGTH_NM });
  return { cell, name, threshold, modelsPath: MODELS_PATH, subcircuit: subcircuit(name, cell, build) };
}

export function netlistFile(process: string, devices: readonly Device[]): string {
  const header = `* ${process} cells, for the cards in ${process}_models.sp. Written by \`npm run characterize\`: do not edit.\n`;
  return [header, ...devices.map((device) => device.subcircuit)].join("\n");
}
