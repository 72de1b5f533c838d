import { InputError } from "../errors.ts";
import type { Gate } from "../formats/gates.ts";
import { LIMITS } from "../formats/limits.ts";
import {
  BY_POSITION,
  elementNames,
  fitConstant,
  nameOfBit,
  nameOfWire,
  SIGN_MARK,
  type VerilogModule,
} from "../formats/verilog/module.ts";
import { type Connection, ModuleDraft } from "../formats/verilog/module-draft.ts";
import type { CellFinder } from "../library/cell-finder.ts";
import { GateBuilder, MissingCell } from "../library/gate-builder.ts";

/** What elaboration must know of the cell or module that an instance is of. */
export interface InstancePorts {
  /** The order that connections by position follow. Missing for a black box. */
  readonly order: readonly string[] | undefined;
  widthOf(port: string): number | undefined;
}

function connectionsOf(source: VerilogModule, instance: number, order: InstancePorts["order"]): Connection[] {
  const { names, instanceFirstConnection, connectionPort, connectionFirstBit } = source;
  const first = instanceFirstConnection[instance];
  const count = instanceFirstConnection[instance + 1] - first;
  // With too many, they stay by position, for linking to refuse.
  const byPosition = order && count <= order.length ? order : [];
  return Array.from({ length: count }, (_, offset) => {
    const at = first + offset;
    return {
      port: connectionPort[at] === BY_POSITION ? byPosition[offset] : names[connectionPort[at]],
      bits: source.connectionBits.slice(connectionFirstBit[at], connectionFirstBit[at + 1]),
      isConstant: source.constantConnections.has(at),
    };
  });
}

/** Copies the instances, and spells out arrays: each takes a connection whole, or else its own part from the left. */
function copyInstances(source: VerilogModule, draft: ModuleDraft, portsOf: (instance: number) => InstancePorts): void {
  let arrayBits = 0;
  for (const [instance, nameId] of source.instanceName.entries()) {
    const [name, type, line] = [
      source.names[nameId],
      source.names[source.instanceType[instance]],
      source.instanceLine[instance],
    ];
    const fail = (fault: string): never => {
      throw new InputError(`the array ${name} of ${type} ${fault}`, { file: source.file, line });
    };
    const { order, widthOf } = portsOf(instance);
    const connections = connectionsOf(source, instance, order);
    const overrides = source.instanceOverrides.get(instance);
    const range = source.instanceRange.get(instance);
    if (!range) {
      draft.addInstance(name, type, line, connections, overrides);
      continue;
    }
    const elements = elementNames(name, range);
    const shares = connections.map(({ port, bits: given }): ((at: number) => Connection) => {
      const width = (port === undefined ? undefined : widthOf(port)) ?? 1;
      const bits = given[0] === SIGN_MARK ? fitConstant(given, given.length - 1) : Array.from(given);
      arrayBits += width * elements.length;
      if (arrayBits > LIMITS.expansion) fail(`connects more than ${LIMITS.expansion} bits`);
      if (bits.length === 0 || bits.length === width) return () => ({ port, bits });
      const needed = width * elements.length;
      if (bits.length !== needed)
        fail(`connects ${bits.length} bits to ${port ?? "a port"}, which takes ${width} or ${needed}`);
      return (at) => ({ port, bits: bits.slice(at * width, (at + 1) * width) });
    });
    elements.forEach((element, at) => {
      draft.addInstance(
        element,
        type,
        line,
        shares.map((share) => share(at)),
        overrides,
      );
    });
  }
}

/** The cell that drives a gate's output takes its name. Any others, and the nets between them, are named after it. */
function mapGates(source: VerilogModule, draft: ModuleDraft, cells: CellFinder): void {
  let gate: Gate;
  let name: string;
  const builder = new GateBuilder<number>(cells, {
    newNet: () => draft.addWire(draft.freshName(`${name}_n`)),
    constant: (level) => level,
    addCell(cell, nets) {
      const connections = [...nets].map(([port, bit]) => ({ port, bits: [bit] }));
      const isLast = connections[connections.length - 1].bits[0] === gate.output;
      draft.addInstance(isLast ? name : draft.freshName(name), cell.name, gate.line, connections);
    },
  });
  for (gate of source.gates) {
    const { logic, inputs, output, line } = gate;
    name = gate.name ?? draft.freshName(`u_${nameOfBit(source, output).replace(/\W+/g, "_").replace(/_$/, "")}`);
    try {
      if (logic === "flip-flop") builder.flipFlop(inputs[0], inputs[1], output);
      else builder.expression(logic, (position) => inputs[Number(position)], output);
    } catch (error) {
      if (!(error instanceof MissingCell)) throw error;
      throw new InputError(`the gate on ${nameOfBit(source, output)} cannot be built: ${error.message}`, {
        file: source.file,
        line,
      });
    }
  }
}

/** The module with nothing in it but single instances of cells and modules, connected by name where that is known. */
export function elaborate(
  source: VerilogModule,
  portsOf: (instance: number) => InstancePorts,
  cells: () => CellFinder,
): VerilogModule {
  const draft = new ModuleDraft(source.name, source);
  for (let wire = 0; wire < source.wireName.length; wire++)
    draft.addWire(nameOfWire(source, wire), undefined, source.wireRange.get(wire));
  for (const { name } of source.gates) if (name !== undefined) draft.reserve(name);
  copyInstances(source, draft, portsOf);
  if (source.gates.length > 0) mapGates(source, draft, cells());
  const { ports, assignments, parameters } = source;
  return { ...draft.finish(), ports, assignments, parameters };
}
