import { type CellCircuit, type CircuitDevice, FIRST_PIN } from "../device/cell-circuit.ts";
import { Deck, parseResults } from "../device/deck.ts";
import type { DeviceLibrary } from "../device/device-library.ts";
import type { Conditions } from "../device/model.ts";
import { isBsim4 } from "../device/operating-point.ts";
import { type DeviceTable, tabulate } from "./device-table.ts";

const STEPS = 24;
const VOLTS_PER_KELVIN = 8.617333262e-5;
const ZERO_CELSIUS = 273.15;
/** Drain, gate, source and bulk. */
const TERMINALS = [0, 1, 2, 3].map((terminal) => FIRST_PIN + terminal);

const signOf = ({ model }: CircuitDevice): number => (model?.type === "pmos" ? -1 : 1);
const probe = (copy: number, terminal: number): string => `i(b${copy}_${terminal})`;
const gateToBulk = (copy: number): string => `@m${copy}_0[igb]`;

/** One transistor twice, off and on, swept over its source voltage and the voltage across it. */
function sweepDeck(circuit: CellCircuit, device: CircuitDevice, conditions: Conditions): string {
  const deck = new Deck({ ...circuit, devices: [{ ...device, nodes: TERMINALS }] }, conditions);
  const supply = signOf(device) * conditions.voltage;
  // Steps grow with the square, since nodes in a stack sit close to the rail.
  const [lift, across] = ["lift", "across"].map((node) => `(${supply / STEPS ** 2})*v(${node})*v(${node})`);
  deck.add("vlift lift 0 0");
  deck.add("vacross across 0 0");
  for (const copy of [0, 1]) {
    deck.addCopy(copy);
    for (const [terminal, volts] of [`${lift}+${across}`, copy * supply, lift, 0].entries()) {
      deck.add(`b${copy}_${terminal} ${Deck.node(copy, TERMINALS[terminal])} 0 v=${volts}`);
      if (terminal > 0) deck.ask(probe(copy, terminal));
    }
    if (!isBsim4(circuit)) continue;
    deck.add(`.save all ${gateToBulk(copy)}`);
    deck.ask(gateToBulk(copy));
  }
  return deck.text(`dc vacross 0 ${STEPS} 1 vlift 0 ${STEPS} 1`);
}

function readTable(
  output: string,
  circuit: CellCircuit,
  device: CircuitDevice,
  { voltage, temperature }: Conditions,
): DeviceTable {
  const results = parseResults(output);
  const sign = signOf(device);
  // What tunnels from the gate leaves by the bulk too, and is already counted at the gate.
  const junction = (copy: number): number[] => {
    const tunnelling = isBsim4(circuit) ? results(gateToBulk(copy)) : [];
    return results(probe(copy, 3)).map((amperes, at) => sign * amperes - (tunnelling[at] ?? 0));
  };
  return tabulate(
    { type: sign > 0 ? "nmos" : "pmos", voltage, thermalVoltage: VOLTS_PER_KELVIN * (temperature + ZERO_CELSIUS) },
    Array.from({ length: STEPS + 1 }, (_, step) => voltage * (step / STEPS) ** 2),
    [0, 1].map((copy) => ({
      gate: results(probe(copy, 1)),
      outOfSource: results(probe(copy, 2)).map((amperes) => sign * amperes),
      junction: junction(copy),
    })),
  );
}

const tablesByDeck = new WeakMap<DeviceLibrary, Map<string, DeviceTable>>();

/** A table for each of a cell's transistors. Those with the same card and size share one, across cells. */
export function measureDevices(
  devices: DeviceLibrary,
  circuit: CellCircuit,
  conditions: Conditions,
): Map<CircuitDevice, DeviceTable> {
  const tables = tablesByDeck.get(devices) ?? new Map<string, DeviceTable>();
  tablesByDeck.set(devices, tables);
  const decks = circuit.devices.map((device) => sweepDeck(circuit, device, conditions));
  const missing = [...new Set(decks)].filter((deck) => !tables.has(deck));
  for (const [at, output] of (missing.length > 0 ? devices.simulate(missing) : []).entries()) {
    tables.set(missing[at], readTable(output, circuit, circuit.devices[decks.indexOf(missing[at])], conditions));
  }
  return new Map(circuit.devices.map((device, at) => [device, tables.get(decks[at]) as DeviceTable]));
}
