import { InputError, listSome } from "../../errors.ts";
import type { Design } from "../../netlist/design.ts";
import { findCells, findNets } from "../../netlist/find.ts";
import { type InstanceId, type NetId, NONE } from "../../netlist/ids.ts";
import { NamePattern } from "../../netlist/name-pattern.ts";

const EXAMPLES_KEPT = 5;
const DEEPEST_SCOPE_SUGGESTED = 2;

/** Where one scope of the file lies. */
type Place =
  | { readonly kind: "outside"; readonly path: readonly string[] }
  /** How its names may start in the netlist, which may have been flattened with slashes or dots. */
  | { readonly kind: "design"; readonly prefixes: readonly string[] }
  | { readonly kind: "cell"; readonly instance: InstanceId }
  | { readonly kind: "cell model" };

const TOP: Place = { kind: "design", prefixes: [""] };
const literally = (name: string): NamePattern => new NamePattern(name.replace(/[*?\\]/g, "\\$&"));

/** Follows the scopes of a VCD or SAIF file, and finds the design's nets for its names. */
export class NameMatcher {
  private matched = 0;
  private unmatched = 0;
  private readonly examples: string[] = [];
  private readonly outerScopes = new Set<string>();
  private readonly places: Place[] = [{ kind: "outside", path: [] }];
  /** The path of the scope that is taken for the design, once it is met. */
  private designScope: string | undefined;

  constructor(
    private readonly design: Design,
    private readonly file: string,
    /** The design's place in the file; by default the outermost scope. */
    private readonly scope: string | undefined,
  ) {}

  /** False where names are of no interest: outside the design, or inside the model of a library cell. */
  get isInDesign(): boolean {
    return this.place.kind === "design" || this.place.kind === "cell";
  }

  enter(name: string): void {
    this.places.push(this.inner(name));
  }

  leave(): void {
    this.places.pop();
  }

  /** The nets of a signal that has so many bits, left bit first. None if it matches nothing. */
  netsOf(name: string, width = 1): NetId[] {
    const { design, place } = this;
    if (place.kind === "cell") {
      // Other names here are supplies and the insides of the model, which are no mismatch.
      const { pins, ports } = design.cellOf(place.instance);
      const indices = ports.get(name) ?? pins.filter((pin) => pin.name === name).map(({ index }) => index);
      if (indices.length !== width) return [];
      this.matched += width;
      return indices.map((index) => design.pinNet[design.firstPin[place.instance] + index]);
    }
    if (place.kind !== "design") return [];
    for (const prefix of place.prefixes) {
      const bits = findNets(design, literally(prefix + name));
      if (bits.length !== width) continue;
      this.matched += width;
      return bits.map(({ scope, bit }) => design.netOfBit(scope, bit));
    }
    this.unmatched += width;
    if (this.examples.length < EXAMPLES_KEPT) this.examples.push(place.prefixes[0] + name);
    return [];
  }

  /** The net of a signal of one bit, or `NONE`. */
  netOf(name: string): NetId {
    return this.netsOf(name)[0] ?? NONE;
  }

  /** Fails if the file says nothing of the design. */
  requireMatch(): void {
    if (this.scope !== undefined && this.designScope === undefined) {
      throw new InputError(`${this.file} has no scope ${this.scope}.${this.scopesHint("It has")}`);
    }
    if (this.matched === 0)
      throw new InputError(this.mismatch() ?? `${this.file} has no signals of ${this.design.name}`);
  }

  /** A message that counts the names that matched nothing, if there are any. */
  mismatch(): string | undefined {
    const { matched, unmatched, examples, design } = this;
    if (unmatched === 0) return undefined;
    const hint =
      this.scope === undefined && unmatched > matched
        ? this.scopesHint("Name the design with -scope. The file has")
        : "";
    const count = `${unmatched} of ${matched + unmatched} names in ${this.file} matched nothing in ${design.name}`;
    return `${count}, such as ${examples.join(", ")}.${hint}`;
  }

  private get place(): Place {
    return this.places[this.places.length - 1];
  }

  private scopesHint(lead: string): string {
    return this.outerScopes.size > 0 ? ` ${lead} ${listSome([...this.outerScopes])}.` : "";
  }

  private inner(name: string): Place {
    const { place, scope } = this;
    if (place.kind === "cell" || place.kind === "cell model") return { kind: "cell model" };
    if (place.kind === "outside") {
      const path = [...place.path, name];
      if (path.length <= DEEPEST_SCOPE_SUGGESTED) this.outerScopes.add(path.join("/"));
      const wanted = scope?.replace(/^\/|\/$/g, "");
      if (wanted && wanted !== path.join("/") && wanted !== path.join(".")) return { kind: "outside", path };
      this.designScope = path.join("/");
      return TOP;
    }
    if (scope === undefined && place === TOP) this.outerScopes.add(`${this.designScope}/${name}`);
    const paths = place.prefixes.map((prefix) => prefix + name);
    for (const path of paths) {
      const [found] = findCells(this.design, literally(path));
      if (typeof found === "number") return { kind: "cell", instance: found };
      if (found) return { kind: "design", prefixes: [found.prefix] };
    }
    return { kind: "design", prefixes: [`${paths[0]}/`, `${paths[paths.length - 1]}.`] };
  }
}
