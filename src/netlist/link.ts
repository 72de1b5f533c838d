import { didYouMean, InputError, listSome, type Notify } from "../errors.ts";
import type { VerilogModule } from "../formats/verilog/module.ts";
import type { LibCell } from "../library/library.ts";
import type { LibrarySet } from "../library/library-set.ts";
import { Binder } from "./bind-module.ts";
import { Design } from "./design.ts";
import { flatten } from "./flatten.ts";

export interface LinkRequest {
  /** By default, the only module that no other uses. */
  readonly top?: string;
  readonly blackBoxes?: boolean;
}

function findTop(
  modules: ReadonlyMap<string, VerilogModule>,
  libraries: LibrarySet,
  name: string | undefined,
): VerilogModule {
  if (modules.size === 0) throw new InputError("no netlist is loaded. Load one with read_verilog.");
  const named = name === undefined ? undefined : modules.get(name);
  if (named) return named;
  const used = new Set(
    [...modules.values()].flatMap((module) => [...new Set(module.instanceType)].map((type) => module.names[type])),
  );
  const tops = [...modules.keys()].filter((candidate) => !used.has(candidate) && !libraries.cells.has(candidate));
  if (name === undefined && tops.length === 1) return modules.get(tops[0]) as VerilogModule;
  const choice = ` The top could be: ${listSome(tops.length > 0 ? tops : [...modules.keys()])}.`;
  if (name === undefined) throw new InputError(`name the module to link.${choice}`);
  throw new InputError(`no module named ${name} has been read.${didYouMean(name, modules.keys()) || choice}`);
}

function describeUses(design: Design, wanted: (cell: LibCell) => boolean): string {
  if (!design.cells.some(wanted)) return "";
  const uses = new Map<string, number>();
  for (const id of design.instanceCell) {
    const cell = design.cells[id];
    if (wanted(cell)) uses.set(cell.name, (uses.get(cell.name) ?? 0) + 1);
  }
  return [...uses].map(([name, count]) => `${name} (${count})`).join(", ");
}

export function link(
  modules: ReadonlyMap<string, VerilogModule>,
  libraries: LibrarySet,
  request: LinkRequest,
  notify: Notify,
): Design {
  const binder = new Binder(modules, libraries, request.blackBoxes ?? false);
  const top = binder.bind(findTop(modules, libraries, request.top));
  const design = new Design(flatten(top, binder.cells), binder.cells);
  const { gates, cells } = binder.mapped;
  if (gates > 0) notify("note", `gates that name no cell are mapped by function: ${gates}, onto ${cells} cells`);
  const unconnected = describeUses(design, (cell) => cell.blackBox && cell.pins.length === 0);
  if (unconnected) notify("note", `cells in no library and on no signal count for nothing: ${unconnected}`);
  const boxes = describeUses(design, (cell) => cell.blackBox && cell.pins.length > 0);
  if (boxes) notify("warning", `black boxes have no timing, load or leakage: ${boxes}`);
  if (binder.hollow.length > 0) notify("warning", `empty modules drive nothing: ${binder.hollow.join(", ")}`);
  return design;
}
