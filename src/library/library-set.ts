import { InputError, listSome, located, type Notify } from "../errors.ts";
import type { DeferredCell } from "../formats/liberty/group.ts";
import { LazyMap } from "./lazy-map.ts";
import type { LibCell, Library, Units } from "./library.ts";
import { reordered, reorderingOf } from "./pin-orders.ts";
import { readLibraries } from "./read-library.ts";
import { pinSignature } from "./signatures.ts";
import { Thresholds } from "./thresholds.ts";

function isFaulty({ cells }: Library): boolean {
  try {
    for (const name of cells.keys()) cells.get(name);
    return false;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

/** Every loaded library. Where two have a cell of one name, the first loaded is the one that name means. */
export class LibrarySet {
  readonly libraries: Library[] = [];
  readonly cells = new LazyMap<LibCell>();
  readonly thresholds = new Thresholds(this.cells);
  private readonly ownerOf = new Map<string, Library>();
  private readonly cornerOf = new Map<Library, string>();
  private readonly dontUse = new Map<LibCell, boolean>();

  constructor(private readonly notify: Notify) {}

  /** The first library's units are the ones the user types and reads. */
  get units(): Units {
    if (this.libraries.length === 0) throw new InputError("no library is loaded. Load one with read_liberty.");
    return this.libraries[0].units;
  }

  /** A library for no corner in particular serves them all. */
  read(path: string, corner?: string): void {
    for (const library of readLibraries(path)) {
      this.dropFaulty(library.name);
      if (corner !== undefined) this.cornerOf.set(library, corner);
      this.add(library, corner);
      if (library.defaultWireLoad) {
        const model = `default_wire_load ${library.defaultWireLoad} of ${library.name}`;
        this.notify("note", `${model} is not applied, as in OpenSTA. PrimeTime would apply it.`);
      }
    }
  }

  /** A fault in a big library shows only when its cell is first used. Reading the mended file must then replace it. */
  private dropFaulty(name: string): void {
    const at = this.libraries.findIndex((library) => library.name === name && isFaulty(library));
    if (at < 0) return;
    const [faulty] = this.libraries.splice(at, 1);
    for (const cell of faulty.cells.keys()) {
      if (this.ownerOf.get(cell) !== faulty) continue;
      this.ownerOf.delete(cell);
      this.cells.delete(cell);
    }
  }

  private add(library: Library, corner: string | undefined): void {
    const repeated: DeferredCell[] = [];
    for (const cell of library.source.cells) {
      const owner = this.ownerOf.get(cell.name);
      if (!owner) {
        this.ownerOf.set(cell.name, library);
        this.cells.define(cell.name, () => library.cells.get(cell.name) as LibCell);
      } else if (owner !== library && this.cornerOf.get(owner) === corner) repeated.push(cell);
    }
    this.libraries.push(library);
    if (repeated.length === 0) return;
    const names = repeated.map((cell) => cell.name);
    const first = this.ownerOf.get(names[0])?.file;
    const message = `already loaded from ${first}, which stays in use: ${listSome(names, 3)}`;
    this.notify("warning", located(message, repeated[0]));
  }

  /** The same cell as characterised for a corner. */
  atCorner(cell: LibCell, corner: string): LibCell {
    const standsFor = reorderingOf(cell);
    if (standsFor) return reordered(this.atCorner(standsFor.cell, corner), standsFor.order);
    if (cell.blackBox || this.cornerOf.get(cell.library) === corner) return cell;
    const among = (wanted: string | undefined): LibCell | undefined =>
      this.libraries
        .find((library) => this.cornerOf.get(library) === wanted && library.cells.has(cell.name))
        ?.cells.get(cell.name);
    const found = among(corner) ?? (this.cornerOf.has(cell.library) ? among(undefined) : cell);
    if (!found) throw new InputError(`cell ${cell.name} is in no library of corner ${corner}`);
    if (pinSignature(found) === pinSignature(cell)) return found;
    throw new InputError(
      `cell ${cell.name} has other pins at corner ${corner} than in ${cell.library.file}`,
      found.where,
    );
  }

  isDontUse(cell: LibCell): boolean {
    return this.dontUse.get(cell) ?? cell.dontUse;
  }

  setDontUse(cell: LibCell, value: boolean): void {
    this.dontUse.set(cell, value);
  }
}
