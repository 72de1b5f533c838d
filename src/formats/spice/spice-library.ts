import type { SourceLocation } from "../../errors.ts";

/** Lower-case name to value. A value is kept as written, since it may be an expression of other parameters. */
export type Parameters = Map<string, string>;

export interface ModelCard {
  readonly name: string;
  /** `nmos`, `pmos`, `d` and so on. */
  readonly type: string;
  readonly parameters: Parameters;
  readonly where: SourceLocation;
}

export interface Element {
  /** Its first letter gives the kind: `m` for a transistor, `x` for a subcircuit. */
  readonly name: string;
  /** The nodes, then the model, subcircuit or value. */
  readonly words: readonly string[];
  readonly parameters: Parameters;
  readonly where: SourceLocation;
}

/** What is defined at the top level or inside one subcircuit, by lower-case name. */
export interface Scope {
  readonly subcircuits: Map<string, Subcircuit>;
  readonly models: Map<string, ModelCard>;
  readonly parameters: Parameters;
}

export interface Subcircuit extends Scope {
  readonly name: string;
  readonly ports: readonly string[];
  readonly elements: Element[];
  readonly where: SourceLocation;
}

/** SPICE ignores case, so every name in here is in lower case. */
export interface SpiceLibrary extends Scope {
  readonly globalNodes: Set<string>;
  /** The `.option` settings that change what a device is, such as `scale`. */
  readonly options: Map<string, number>;
}
