import { InputError } from "../../src/errors.ts";
import type { Library } from "../../src/library/library.ts";
import { asList, TclHandle, type Value } from "../tcl/index.ts";

export const LIBRARY_PROPERTIES = new Map<string, (library: Library) => string>([
  ["full_name", ({ name }) => name],
  ["object_class", () => "lib"],
  ["name", ({ name }) => name],
  ["filename", ({ file }) => file],
]);

/** A library as a Tcl value. Commands take libraries by name, which is what this is as a string. */
export class LibraryHandle extends TclHandle {
  constructor(private readonly library: Library) {
    super();
  }

  override toString(): string {
    return this.library.name;
  }

  property(name: string): string {
    const get = LIBRARY_PROPERTIES.get(name);
    if (get) return get(this.library);
    throw new InputError(`a library has no property ${name}. It has ${[...LIBRARY_PROPERTIES.keys()].join(", ")}.`);
  }
}

/** The libraries in a value, if it holds nothing else. */
export function librariesIn(value: Value): readonly LibraryHandle[] | undefined {
  if (typeof value === "string") return undefined;
  const items = value instanceof TclHandle ? [value] : asList(value);
  return items.length > 0 && items.every((item) => item instanceof LibraryHandle) ? items : undefined;
}
