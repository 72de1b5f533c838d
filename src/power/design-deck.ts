import { InputError } from "../errors.ts";
import type { LibCell } from "../library/library.ts";
import type { NetId } from "../netlist/ids.ts";
import type { Levels } from "./circuit-states.ts";
import { type CellCircuit, FIRST_PIN, GROUND, SUPPLY } from "./device/cell-circuit.ts";
import { controlBlock, deviceLine, modelCard, settings } from "./device/deck.ts";
import type { DeviceLibrary } from "./device/device-library.ts";
import type { Conditions } from "./device/model.ts";
import { guessStates, HIGH, pinsAt, type StateGuess } from "./device/switch-level.ts";
import { cellsInUse } from "./leakage.ts";
import type { LoadedCircuit } from "./loading.ts";

const LONGEST_LABEL = 40;
const SUPPLY_NODE = "supply";

/** The whole design's transistors in one state. The deck prints each driven net's voltage, and then `power`. */
export interface DesignDeck {
  readonly text: string;
  readonly conditions: Conditions;
  /** The vector that holds the voltage of each net that a cell drives. */
  readonly voltageOf: ReadonlyMap<NetId, string>;
}

/** The number makes a name unique. The label helps the reader, and keeps nothing that ngspice could act on. */
function labelled(prefix: string, id: number, label: string): string {
  return `${prefix}${id}_${label.slice(-LONGEST_LABEL).toLowerCase().replace(/\W/g, "_")}`;
}

const innerNode = (node: number): string => (node === GROUND ? "0" : `p${node}`);

interface Definition {
  readonly name: string;
  readonly circuit: CellCircuit;
  readonly storedStates: readonly StateGuess[];
}

/** Subcircuits and cards, each written once. */
class Definitions {
  private readonly cards = new Map<string, string>();
  private readonly cells = new Map<LibCell, Definition>();
  readonly lines: string[] = [];

  constructor(private readonly devices: DeviceLibrary) {}

  of(cell: LibCell): Definition {
    const definition = this.cells.get(cell) ?? this.define(cell);
    this.cells.set(cell, definition);
    return definition;
  }

  /** A deck has one `scale`, for instance. */
  get options(): CellCircuit["options"] {
    const [first, ...others] = [...this.cells.values()].map(({ circuit }) => circuit);
    const odd = others.find(({ options }) => [...options].join() !== [...first.options].join());
    if (odd) throw new InputError(`${first.cell.name} and ${odd.cell.name} need different SPICE options`);
    return first.options;
  }

  private define(cell: LibCell): Definition {
    const circuit = this.devices.circuitOf(cell);
    const name = labelled("c", this.cells.size, cell.name);
    const body = circuit.devices.map((device, at) => {
      const { model } = device;
      const content = model ? modelCard(model, "") : "";
      if (model && !this.cards.has(content)) {
        this.cards.set(content, labelled("card", this.cards.size, model.name));
        this.lines.push(modelCard(model, this.cards.get(content) as string));
      }
      return deviceLine(device, String(at), innerNode, this.cards.get(content));
    });
    const ports = [SUPPLY, ...circuit.pinNames.map((_, pin) => FIRST_PIN + pin)].map(innerNode);
    this.lines.push(`.subckt ${name} ${ports.join(" ")}`, ...body, ".ends");
    return { name, circuit, storedStates: circuit.cell.sequential ? guessStates(circuit) : [] };
  }
}

export function designDeck(loaded: LoadedCircuit, levels: Levels, devices: DeviceLibrary): DesignDeck {
  const { design, pinSignal } = loaded.network;
  const conditions = devices.sharedConditions(cellsInUse(design));
  const { voltage } = conditions;
  // This refuses a state that some cell cannot rest in.
  loaded.statesAt(levels);
  const definitions = new Definitions(devices);
  const nodeOf = (signal: number): string =>
    labelled("n", signal, signal < design.netCount ? design.netName(signal) : "pin");
  const [used, driven] = [new Set<number>(), new Set<number>()];
  const [placed, starts]: string[][] = [[], []];
  for (const instance of loaded.instances) {
    const cell = design.cellOf(instance);
    const { name, circuit, storedStates } = definitions.of(cell);
    const signals = circuit.pinNames.map(
      (pin) => pinSignal[design.firstPin[instance] + cell.pins.findIndex((one) => one.name === pin)],
    );
    for (const [pin, signal] of signals.entries()) (pin < circuit.cell.inputs.length ? used : driven).add(signal);
    const label = labelled("x", instance, design.instanceName(instance));
    placed.push([label, SUPPLY_NODE, ...signals.map(nodeOf), name].join(" "));
    const pins = signals.reduce((bits, signal, pin) => bits | (levels[signal] << pin), 0);
    const stored = storedStates.findLast((guess) => pinsAt(circuit, guess, HIGH) === pins);
    for (const node of stored ? circuit.gateNodes.filter((gate) => gate >= FIRST_PIN + signals.length) : []) {
      starts.push(`.nodeset v(${label}.${innerNode(node)})=${stored?.levels[node] === HIGH ? voltage : 0}`);
    }
  }
  for (const signal of driven) starts.push(`.nodeset v(${nodeOf(signal)})=${levels[signal] * voltage}`);
  // A high input hangs from the supply, so that what it draws counts as power.
  const sources = [...used]
    .filter((signal) => !driven.has(signal))
    .map((signal) => `v${nodeOf(signal)} ${nodeOf(signal)} ${levels[signal] ? SUPPLY_NODE : 0} 0`);
  const nets = [...driven].filter((signal) => signal < design.netCount);
  const voltageOf = new Map(nets.map((net) => [net, `v(${nodeOf(net)})`]));
  const lines = [
    [
      "Leakage in one state, written by Slackwater. Run it with ngspice -b.",
      ...settings(definitions.options, conditions),
    ],
    definitions.lines,
    [`vsupply ${SUPPLY_NODE} 0 ${voltage}`],
    sources,
    placed,
    starts,
    controlBlock(["op", `let power = -${voltage} * i(vsupply)`], [...voltageOf.values(), "power"]),
  ];
  return { text: lines.flat().join("\n"), conditions, voltageOf };
}
