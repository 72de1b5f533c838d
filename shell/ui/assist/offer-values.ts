import { readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Context } from "../../context.ts";
import type { Command, ValueType } from "../../declare/command.ts";
import type { Kind } from "../../objects/objects.ts";
import { KINDS, propertyNames } from "../../objects/properties.ts";
import { headOf, type Offer } from "./offer.ts";
import { offerObjects } from "./offer-objects.ts";

const DESIGN_KINDS: readonly Kind[] = ["clock", "port", "cell", "pin", "net"];

export function offerFiles(typed: string): Offer[] {
  const folder = headOf(typed).replace(/^~\//, `${homedir()}/`) || ".";
  const isFolder = (name: string): boolean =>
    statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory() ?? false;
  const wantsHidden = typed.startsWith(".", headOf(typed).length);
  const names = readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => wantsHidden || !name.startsWith("."))
    .map((entry) =>
      entry.isDirectory() || (entry.isSymbolicLink() && isFolder(entry.name)) ? `${entry.name}/` : entry.name,
    );
  return [{ names }];
}

/** Every kind for a command that is not about one, such as `get_property`. */
function kindsFoundBy({ name }: Command): readonly Kind[] {
  const kinds = KINDS.filter((kind) => name === `get_${kind}s`);
  return kinds.length > 0 ? kinds : DESIGN_KINDS;
}

export function offerProperties(command: Command): Offer[] {
  return [{ names: [...new Set(kindsFoundBy(command).flatMap(propertyNames))] }];
}

/** By the type's label, which is all that most types have. In a list, `item` counts the words before this one. */
export function offerValues(
  { label, kinds }: ValueType<unknown>,
  { command, typed, item }: { readonly command: Command; readonly typed: string; readonly item: number },
  context: Context,
): Offer[] {
  if (kinds) return offerObjects(kinds, typed, context);
  const { workspace } = context;
  const itemLabels = label.match(/[\w|+-]+/g) ?? [];
  const wanted = itemLabels[item % itemLabels.length] ?? "";
  if (/^[a-z].*\||^[a-z_]+$/.test(wanted)) return [{ names: wanted.split("|") }];
  const kind = KINDS.find((one) => wanted.replace(/S$/, "") === one.toUpperCase());
  if (kind) return offerObjects([kind], typed, context);
  const { libraries } = workspace;
  switch (wanted) {
    case "FILE":
    case "FOLDER":
      return offerFiles(typed);
    case "PATTERNS":
    case "OBJECTS":
      if (command.name !== "get_libs") return offerObjects(kindsFoundBy(command), typed, context);
      return [{ names: libraries.libraries.map(({ name }) => name) }];
    case "INSTANCE":
      return offerObjects(["cell"], typed, context);
    case "LIBRARY":
      return [{ names: libraries.libraries.map(({ name }) => name) }];
    case "EXPRESSION":
      return offerProperties(command);
    case "VT":
      return [{ names: libraries.thresholds.order }];
    case "CORNER":
      return [{ names: workspace.cornerNames }];
    case "MODULE":
      return [{ names: workspace.moduleNames }];
    default:
      return [];
  }
}
