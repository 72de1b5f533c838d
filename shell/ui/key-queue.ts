import type { Key } from "./keyboard.ts";

/** Keys that wait their turn. A run of text is kept as one key, so that a long paste is one edit per line. */
export class KeyQueue {
  private keys: Key[] = [];
  private next = 0;
  private held: Key[] = [];

  get isEmpty(): boolean {
    return this.next === this.keys.length;
  }

  add(key: Key): void {
    const last = this.keys.at(-1);
    if (key.text === undefined || last?.name !== key.name) this.keys.push(key);
    else this.keys[this.keys.length - 1] = { ...key, text: last.text + key.text };
  }

  /** There must be one. */
  take(): Key {
    const key = this.keys[this.next++];
    if (this.isEmpty) [this.keys, this.next] = [[], 0];
    return key;
  }

  /** As `take`, but typed text comes a character at a time. */
  takeOne(): Key {
    const { name, text = "" } = this.keys[this.next];
    const [first] = text;
    if (name !== "text" || first === text) return this.take();
    this.keys[this.next] = { name, text: text.slice(first.length) };
    return { name, text: first };
  }

  /** Sets aside what was pasted, and anything after it, until `releaseHeld`. */
  holdPasted(): void {
    const first = this.keys.findIndex(({ name }, at) => at >= this.next && name.startsWith("pasted"));
    if (first >= 0) this.held = this.keys.splice(first);
    [this.keys, this.next] = [this.keys.slice(this.next), 0];
  }

  releaseHeld(): void {
    [this.keys, this.next, this.held] = [this.held.concat(this.keys.slice(this.next)), 0, []];
  }

  clear(): void {
    [this.keys, this.next, this.held] = [[], 0, []];
  }
}
