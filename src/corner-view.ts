import type { LibCell } from "./library/library.ts";
import type { Design } from "./netlist/design.ts";
import type { Editor } from "./netlist/editor.ts";

/**
 * The design and its edits with each cell replaced by its version at one corner. Everything else shows through
 * from the real ones, so an analysis needs to know nothing of corners.
 */
export function cornerView(
  design: Design,
  editor: Editor,
  atCorner: (cell: LibCell) => LibCell,
): { design: Design; editor: Editor } {
  const cells = design.cells.map(atCorner);
  const currentCells = (): LibCell[] => {
    while (cells.length < design.cells.length) cells.push(atCorner(design.cells[cells.length]));
    return cells;
  };
  const onSwap: Editor["onSwap"] = (listener) =>
    editor.onSwap((swap) => listener({ ...swap, from: atCorner(swap.from), to: atCorner(swap.to) }));
  return {
    design: Object.create(design, { cells: { get: currentCells } }),
    editor: Object.create(editor, { onSwap: { value: onSwap } }),
  };
}
