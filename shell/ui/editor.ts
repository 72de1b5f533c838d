import { characterAfter, characterBefore, charactersOf, widthOf } from "./characters.ts";
import type { Key } from "./keyboard.ts";

/** The entry being typed, which may have several lines. */
export interface Editor {
  readonly text: string;
  /** An offset into `text`. */
  readonly cursor: number;
  /** What Ctrl-Y puts back. */
  readonly cut: string;
  /** Cuts in a row add up. */
  readonly justCut: boolean;
  /** Oldest first. */
  readonly history: readonly string[];
  /** The place in `history` that is shown; its length for the new entry. */
  readonly place: number;
  /** The texts left behind at other places, until this entry ends. */
  readonly drafts: Readonly<Record<number, string>>;
}

type Motion = (editor: Editor) => number;
type Edit = (editor: Editor) => Editor;

export function emptyEditor(history: readonly string[] = [], cut = ""): Editor {
  return { text: "", cursor: 0, cut, justCut: false, history, place: history.length, drafts: {} };
}

const left: Motion = ({ text, cursor }) => characterBefore(text, cursor);
const right: Motion = ({ text, cursor }) => characterAfter(text, cursor);
const lineStart: Motion = ({ text, cursor }) => text.slice(0, cursor).lastIndexOf("\n") + 1;
const lineEnd: Motion = ({ text, cursor }) => `${text}\n`.indexOf("\n", cursor);

/** Past the next run of `word`, a pattern for one character, in the given direction. */
function pastWord(word: RegExp, direction: 1 | -1): Motion {
  return ({ text, cursor }) => {
    const ahead = direction > 0 ? [...text.slice(cursor)] : [...text.slice(0, cursor)].reverse();
    let count = 0;
    while (count < ahead.length && !word.test(ahead[count])) count++;
    while (count < ahead.length && word.test(ahead[count])) count++;
    return cursor + direction * ahead.slice(0, count).join("").length;
  };
}

const WORD = /[\p{L}\p{M}\p{N}]/u;
const wordLeft = pastWord(WORD, -1);
const wordRight = pastWord(WORD, 1);

function insert(added: string): Edit {
  return (editor) => {
    const { text, cursor } = editor;
    return { ...editor, text: text.slice(0, cursor) + added + text.slice(cursor), cursor: cursor + added.length };
  };
}

/** Puts `text` in place of what stands between `from` and the cursor. */
export function replaceBefore(editor: Editor, from: number, text: string): Editor {
  return { ...insert(text)(removeTo(editor, from)), justCut: false };
}

/** Swaps the characters on either side of the cursor, or at the end of a line the last two. */
const transpose: Edit = (editor) => {
  const { text, cursor } = editor;
  const middle = cursor === lineEnd(editor) ? left(editor) : cursor;
  if (middle <= lineStart(editor)) return editor;
  const [from, to] = [characterBefore(text, middle), characterAfter(text, middle)];
  return replaceBefore({ ...editor, cursor: to }, from, text.slice(middle, to) + text.slice(from, middle));
};

function move(motion: Motion): Edit {
  return (editor) => ({ ...editor, cursor: motion(editor) });
}

function removeTo(editor: Editor, target: number): Editor {
  const [from, to] = [Math.min(editor.cursor, target), Math.max(editor.cursor, target)];
  return { ...editor, text: editor.text.slice(0, from) + editor.text.slice(to), cursor: from };
}

function remove(motion: Motion): Edit {
  return (editor) => removeTo(editor, motion(editor));
}

function cutTo(editor: Editor, target: number): Editor {
  const { text, cursor } = editor;
  if (target === cursor) return editor;
  const earlier = editor.justCut ? editor.cut : "";
  const cut = target < cursor ? text.slice(target, cursor) + earlier : earlier + text.slice(cursor, target);
  return { ...removeTo(editor, target), cut, justCut: true };
}

function recall(editor: Editor, place: number): Editor {
  if (place < 0 || place > editor.history.length) return editor;
  const text = editor.drafts[place] ?? editor.history[place];
  return { ...editor, text, cursor: text.length, place, drafts: { ...editor.drafts, [editor.place]: editor.text } };
}

/** Moves to the line that holds `offset`, as near as possible to the cursor's column. */
function moveToLine(editor: Editor, offset: number): Editor {
  const there = { ...editor, cursor: offset };
  let columnsLeft = widthOf(editor.text.slice(lineStart(editor), editor.cursor));
  let cursor = lineStart(there);
  for (const character of charactersOf(editor.text.slice(cursor, lineEnd(there)))) {
    columnsLeft -= widthOf(character);
    if (columnsLeft < 0) break;
    cursor += character.length;
  }
  return { ...editor, cursor };
}

/** Whether an entry is as it was recalled. Up then passes it in one step, however many lines it has. */
function isJustRecalled({ text, cursor, history, place }: Editor): boolean {
  return cursor === text.length && text === history[place];
}

const up: Edit = (editor) =>
  lineStart(editor) === 0 || isJustRecalled(editor)
    ? recall(editor, editor.place - 1)
    : moveToLine(editor, lineStart(editor) - 1);

const down: Edit = (editor) =>
  lineEnd(editor) === editor.text.length ? recall(editor, editor.place + 1) : moveToLine(editor, lineEnd(editor) + 1);

function byKey<Action>(table: Record<string, Action>): Map<string, Action> {
  return new Map(Object.entries(table).flatMap(([names, action]) => names.split(" ").map((name) => [name, action])));
}

const EDITS = byKey<Edit>({
  "left ctrl-b": move(left),
  "right ctrl-f": move(right),
  "home ctrl-a": move(lineStart),
  "end ctrl-e": move(lineEnd),
  "alt-b alt-left ctrl-left": move(wordLeft),
  "alt-f alt-right ctrl-right": move(wordRight),
  "up ctrl-p": up,
  "down ctrl-n": down,
  backspace: remove(left),
  "delete ctrl-d": remove(right),
  "ctrl-y": (editor) => insert(editor.cut)(editor),
  "ctrl-t": transpose,
  "alt-.": (editor) => insert(/\S*$/.exec(editor.history.at(-1)?.trimEnd() ?? "")?.[0] ?? "")(editor),
  "enter alt-enter pasted-enter": insert("\n"),
  tab: insert("\t"),
});

const CUTS = byKey<Motion>({
  // At the end of a line, the line break goes.
  "ctrl-k": (editor) => Math.max(lineEnd(editor), right(editor)),
  "ctrl-u": lineStart,
  "ctrl-w": pastWord(/\S/, -1),
  "alt-backspace": wordLeft,
  "alt-d": wordRight,
});

/** The editor after one key. Ask `submits` first: here Enter only breaks the line. */
export function edit(editor: Editor, key: Key): Editor {
  const cutMotion = CUTS.get(key.name);
  if (cutMotion) return cutTo(editor, cutMotion(editor));
  const action = key.text === undefined ? EDITS.get(key.name) : insert(key.text);
  return action ? { ...action(editor), justCut: false } : editor;
}

/** Whether `key` ends the entry. A line break pasted into the middle of one does not. */
export function submits({ text, cursor }: Editor, key: Key, isComplete: (script: string) => boolean): boolean {
  const isEnter = key.name === "enter" || (key.name === "pasted-enter" && cursor === text.length);
  return isEnter && isComplete(`${text}\n`);
}
