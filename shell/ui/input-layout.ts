import { withoutControls } from "../control-characters.ts";
import { charactersOf, tabWidthAt, widthOf } from "./characters.ts";
import type { Role } from "./syntax.ts";

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

export interface Position {
  readonly column: number;
  readonly row: number;
}

/** An entry with what is shown before its first line, and before each later one. */
export interface Input {
  readonly text: string;
  readonly cursor: number;
  readonly prompt: string;
  readonly continuation: string;
  /** By offset into `text`. */
  readonly roles?: readonly Role[];
}

export interface InputRow {
  prompt: string;
  readonly spans: { text: string; readonly role: Role }[];
}

export interface InputLayout {
  readonly rows: readonly InputRow[];
  readonly cursor: Position;
}

function wrap({ text, cursor, prompt, continuation, roles }: Input, columns: number): InputLayout {
  const rows: InputRow[] = [];
  let position: Position = { column: 0, row: 0 };
  let column = 0;
  let offset = 0;

  function startRow(): void {
    rows.push({ prompt: "", spans: [] });
    column = 0;
  }

  /** Gives the place where `character` went. */
  function put(part: Role | "prompt", character: string): Position {
    if (column + (character === "\t" ? 1 : widthOf(character)) > columns) startRow();
    const place = { column, row: rows.length - 1 };
    const shown = character === "\t" ? " ".repeat(Math.min(tabWidthAt(column), columns - column)) : character;
    const row = rows[place.row];
    const last = row.spans.at(-1);
    if (part === "prompt") row.prompt += shown;
    else if (last?.role === part) last.text += shown;
    else row.spans.push({ text: shown, role: part });
    column += widthOf(shown);
    return place;
  }

  for (const line of withoutControls(text).split("\n")) {
    startRow();
    for (const character of offset === 0 ? prompt : continuation) put("prompt", character);
    for (const character of charactersOf(line)) {
      const place = put(roles?.[offset] ?? "plain", character);
      if (offset <= cursor) position = place;
      offset += character.length;
    }
    if (offset++ !== cursor) continue;
    if (column >= columns) startRow();
    position = { column, row: rows.length - 1 };
  }
  return { rows, cursor: position };
}

/** Breaks an entry into screen rows. Of one taller than the screen, it gives the rows around the cursor. */
export function layOutInput(input: Input, size: Size): InputLayout {
  const { rows, cursor } = wrap(input, size.columns);
  const first = Math.max(0, Math.min(cursor.row - Math.floor(size.rows / 2), rows.length - size.rows));
  return { rows: rows.slice(first, first + size.rows), cursor: { ...cursor, row: cursor.row - first } };
}
