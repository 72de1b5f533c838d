import type { Design } from "../../src/netlist/design.ts";
import type { Swap } from "../../src/netlist/editor.ts";
import type { InstanceId } from "../../src/netlist/ids.ts";
import type { Scope } from "../../src/netlist/scope.ts";
import type { Linked } from "../../src/workspace.ts";
import { quoteWord } from "../tcl/index.ts";

/** The path with a backslash before each character of a name that would otherwise mean something. */
function escapedPath(instance: InstanceId, design: Design): string {
  const names = [design.localName(instance)];
  for (let scope: Scope = design.scopeOf(instance); scope.parent; scope = scope.parent) names.unshift(scope.name);
  return names.map((name) => name.replace(/[[\]/\\*?]/g, "\\$&")).join("/");
}

export function changesText({ design, editor }: Linked, format: "tcl" | "ptsh" | "text"): string {
  const line = ({ instance, from, to }: Swap): string => {
    const name = design.instanceName(instance);
    if (format === "text") return `${name}: ${from.name} -> ${to.name}\n`;
    if (format === "ptsh") return `size_cell ${quoteWord(name)} ${quoteWord(`${to.library.name}/${to.name}`)}\n`;
    return `replace_cell ${quoteWord(escapedPath(instance, design))} ${quoteWord(to.name)}\n`;
  };
  return editor.changes().map(line).join("");
}
