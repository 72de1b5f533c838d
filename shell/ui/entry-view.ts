import { withoutControls } from "../control-characters.ts";
import { PROMPTS } from "../shell-api.ts";
import { wantsColour } from "../terminal-traits.ts";
import type { StatusItems } from "./engine-protocol.ts";
import type { Entry } from "./entry.ts";
import { type InputRow, layOutInput, type Size } from "./input-layout.ts";
import type { Footer, View } from "./prompt-view.tsx";
import type { Frame, Screen } from "./screen.ts";
import { type Role, readSyntax } from "./syntax.ts";

const oneLine = (text: string): string => withoutControls(text).replaceAll("\t", " ");

function footerOf({ menu, search }: Entry, status: StatusItems): Footer {
  if (menu) return { kind: "menu", menu };
  if (!search) return { kind: "status", items: status };
  const query = `${search.isFailing ? "no more with" : "search history"}: ${oneLine(search.query)}_`;
  return { kind: "status", items: [[query], ["Ctrl-R older", "Ctrl-G cancel"]] };
}

/** An entry as it is edited. Without colour a suggestion would look typed, so then it goes on a row of its own. */
export function entryView(entry: Entry, commands: readonly string[], status: StatusItems): View {
  const { text, cursor } = entry.editor;
  const { suggestion } = entry;
  const inline = wantsColour() ? suggestion : "";
  const roles = readSyntax(text, commands).roles.concat(new Array<Role>(inline.length).fill("suggestion"));
  const footer = footerOf(
    entry,
    suggestion === inline ? status : [[`→ ${oneLine(text.replace(/.*\n/s, "") + suggestion)}`]],
  );
  return { kind: "input", input: { text: text + inline, cursor, roles, ...PROMPTS }, footer };
}

/** The entry alone, for the moment before Ink has loaded. */
export function drawPlainly(view: View, size: Size): Frame | undefined {
  if (view.kind !== "input") return undefined;
  const { rows, cursor } = layOutInput(view.input, size);
  const typed = ({ spans }: InputRow): string =>
    spans.map(({ text, role }) => (role === "suggestion" ? "" : text)).join("");
  return { rows: rows.map((row) => row.prompt + typed(row)), cursor };
}

/** Puts a finished entry in the scrollback, where the terminal does the wrapping. */
export function echoEntry(entry: string, commands: readonly string[], screen: Screen): void {
  const text = withoutControls(entry);
  const { roles } = readSyntax(text, commands);
  screen.print(PROMPTS.prompt, "prompt");
  for (let start = 0, end = 1; start < text.length; start = end++) {
    if (text[start] === "\n") {
      screen.print("\n");
      screen.print(PROMPTS.continuation, "prompt");
      continue;
    }
    while (roles[end] === roles[start] && text[end] !== "\n") end++;
    screen.print(text.slice(start, end), roles[start]);
  }
  screen.print("\n");
}
