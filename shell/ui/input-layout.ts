import { charactersOf, tabWidthAt, widthOf, withoutControls } from "./characters.ts";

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
}

export interface InputRow {
  prompt: string;
  text: string;
}

export interface InputLayout {
  readonly rows: readonly InputRow[];
  readonly cursor: Position;
}

function wrap({ text, cursor, prompt, continuation }: Input, columns: number): InputLayout {
  const rows: InputRow[] = [];
  let position: Position = { column: 0, row: 0 };
  let column = 0;
  let offset = 0;

  function startRow(): void {
    rows.push({ prompt: "", text: "" });
    column = 0;
  }

  /** Gives the place where `character` went. */
  function put(part: keyof InputRow, character: string): Position {
    if (column + (character === "\t" ? 1 : widthOf(character)) > columns) startRow();
    const place = { column, row: rows.length - 1 };
    const shown = character === "\t" ? " ".repeat(Math.min(tabWidthAt(column), columns - column)) : character;
    rows[place.row][part] += shown;
    column += widthOf(shown);
    return place;
  }

  for (const line of withoutControls(text).split("\n")) {
    startRow();
    for (const character of offset === 0 ? prompt : continuation) put("prompt", character);
    for (const character of charactersOf(line)) {
      const place = put("text", character);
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
