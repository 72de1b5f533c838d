import fc from "fast-check";
import { expect, test } from "vitest";
import { isComplete } from "../../shell/tcl/is-complete.ts";
import { edit, emptyEditor, submits } from "../../shell/ui/editor.ts";
import { layOutInput } from "../../shell/ui/input-layout.ts";

/** `|` marks the cursor. */
function editorOf(marked: string, history: string[] = []) {
  return { ...emptyEditor(history), text: marked.replace("|", ""), cursor: marked.indexOf("|") };
}

/** Keys are names, or text in single quotes. */
function after(marked: string, keys: string, history: string[] = []) {
  const { text, cursor } = keys
    .split(" ")
    .map((name) => (name.startsWith("'") ? { name: "text" as const, text: name.slice(1, -1) } : { name }))
    .reduce(edit, editorOf(marked, history));
  return `${text.slice(0, cursor)}|${text.slice(cursor)}`;
}

test.each([
  ["a|c", "'b'", "ab|c"],
  ["|a", "left backspace ctrl-u ctrl-w alt-b up", "|a"],
  ["a|", "right delete ctrl-k alt-f down f5", "a|"],
  ["ab|cd", "backspace delete ctrl-d", "a|"],
  ["a|😀c", "ctrl-t", "😀a|c"],
  ["x\nab|", "ctrl-t", "x\nba|"],
  ["x\na|", "ctrl-t", "x\na|"],
  ["a😀|", "ctrl-b", "a|😀"],
  ["|e\u0301x", "ctrl-f", "e\u0301|x"],
  ["a👩‍👩‍👧|b", "backspace", "a|b"],
  ["ab\nc|d\nef", "home", "ab\n|cd\nef"],
  ["ab\nc|d\nef", "ctrl-e", "ab\ncd|\nef"],
  ["|\nab", "ctrl-a", "|\nab"],
  ["ab\n|cd", "backspace", "ab|cd"],
  ["get_pins u1/A |", "alt-b alt-b", "get_pins |u1/A "],
  ["|  größe 𝒳y z", "alt-f alt-f", "  größe 𝒳y| z"],
  ["get_pins u1/A |", "ctrl-w", "get_pins |"],
  ["get_pins u1/A|", "alt-backspace", "get_pins u1/|"],
  ["a| bc d", "alt-d", "a| d"],
  ["ab\ncd|ef", "ctrl-u", "ab\n|ef"],
  ["a|b\ncd", "ctrl-k", "a|\ncd"],
  ["a|b\ncd", "ctrl-k ctrl-k end ctrl-y", "acdb\n|"],
  ["a b c|", "ctrl-w ctrl-w home ctrl-y", "b c|a "],
  ["a b c|", "ctrl-w left ctrl-w ctrl-y", "a b| "],
  ["日本語\nabcd|e", "up", "日本|語\nabcde"],
  ["abc|d\nx\n", "down", "abcd\nx|\n"],
  ["a|b", "alt-enter tab", "a\n\t|b"],
])("%j then %s", (before, keys, expected) => {
  expect(after(before, keys)).toBe(expected);
});

test.each([
  ["up", "if 1 {\n}|"],
  ["up up up", "first|"],
  ["up left up", "|if 1 {\n}"],
  ["up up down down down", "draft|"],
  ["up up '!' down up", "first!|"],
])("history: %s", (keys, expected) => {
  expect(after("draft|", keys, ["first", "if 1 {\n}"])).toBe(expected);
});

test.each([
  ["puts a|", "enter", true],
  ["pu|ts {a\n}", "enter", true],
  ["puts {a|", "enter", false],
  ["puts [a|", "enter", false],
  ['puts "a|', "enter", false],
  ["puts a \\|", "enter", false],
  ["puts a \\\n|", "enter", true],
  ["puts a\\\\|", "enter", true],
  ["puts a|", "alt-enter", false],
  ["puts a|", "pasted-enter", true],
  ["if 1 {a|}", "pasted-enter", false],
])("%j with %s submits: %s", (marked, name, expected) => {
  expect(submits(editorOf(marked), { name }, isComplete)).toBe(expected);
});

test("no keys split a character, or put the cursor off the screen", () => {
  const names = "left right up down home end backspace delete enter tab alt-b alt-f ctrl-k ctrl-u ctrl-w ctrl-y ctrl-t";
  const key = fc.oneof(
    fc.constantFrom(...names.split(" ")).map((name) => ({ name })),
    fc.constantFrom("ab", " ", "日本", "😀", "𝒳", "\u0301").map((text) => ({ name: "text" as const, text })),
  );
  fc.assert(
    fc.property(fc.array(key, { maxLength: 60, size: "max" }), (keys) => {
      const { text, cursor } = keys.reduce(edit, emptyEditor(["x\n😀"]));
      expect(`${text.slice(0, cursor)}|${text.slice(cursor)}`).not.toMatch(/\p{Surrogate}/u);
      const layout = layOutInput({ text, cursor, prompt: "> ", continuation: ". " }, { columns: 7, rows: 3 });
      expect(layout.rows.length).toBeLessThanOrEqual(3);
      expect(layout.rows[layout.cursor.row]).toBeDefined();
      expect(layout.cursor.column).toBeLessThan(7);
    }),
    { seed: 1 },
  );
});

test("a full row puts the cursor on the next, and control characters are not shown", () => {
  expect(layOutInput({ text: "a\x1bb", cursor: 3, prompt: "> ", continuation: "" }, { columns: 5, rows: 9 })).toEqual({
    rows: [
      { prompt: "> ", spans: [{ text: "a\ufffdb", role: "plain" }] },
      { prompt: "", spans: [] },
    ],
    cursor: { column: 0, row: 1 },
  });
});
