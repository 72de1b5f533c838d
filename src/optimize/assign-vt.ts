import type { LibCell } from "../library/library.ts";
import type { LibrarySet } from "../library/library-set.ts";
import type { Design } from "../netlist/design.ts";
import type { Editor } from "../netlist/editor.ts";
import type { InstanceId } from "../netlist/ids.ts";

export interface Editable {
  readonly libraries: LibrarySet;
  readonly linked: { readonly design: Design; readonly editor: Editor };
}

export type Obstacle = "dont_touch" | "dont_use" | "no such threshold";

/** The instance's cell in another threshold, or why it cannot become that. */
function variant({ libraries, linked }: Editable, instance: InstanceId, vt: string): LibCell | Obstacle {
  const cell = linked.design.cellOf(instance);
  if (libraries.thresholds.vtOf(cell) === vt) return cell;
  if (linked.editor.isDontTouch(instance)) return "dont_touch";
  const other = libraries.thresholds.familyOf(cell)?.get(vt);
  if (!other) return "no such threshold";
  return libraries.isDontUse(other) ? "dont_use" : other;
}

/** The thresholds that an instance may be given, least leaky first. One that is `dont_use` is out even if it has it. */
export function availableVts({ libraries, linked }: Editable, instance: InstanceId): string[] {
  if (linked.editor.isDontTouch(instance)) return [];
  const family = libraries.thresholds.familyOf(linked.design.cellOf(instance)) ?? [];
  return [...family].filter(([, cell]) => !libraries.isDontUse(cell)).map(([vt]) => vt);
}

/** Moves instances to a threshold, as one step for undo. Returns those that had to stay, by reason. */
export function assignVt(
  editable: Editable,
  instances: readonly InstanceId[],
  vt: string,
): Map<Obstacle, InstanceId[]> {
  const { design, editor } = editable.linked;
  const left = new Map<Obstacle, InstanceId[]>();
  editor.group(() => {
    for (const instance of instances) {
      const outcome = variant(editable, instance, vt);
      if (typeof outcome !== "string") editor.replaceCell(instance, outcome);
      // Taps and fillers have no threshold to speak of.
      else if (design.cellOf(instance).pins.length > 0) {
        if (!left.has(outcome)) left.set(outcome, []);
        left.get(outcome)?.push(instance);
      }
    }
  });
  return left;
}
