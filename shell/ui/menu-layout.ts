import { withoutControls } from "../control-characters.ts";
import { widthOf } from "./characters.ts";
import type { Menu } from "./entry.ts";
import type { Size } from "./input-layout.ts";

/** More rows are used only if every choice then shows. */
const PAGE_ROWS = 8;
const MOST_ROWS = 14;
const MARK_WIDTH = 2;

export interface MenuCell {
  /** With its mark, and padded to the column's width. */
  readonly text: string;
  readonly note: string;
  readonly isSelected: boolean;
}

export interface MenuLayout {
  readonly rows: readonly (readonly MenuCell[])[];
  /** Empty if every choice shows. */
  readonly remark: string;
}

/** The page of choices that holds the selected one: a row each if they have notes, else in columns. */
export function layOutMenu({ completion: { choices, hasMore }, selected }: Menu, size: Size): MenuLayout {
  const names = choices.map(({ name }) => withoutControls(name).replace(/[\t\n]/g, " "));
  const width = Math.max(...names.map(widthOf)) + MARK_WIDTH;
  const mostRows = Math.max(1, Math.min(MOST_ROWS, size.rows - 1));
  const hasNotes = choices.some(({ note }) => note) && (choices.length <= mostRows || selected >= 0);
  const columns = hasNotes ? 1 : Math.max(1, Math.floor(size.columns / width));
  const needed = Math.ceil(choices.length / columns);
  const height = needed <= mostRows ? needed : Math.min(mostRows, PAGE_ROWS);
  const first = Math.floor(Math.max(0, selected) / (height * columns)) * height * columns;
  const end = Math.min(choices.length, first + height * columns);
  const rows: MenuCell[][] = Array.from({ length: Math.min(height, end - first) }, () => []);
  for (let at = first; at < end; at++) {
    const text = `${at === selected ? ">" : " "} ${names[at]}${" ".repeat(width - MARK_WIDTH - widthOf(names[at]))}`;
    const note = hasNotes ? withoutControls(choices[at].note ?? "") : "";
    rows[(at - first) % height].push({ text, note, isSelected: at === selected });
  }
  const all = hasMore ? `over ${choices.length}` : String(choices.length);
  return { rows, remark: end - first < choices.length ? `  ${first + 1}-${end} of ${all}; type more, or Tab on` : "" };
}
