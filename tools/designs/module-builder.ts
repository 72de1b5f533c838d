import { CELLS, type Cell, cellName } from "../characterize/cells.ts";

/** A net as Verilog writes it: a name, a bit or a slice. */
export type Net = string;

interface Instance {
  readonly type: string;
  readonly name: string;
  readonly inputs: Readonly<Record<string, Net>>;
  readonly outputs: Readonly<Record<string, Net>>;
}

interface Gate {
  readonly cell: Cell;
  readonly name: string;
  readonly inputs: readonly Net[];
  readonly output: Net;
}

interface Port {
  readonly direction: "input" | "output";
  readonly name: string;
  readonly width: number;
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** Collects one module's ports and instances, and writes it as structural Verilog. */
export class ModuleBuilder {
  private readonly ports: Port[] = [];
  private readonly instances: Instance[] = [];
  private readonly gates: Gate[] = [];
  private readonly wires = new Set<Net>();

  constructor(
    readonly name: string,
    private readonly flavourOf = (cell: Cell): string => cellName(cell, "SVT"),
  ) {}

  /** Declares a port and returns its bits, lowest first. */
  port(direction: Port["direction"], name: string, width = 1): Net[] {
    this.ports.push({ direction, name, width });
    return width === 1 ? [name] : range(width).map((bit) => `${name}[${bit}]`);
  }

  /** The net that instance `name` drives, unless it is given another. */
  wire(name: string): Net {
    this.wires.add(`n_${name}`);
    return `n_${name}`;
  }

  /** The instance name that `wire` was given. */
  driverOf(wire: Net): string {
    return wire.slice("n_".length);
  }

  /** Adds a cell such as "NAND2" or "BUF_X4", and returns the net that it drives. */
  gate(type: string, name: string, inputs: readonly Net[], output: Net = this.wire(name)): Net {
    const [kind, drive = "1"] = type.split("_X");
    const cell = CELLS.find((each) => each.kind === kind && each.drive === Number(drive));
    if (cell?.inputs.length !== inputs.length) throw new Error(`there is no ${type} with ${inputs.length} inputs`);
    this.gates.push({ cell, name, inputs, output });
    this.instantiate({
      type: this.flavourOf(cell),
      name,
      inputs: Object.fromEntries(cell.inputs.map((pin, index) => [pin, inputs[index]])),
      outputs: { [cell.output]: output },
    });
    return output;
  }

  instantiate(instance: Instance): void {
    this.instances.push(instance);
  }

  /** A flat module with the same ports and nets, in which `rebuild` adds what stands for each gate. */
  remapped(
    name: string,
    flavourOf: (cell: Cell) => string,
    rebuild: (mapped: ModuleBuilder, gate: Gate) => void,
  ): ModuleBuilder {
    const mapped = new ModuleBuilder(name, flavourOf);
    mapped.ports.push(...this.ports);
    for (const wire of this.wires) mapped.wires.add(wire);
    for (const gate of this.gates) rebuild(mapped, gate);
    return mapped;
  }

  /** Generators build regular arrays; this drops the corners that no output depends on. */
  private liveInstances(): Instance[] {
    let live = this.instances;
    for (;;) {
      const read = new Set(live.flatMap(({ inputs }) => Object.values(inputs)));
      const isNeeded = (net: Net): boolean => read.has(net) || !this.wires.has(net);
      const kept = live.filter(({ outputs }) => Object.values(outputs).some(isNeeded));
      if (kept.length === live.length) return live;
      live = kept;
    }
  }

  verilog(): string {
    const instances = this.liveInstances();
    const wires = instances.flatMap(({ outputs }) => Object.values(outputs)).filter((net) => this.wires.has(net));
    const statements = [
      ...this.ports.map(({ direction, name, width }) => `${direction} ${width > 1 ? `[${width - 1}:0] ` : ""}${name}`),
      ...wires.map((net) => `wire ${net}`),
      ...instances.map(({ type, name, inputs, outputs }) => {
        const connections = Object.entries({ ...inputs, ...outputs }).map(([pin, net]) => `.${pin}(${net})`);
        return `${type} ${name} (${connections.join(", ")})`;
      }),
    ];
    const header = `module ${this.name} (${this.ports.map(({ name }) => name).join(", ")});`;
    return [header, ...statements.map((statement) => `  ${statement};`), "endmodule", ""].join("\n");
  }
}
