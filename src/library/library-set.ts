import { InputError, listSome, located, type Notify } from "../errors.ts";
import type { LibCell, Library, Units } from "./library.ts";
import { readLibraries } from "./read-library.ts";
import { Thresholds } from "./thresholds.ts";

/** Every loaded library. Where two have a cell of one name, the first loaded is the one that name means. */
export class LibrarySet {
  readonly libraries: Library[] = [];
  readonly cells = new Map<string, LibCell>();
  readonly thresholds = new Thresholds(this.cells);
  private readonly dontUse = new Map<LibCell, boolean>();

  constructor(private readonly notify: Notify) {}

  /** The first library's units are the ones the user types and reads. */
  get units(): Units {
    if (this.libraries.length === 0) throw new InputError("no library is loaded. Load one with read_liberty.");
    return this.libraries[0].units;
  }

  read(path: string): void {
    for (const library of readLibraries(path)) {
      const repeated: LibCell[] = [];
      for (const cell of library.cells.values()) {
        if (this.cells.has(cell.name)) repeated.push(cell);
        else this.cells.set(cell.name, cell);
      }
      this.libraries.push(library);
      if (repeated.length > 0) {
        const names = listSome(
          repeated.map((cell) => cell.name),
          3,
        );
        const first = this.cells.get(repeated[0].name)?.library.file;
        this.notify(
          "warning",
          located(`already loaded from ${first}, which stays in use: ${names}`, repeated[0].where),
        );
      }
      if (library.defaultWireLoad) {
        const model = `default_wire_load ${library.defaultWireLoad} of ${library.name}`;
        this.notify("note", `${model} is not applied, as in OpenSTA. PrimeTime would apply it.`);
      }
    }
  }

  isDontUse(cell: LibCell): boolean {
    return this.dontUse.get(cell) ?? cell.dontUse;
  }

  setDontUse(cell: LibCell, value: boolean): void {
    this.dontUse.set(cell, value);
  }
}
