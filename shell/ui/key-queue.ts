import type { Key } from "./keyboard.ts";

/** Keys that wait their turn. A run of text is kept as one key, so that a long paste is one edit per line. */
export class KeyQueue {
  private keys: Key[] = [];
  private next = 0;

  add(key: Key): void {
    const waiting = this.keys.at(-1)?.text;
    if (key.text === undefined || waiting === undefined) this.keys.push(key);
    else this.keys[this.keys.length - 1] = { name: "text", text: waiting + key.text };
  }

  take(): Key | undefined {
    const key = this.keys[this.next++];
    if (this.next >= this.keys.length) this.clear();
    return key;
  }

  clear(): void {
    this.keys = [];
    this.next = 0;
  }
}
