import { LibertyGroup } from "../formats/liberty/group.ts";
import { BY_POSITION, type VerilogModule } from "../formats/verilog/module.ts";
import { type LibCell, type LibPin, perCell } from "../library/library.ts";
import type { LibrarySet } from "../library/library-set.ts";

/** Supply pins as netlists name them, for libraries that do not declare theirs. */
export const USUAL_SUPPLY = /^(V(DD|SS|CC|PWR|GND|PB|NB|PP|BB|NW|PW)|GND)!?$/i;

export const passivePin = (name: string, index: number, source: LibertyGroup): LibPin => ({
  name,
  source,
  index,
  direction: "input",
  capacitance: [0, 0, 0, 0],
  function: undefined,
  threeState: undefined,
  arcSets: [],
  checks: [],
});

const INERT = {
  area: 0,
  ports: new Map(),
  pins: [],
  groundPins: [],
  storage: [],
  leakageGroups: [],
  defaultLeakage: 0,
  thresholdGroup: undefined,
  dontUse: true,
  dontTouch: true,
  blackBox: true,
  untimable: undefined,
} satisfies Partial<LibCell>;

/**
 * A stand-in for the unknown cell of an instance, with the ports that the module's instances of it connect.
 * It has no pins if they connect only supplies, as tap and filler cells do.
 */
export function blackBoxFor(module: VerilogModule, example: number, libraries: LibrarySet): LibCell {
  const { names, instanceType, instanceFirstConnection, connectionPort, connectionFirstBit } = module;
  const supplies = new Set([...libraries.cells.values()].flatMap((cell) => cell.supplyPins));
  const widths = new Map<string, number>();
  for (let instance = example; instance >= 0; instance = instanceType.indexOf(instanceType[example], instance + 1)) {
    const first = instanceFirstConnection[instance];
    for (let connection = first; connection < instanceFirstConnection[instance + 1]; connection++) {
      const port =
        connectionPort[connection] === BY_POSITION ? `p${connection - first}` : names[connectionPort[connection]];
      const width = connectionFirstBit[connection + 1] - connectionFirstBit[connection];
      if (!supplies.has(port) && !USUAL_SUPPLY.test(port)) widths.set(port, Math.max(width, widths.get(port) ?? 0));
    }
  }
  const name = names[instanceType[example]];
  const where = new LibertyGroup("cell", [name], module.file, module.instanceLine[example]);
  const pins: LibPin[] = [];
  const addPins = (port: string, width: number): number[] =>
    Array.from({ length: width }, (_, at) => {
      return pins.push(passivePin(width > 1 ? `${port}[${width - 1 - at}]` : port, pins.length, where)) - 1;
    });
  const { file } = module;
  const { units } = libraries;
  return {
    ...INERT,
    name,
    library: {
      name: "",
      file,
      units,
      source: where,
      cells: new Map(),
      defaultWireLoad: undefined,
      leakageModelFile: undefined,
    },
    where,
    ports: new Map([...widths].map(([port, width]) => [port, addPins(port, width)])),
    pins,
    supplyPins: [...supplies],
  };
}

/** What an instance of a cell becomes when it is deleted, so that its id can stay. */
export const deletedCell = perCell((cell): LibCell => ({ ...cell, ...INERT, name: "(deleted)" }));
