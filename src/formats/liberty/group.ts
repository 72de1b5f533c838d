import { InputError, type SourceLocation } from "../../errors.ts";
import { parseDecimal } from "./scanner.ts";

export interface LibertyAttribute {
  readonly name: string;
  readonly line: number;
  readonly values: readonly string[];
  /** Table rows and indices, which are never held as text. */
  readonly numbers: readonly number[] | undefined;
}

/** A `cell` group, of which only the braces and quotes have been read. */
export interface DeferredCell extends SourceLocation {
  readonly name: string;
  /** What follows its opening brace. */
  readonly text: Buffer;
  parse(): LibertyGroup;
}

/** One `type (names) { ... }` of a Liberty file, with no meaning attached. */
export class LibertyGroup implements SourceLocation {
  readonly attributes: LibertyAttribute[] = [];
  readonly groups: LibertyGroup[] = [];
  /** Each reads one `internal_power` group. They are half of a library, and most runs never need them. */
  readonly deferred: (() => LibertyGroup)[] = [];
  /** A library's cells, which are not among its `groups`. A design uses few of them. */
  readonly cells: DeferredCell[] = [];

  constructor(
    readonly type: string,
    readonly names: readonly string[],
    readonly file: string,
    readonly line: number,
  ) {}

  get name(): string {
    return this.names[0] ?? this.fail(`group ${this.type} has no name`);
  }

  /** The last definition wins. */
  attribute(name: string): LibertyAttribute | undefined {
    for (let index = this.attributes.length - 1; index >= 0; index--) {
      if (this.attributes[index].name === name) return this.attributes[index];
    }
    return undefined;
  }

  text(name: string): string | undefined {
    return this.attribute(name)?.values[0];
  }

  /** The names in a list such as `related_pin`, however they are separated. */
  list(name: string): string[] {
    return this.attribute(name)?.values.flatMap((value) => value.match(/[^\s,]+/g) ?? []) ?? [];
  }

  number(name: string, position = 0): number | undefined {
    const attribute = this.attribute(name);
    if (!attribute) return undefined;
    const text = attribute.values[position] ?? "";
    const value = parseDecimal(text.trim());
    return Number.isFinite(value) ? value : this.fail(`${name} must be a number, not "${text}"`, name);
  }

  children(...types: string[]): LibertyGroup[] {
    return this.groups.filter((group) => types.includes(group.type));
  }

  child(type: string): LibertyGroup | undefined {
    return this.groups.findLast((group) => group.type === type);
  }

  /** A copy with only some of its groups, so that the rest can be freed. */
  keeping(wanted: (group: LibertyGroup) => boolean): LibertyGroup {
    const copy = new LibertyGroup(this.type, this.names, this.file, this.line);
    for (const attribute of this.attributes) copy.attributes.push(attribute);
    for (const group of this.groups) if (wanted(group)) copy.groups.push(group);
    return copy;
  }

  /** Stops with an error at the named attribute, or else at the group. */
  fail(message: string, attribute = ""): never {
    throw new InputError(message, { file: this.file, line: this.attribute(attribute)?.line ?? this.line });
  }
}
