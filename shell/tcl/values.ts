/**
 * Values are immutable to scripts, yet `lappend`, `lset` and `dict set` must not copy. Without reference counts we
 * cannot tell whether a value is shared, so a change is made in place, as a new version, and the old version gets a
 * note of how to undo it. The old version is nearly always garbage; if it is read after all, it rebuilds itself.
 */
import type { Script } from "./compile.ts";
import type { Source } from "./errors.ts";
import type { Evaluator } from "./interp.ts";
import { checkGrowth, checkJoin } from "./limits.ts";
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
  const words = items.map((item, index) => quoteElement(asString(item), index === 0));
  checkJoin(words);
  return words.join(" ");
}

/** A moment in an array's history. Once it has passed, it holds what was overwritten next. */
interface Moment {
  next: Moment | undefined;
  index: number;
  item: Value;
}

/** Shared by all lists over one array that may be changed in place. */
interface Journal {
  now: Moment;
  /** Zero once the array has been given out, or has changed too often. */
  changesLeft: number;
}

function newMoment(): Moment {
  return { next: undefined, index: 0, item: "" };
}

/** A window on an array, so that taking from either end is as cheap as appending. */
export class List {
  dict?: Dict = undefined;
  private text?: string = undefined;
  private moment?: Moment;

  constructor(
    private array: Value[],
    private start = 0,
    readonly length = array.length,
    private journal?: Journal,
  ) {
    this.moment = journal?.now;
  }

  at(index: number): Value | undefined {
    if (this.moment?.next) this.detach();
    return index >= 0 && index < this.length ? this.array[this.start + index] : undefined;
  }

  /** The items, valid only until the next command runs. */
  peek(): readonly Value[] {
    if (this.moment?.next || this.length < this.array.length) this.detach();
    return this.array;
  }

  /** The items, for the caller to keep. */
  items(): readonly Value[] {
    const items = this.peek();
    if (this.journal) this.journal.changesLeft = 0;
    return items;
  }

  /** This list with `item` at `index`, which may be one past the end. */
  with(index: number, item: Value): List {
    const { array, start, length, journal } = this;
    if (index === length) checkGrowth(length);
    if (!journal?.changesLeft || this.moment?.next) {
      const copy = this.copy();
      copy[index] = item;
      return new List(copy, 0, copy.length, { now: newMoment(), changesLeft: length + SPARE_CHANGES });
    }
    if (start + index < array.length) {
      const past = journal.now;
      past.index = start + index;
      past.item = array[start + index];
      journal.now = past.next = newMoment();
      journal.changesLeft--;
    }
    array[start + index] = item;
    return new List(array, start, Math.max(length, index + 1), journal);
  }

  /** The items from `from` up to `to`, both within the list. A small part is copied, lest it keep the rest alive. */
  slice(from: number, to: number): List {
    if (this.moment?.next) this.detach();
    const { array, start } = this;
    if (2 * (to - from) <= array.length) return new List(array.slice(start + from, start + to));
    return new List(array, start + from, to - from, this.journal);
  }

  toString(): string {
    this.text ??= formatList(this.peek());
    return this.text;
  }

  private copy(): Value[] {
    const copy = this.array.slice(this.start, this.start + this.length);
    const changes: Moment[] = [];
    for (let moment = this.moment; moment?.next; moment = moment.next) changes.push(moment);
    for (const { index, item } of changes.reverse()) {
      if (index >= this.start && index < this.start + this.length) copy[index - this.start] = item;
    }
    return copy;
  }

  private detach(): void {
    this.array = this.copy();
    this.start = 0;
    this.journal = this.moment = undefined;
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
