import { Box, renderToString, Text } from "ink";
import type { ReactElement } from "react";
import { withoutControls } from "./characters.ts";
import { type Input, type InputRow, layOutInput, type Size } from "./input-layout.ts";
import type { Frame } from "./screen.ts";

/** What is shown below the output. */
export type View = { readonly kind: "input"; readonly input: Input } | { readonly kind: "busy"; readonly text: string };

function InputRows({ rows }: { readonly rows: readonly InputRow[] }): ReactElement {
  return (
    <Box flexDirection="column">
      {rows.map(({ prompt, text }, row) => (
        <Box key={row} height={1}>
          <Text wrap="truncate">
            <Text bold>{prompt}</Text>
            {text}
          </Text>
        </Box>
      ))}
    </Box>
  );
}

function ProgressLine({ text }: { readonly text: string }): ReactElement {
  return (
    <Text color="cyan" wrap="truncate">
      {withoutControls(text).replace(/[\t\n]/g, " ")}
    </Text>
  );
}

function rowsOf(element: ReactElement, { columns }: Size): string[] {
  return renderToString(element, { columns }).split("\n");
}

export function drawView(view: View, size: Size): Frame {
  if (view.kind === "busy") {
    return { rows: rowsOf(<ProgressLine text={view.text} />, size), cursor: { column: 0, row: 0 } };
  }
  const { rows, cursor } = layOutInput(view.input, size);
  return { rows: rowsOf(<InputRows rows={rows} />, size), cursor };
}
