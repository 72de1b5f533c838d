import { type Editor, edit, emptyEditor, replaceBefore } from "./editor.ts";
import type { Completion } from "./engine-protocol.ts";
import { HistorySearch } from "./history-search.ts";
import type { Key } from "./keyboard.ts";

export interface Menu {
  readonly completion: Completion;
  /** Among the choices; -1 until Tab steps into them. */
  readonly selected: number;
}

const MENU_STEPS: Record<string, number | undefined> = { tab: 1, down: 1, "shift-tab": -1, up: -1 };
const TAKES_SUGGESTION = /^(right|end|ctrl-[ef])$/;
const TAKES_A_WORD = /^(alt-f|alt-right|ctrl-right)$/;

/** One entry in the making: its editor, and the search, menu, suggestion and undo around that. */
export class Entry {
  editor: Editor;
  search: HistorySearch | undefined;
  menu: Menu | undefined;
  private beforeMenu = emptyEditor();
  private readonly undoable: Editor[] = [];
  private wasTyping = false;

  constructor(history: readonly string[], cut: string) {
    this.editor = emptyEditor(history, cut);
  }

  get beforeCursor(): string {
    return this.editor.text.slice(0, this.editor.cursor);
  }

  /** How the latest entry that starts like this one goes on, up to the end of its line. */
  get suggestion(): string {
    const { text, cursor, history } = this.editor;
    if (this.search || this.menu || text.trim() === "" || cursor < text.length) return "";
    const earlier = history.findLast((entry) => entry.startsWith(text));
    return earlier?.slice(text.length).split("\n")[0] ?? "";
  }

  /** Whether the key should ask for completions. At the start of a later line, Tab indents. */
  completes({ name }: Key): boolean {
    return name === "tab" && !/\n[ \t]*$/.test(this.beforeCursor);
  }

  /** Gives a key to an open search or menu. False if it is still to be handled, with those closed. */
  intercept(key: Key): boolean {
    return this.search ? this.pressInSearch(this.search, key) : this.menu ? this.pressInMenu(this.menu, key) : false;
  }

  press(key: Key): void {
    const { editor, suggestion } = this;
    if (key.name === "ctrl-r") this.search = new HistorySearch(editor);
    else if (key.name === "ctrl-_") this.editor = this.undoable.pop() ?? editor;
    else if (suggestion && TAKES_SUGGESTION.test(key.name)) this.insert(editor.cursor, suggestion);
    else if (suggestion && TAKES_A_WORD.test(key.name))
      this.insert(editor.cursor, /^\s*\S*/.exec(suggestion)?.[0] ?? "");
    else this.change(edit(editor, key), key.text !== undefined && this.wasTyping);
    this.wasTyping = key.text !== undefined;
  }

  complete(completion: Completion): void {
    const { start, common, choices } = completion;
    if (choices.length === 1) {
      const [{ text, ending }] = choices;
      const isSpaced = ending === " " && /^[\s\]}"]/.test(this.editor.text.slice(this.editor.cursor));
      this.insert(start, isSpaced ? text : text + ending);
    } else if (choices.length > 1) {
      this.insert(start, common);
      this.beforeMenu = this.editor;
      this.menu = { completion, selected: -1 };
    }
  }

  private insert(from: number, text: string): void {
    this.change(replaceBefore(this.editor, from, text), false);
    this.wasTyping = false;
  }

  private change(editor: Editor, joinsLast: boolean): void {
    if (editor.text !== this.editor.text && !joinsLast) this.undoable.push(this.editor);
    this.editor = editor;
  }

  private pressInSearch(search: HistorySearch, key: Key): boolean {
    const isTaken = search.press(key);
    this.editor = key.name === "ctrl-g" ? search.original : search.editor;
    if (!isTaken) this.search = undefined;
    return isTaken;
  }

  private pressInMenu({ completion, selected }: Menu, { name }: Key): boolean {
    const { start, choices } = completion;
    const step = MENU_STEPS[name];
    if (step !== undefined) {
      const index = step < 0 && selected <= 0 ? choices.length - 1 : (selected + step) % choices.length;
      this.menu = { completion, selected: index };
      this.editor = replaceBefore(this.beforeMenu, start, choices[index].text);
      return true;
    }
    this.menu = undefined;
    if (name === "escape" || name === "ctrl-g") this.editor = this.beforeMenu;
    if (name !== "enter" || selected < 0) return false;
    this.editor = this.beforeMenu;
    this.complete({ ...completion, choices: [choices[selected]] });
    return true;
  }
}
