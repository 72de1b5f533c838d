import { withoutControls } from "../../control-characters.ts";
import { edit, emptyEditor } from "../editor.ts";
import type { Key } from "../keyboard.ts";

/** What is typed after `/`. */
export class SearchField {
  isOpen = false;
  private editor = emptyEditor();

  get text(): string {
    return this.editor.text;
  }

  get row(): string {
    return `/${withoutControls(this.text).replaceAll("\t", " ")}_`;
  }

  open(): void {
    this.clear();
    this.isOpen = true;
  }

  clear(): void {
    this.editor = emptyEditor();
    this.isOpen = false;
  }

  /** Enter keeps the text, and Escape drops it. False for a key that is not the field's. */
  press(key: Key): boolean {
    if (!this.isOpen) return false;
    if (key.name === "enter") this.isOpen = false;
    else if (key.name === "escape" || (key.name === "backspace" && this.text === "")) this.clear();
    else if (key.text !== undefined || /^(backspace|ctrl-[uw])$/.test(key.name)) this.editor = edit(this.editor, key);
    else return false;
    return true;
  }
}
