import { Box, renderToString, Text } from "ink";
import type { ReactElement } from "react";
import { withoutControls } from "../control-characters.ts";
import type { Progress } from "./activity.ts";
import { widthOf } from "./characters.ts";
import type { StatusItems } from "./engine-protocol.ts";
import type { Menu } from "./entry.ts";
import { type Input, type InputRow, layOutInput, type Size } from "./input-layout.ts";
import { layOutMenu, type MenuCell, type MenuLayout } from "./menu-layout.ts";
import { COLOURS } from "./palette.ts";
import type { Frame } from "./screen.ts";

/** What stands under the entry. */
export type Footer =
  { readonly kind: "menu"; readonly menu: Menu } | { readonly kind: "status"; readonly items: StatusItems };

/** What is shown below the output. */
export type View =
  | { readonly kind: "input"; readonly input: Input; readonly footer?: Footer }
  | { readonly kind: "busy"; readonly progress: Progress };

const BAR_WIDTH = 20;
const MARGIN = "│ ";
const GAP = "   ";

const colour = (name: keyof typeof COLOURS): string => `ansi256(${COLOURS[name]})`;

function InputRows({ rows }: { readonly rows: readonly InputRow[] }): ReactElement[] {
  return rows.map(({ prompt, spans }, row) => (
    <Box key={row} height={1}>
      <Text wrap="truncate">
        <Text bold>{prompt}</Text>
        {spans.map(({ text, role }, at) => (
          <Text key={at} color={role === "plain" ? undefined : colour(role)}>
            {text}
          </Text>
        ))}
      </Text>
    </Box>
  ));
}

/** In few elements, as Ink's time grows with their number. */
function MenuRow({ cells }: { readonly cells: readonly MenuCell[] }): ReactElement {
  const selected = cells.findIndex(({ isSelected }) => isSelected);
  const textOf = (some: readonly MenuCell[]): string => some.map(({ text }) => text).join("");
  const [{ note }] = cells;
  return (
    <Text wrap="truncate">
      {textOf(selected < 0 ? cells : cells.slice(0, selected))}
      {selected >= 0 && <Text inverse>{cells[selected].text}</Text>}
      {selected >= 0 && textOf(cells.slice(selected + 1))}
      {note && <Text color={colour("comment")}>{`  ${note}`}</Text>}
    </Text>
  );
}

function MenuRows({ rows, remark }: MenuLayout): ReactElement {
  return (
    <>
      {rows.map((cells, row) => (
        <MenuRow key={row} cells={cells} />
      ))}
      {remark && (
        <Text wrap="truncate" color={colour("comment")}>
          {remark}
        </Text>
      )}
    </>
  );
}

/** All on one row if that fits, else each group from a new row. */
function statusRows(groups: StatusItems, columns: number): string[] {
  const fits = (row: string): boolean => MARGIN.length + widthOf(row) <= columns;
  const whole = groups.flat().join(GAP);
  if (fits(whole)) return whole ? [whole] : [];
  const rows: string[] = [];
  for (const [first, ...rest] of groups) {
    rows.push(first);
    for (const item of rest) rows.push(fits(rows.at(-1) + GAP + item) ? rows.pop() + GAP + item : item);
  }
  return rows;
}

function MarginRows({ rows }: { readonly rows: readonly string[] }): ReactElement[] {
  return rows.map((text, row) => (
    <Text key={row} wrap="truncate">
      <Text color={colour("comment")}>{MARGIN}</Text>
      {text}
    </Text>
  ));
}

function ProgressRows({ spinner, elapsed, done, advice, text }: Progress): ReactElement {
  const share = done === undefined || Number.isNaN(done) ? undefined : Math.max(0, Math.min(1, done));
  const filled = Math.round((share ?? 0) * BAR_WIDTH);
  return (
    <>
      <Text wrap="truncate">
        <Text color={colour("command")}>{`${spinner} ${"█".repeat(filled)}`}</Text>
        {share !== undefined && <Text color={colour("comment")}>{"░".repeat(BAR_WIDTH - filled)}</Text>}
        {share !== undefined && ` ${Math.floor(share * 100)}%  `}
        {elapsed}
        <Text color={colour("comment")}>{`  ${advice}`}</Text>
      </Text>
      {text && (
        <Box paddingLeft={2}>
          <Text>{withoutControls(text).replace(/\s+/g, " ")}</Text>
        </Box>
      )}
    </>
  );
}

function rowsOf(element: ReactElement, { columns, rows }: Size): string[] {
  return renderToString(<Box flexDirection="column">{element}</Box>, { columns }).split("\n", rows);
}

let lastFooter: { readonly key: string; readonly rows: string[] } | undefined;

/** Kept from one key to the next, since Ink takes a millisecond or two for each row. */
function footerRows(footer: Footer, size: Size): string[] {
  const content = footer.kind === "menu" ? layOutMenu(footer.menu, size) : statusRows(footer.items, size.columns);
  const key = JSON.stringify([content, size]);
  if (lastFooter?.key === key) return lastFooter.rows;
  if (Array.isArray(content) && content.length === 0) return [];
  lastFooter = {
    key,
    rows: rowsOf(Array.isArray(content) ? <MarginRows rows={content} /> : <MenuRows {...content} />, size),
  };
  return lastFooter.rows;
}

export function drawView(view: View, size: Size): Frame {
  if (view.kind === "busy")
    return { rows: rowsOf(<ProgressRows {...view.progress} />, size), cursor: { column: 0, row: 0 } };
  const { rows, cursor } = layOutInput(view.input, size);
  const room = size.rows - rows.length;
  const below = view.footer && room > 0 ? footerRows(view.footer, { ...size, rows: room }) : [];
  return { rows: [...rowsOf(<InputRows rows={rows} />, size), ...below], cursor };
}
