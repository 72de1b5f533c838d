/**
 * Values are immutable to scripts, yet `lappend`, `lset` and `dict set` must not copy. Without reference counts we
 * cannot tell whether a value is shared, so a change hands the storage on to a new version and leaves the old one a
 * note of how to undo it. The old version is nearly always garbage; if it is read after all, it rebuilds itself.
 */
import type { Script } from "./compile.ts";
import type { Source } from "./errors.ts";
import type { Evaluator } from "./interp.ts";
import { quoteElement } from "./list-syntax.ts";
import { formatDouble, type Numeric } from "./numbers.ts";

export type Value = string | Numeric | Text | List | Dict | TclHandle;

/** An object of the host's. Its string form is its name; as a list it is one element, itself. */
export abstract class TclHandle {
  abstract toString(): string;
}

/** Where a constant was written, and how. */
export interface Origin {
  readonly source: Source;
  readonly line: number;
  readonly written: string;
}

/** A string that remembers what it has been parsed as. */
export class Text {
  list?: List = undefined;
  dict?: Dict = undefined;
  script?: Script = undefined;
  expression?: Evaluator = undefined;

  constructor(
    readonly text: string,
    readonly origin?: Origin,
  ) {}

  toString(): string {
    return this.text;
  }
}

const WORTH_CACHING = 48;
/** Undo notes are kept alive by any old version, so storage is copied once they outnumber its items by this many. */
const SPARE_CHANGES = 32;

/** A value fit to be kept: a long string gets room for its parsed forms. */
export function storable(value: Value): Value {
  return typeof value === "string" && value.length > WORTH_CACHING ? new Text(value) : value;
}

export function asString(value: Value): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return Number.isSafeInteger(value) ? String(value) : formatDouble(value);
  return value.toString();
}

function formatList(items: readonly Value[]): string {
  return items.map((item, index) => quoteElement(asString(item), index === 0)).join(" ");
}

export class List {
  dict?: Dict = undefined;
  private text?: string = undefined;
  /** Set once the storage has passed on: version `next` differs from this one at `index`. */
  private undo?: { readonly next: List; readonly index: number; readonly item: Value | undefined } = undefined;

  constructor(
    private storage: Value[],
    /** How many more times the storage may be changed in place. Zero while anyone else may hold the array. */
    private changesLeft = 0,
  ) {}

  /** The items, valid only until the next command runs. */
  peek(): readonly Value[] {
    if (this.undo) this.rebuild();
    return this.storage;
  }

  /** The items, for the caller to keep. */
  items(): readonly Value[] {
    const items = this.peek();
    this.changesLeft = 0;
    return items;
  }

  /** This list with `item` at `index`, which may be one past the end. */
  with(index: number, item: Value): List {
    const items = this.peek();
    const inPlace = this.changesLeft > 0;
    const next = inPlace
      ? new List(this.storage, this.changesLeft - 1)
      : new List(items.slice(), items.length + SPARE_CHANGES);
    if (inPlace) this.undo = { next, index, item: items[index] };
    next.storage[index] = item;
    return next;
  }

  toString(): string {
    this.text ??= formatList(this.peek());
    return this.text;
  }

  private rebuild(): void {
    const changes = [];
    for (let undo = this.undo; undo; undo = undo.next.undo) changes.push(undo);
    this.storage = changes[changes.length - 1].next.storage.slice();
    for (const { index, item } of changes.reverse()) {
      if (item === undefined) this.storage.pop();
      else this.storage[index] = item;
    }
    this.undo = undefined;
    this.changesLeft = 0;
  }
}

export interface Entry {
  readonly key: Value;
  readonly value: Value;
  /** Rises with each new key, so that an undone removal finds its place again. */
  readonly order: number;
}

let entriesMade = 0;

function put(storage: Map<string, Entry>, name: string, key: Value, value: Value): void {
  const old = storage.get(name);
  storage.set(name, { key: old?.key ?? key, value: storable(value), order: old?.order ?? entriesMade++ });
}

export class Dict {
  private list?: List = undefined;
  private undo?: { readonly next: Dict; readonly name: string; readonly entry: Entry | undefined } = undefined;

  constructor(
    private storage = new Map<string, Entry>(),
    private changesLeft = 0,
  ) {}

  /** From keys and values in turn. */
  static of(items: readonly Value[]): Dict {
    const storage = new Map<string, Entry>();
    for (let at = 0; at < items.length; at += 2) put(storage, asString(items[at]), items[at], items[at + 1]);
    return new Dict(storage);
  }

  /** The entries by the string form of their keys, valid only until the next command runs. */
  peek(): ReadonlyMap<string, Entry> {
    if (this.undo) this.rebuild();
    return this.storage;
  }

  get(key: Value): Value | undefined {
    return this.peek().get(asString(key))?.value;
  }

  /** This dictionary with `key` set, or removed if there is no value. */
  with(key: Value, value: Value | undefined): Dict {
    const name = asString(key);
    const entries = this.peek();
    const inPlace = this.changesLeft > 0;
    const next = inPlace
      ? new Dict(this.storage, this.changesLeft - 1)
      : new Dict(new Map(entries), entries.size + SPARE_CHANGES);
    if (inPlace) this.undo = { next, name, entry: entries.get(name) };
    if (value === undefined) next.storage.delete(name);
    else put(next.storage, name, key, value);
    return next;
  }

  toList(): List {
    if (!this.list) {
      const items: Value[] = [];
      for (const { key, value } of this.peek().values()) items.push(key, value);
      this.list = new List(items);
    }
    return this.list;
  }

  toString(): string {
    return this.toList().toString();
  }

  private rebuild(): void {
    const changes = [];
    for (let undo = this.undo; undo; undo = undo.next.undo) changes.push(undo);
    const entries = new Map(changes[changes.length - 1].next.storage);
    for (const { name, entry } of changes.reverse()) {
      if (entry) entries.set(name, entry);
      else entries.delete(name);
    }
    this.storage = new Map([...entries].sort((a, b) => a[1].order - b[1].order));
    this.undo = undefined;
    this.changesLeft = 0;
  }
}

export function makeList(items: Value[]): Value {
  return new List(items);
}

export function makeDict(entries: Iterable<readonly [string, Value]>): Value {
  return Dict.of([...entries].flat());
}
