import { type Editor, edit, emptyEditor } from "./editor.ts";
import type { Key } from "./keyboard.ts";

/** Ctrl-R. The entry shows the match while the query is typed. */
export class HistorySearch {
  editor: Editor;
  isFailing = false;
  private field = emptyEditor();

  /** `original` comes back if the search is given up. */
  constructor(readonly original: Editor) {
    this.editor = original;
  }

  get query(): string {
    return this.field.text;
  }

  /** False for a key that ends the search, leaving the match to be edited. */
  press(key: Key): boolean {
    const { place, history } = this.editor;
    if (key.name === "ctrl-r") this.find(place - 1, -1, this.editor.text);
    else if (key.name === "ctrl-s") this.find(place + 1, 1, this.editor.text);
    else if (key.text !== undefined || key.name === "backspace") {
      this.field = edit(this.field, key);
      if (this.query === "") [this.editor, this.isFailing] = [this.original, false];
      else this.find(key.text === undefined ? history.length - 1 : Math.min(place, history.length - 1), -1);
    } else return false;
    return true;
  }

  private find(from: number, step: 1 | -1, passedOver?: string): void {
    const { original, query } = this;
    for (let place = from; place in original.history; place += step) {
      const text = original.history[place];
      const cursor = text.toLowerCase().lastIndexOf(query.toLowerCase());
      if (cursor < 0 || text === passedOver) continue;
      const drafts = { ...original.drafts, [original.place]: original.text };
      this.editor = { ...original, text, cursor: Math.min(cursor, text.length), place, drafts };
      this.isFailing = false;
      return;
    }
    this.isFailing = true;
  }
}
