import { BIT_UNKNOWN, subscriptOfBit } from "../../src/formats/verilog/module.ts";
import type { LibCell } from "../../src/library/library.ts";
import type { Design } from "../../src/netlist/design.ts";
import type { Edit } from "../../src/netlist/editor.ts";
import type { InstanceId } from "../../src/netlist/ids.ts";
import type { Scope, ScopedBit } from "../../src/netlist/scope.ts";
import type { Terminal } from "../../src/netlist/wires.ts";
import type { Linked } from "../../src/workspace.ts";
import { withoutControls } from "../control-characters.ts";
import { exactPattern, scriptWord, withPlainStart } from "./tcl-words.ts";

type Verb =
  "replace" | "makeInstance" | "deleteInstance" | "makeNet" | "deleteNet" | "makePort" | "connect" | "disconnect";

interface Dialect {
  /** How one level of a path is spelt. */
  name(name: string): string;
  cell(cell: LibCell): string;
  line(verb: Verb, words: readonly string[], was?: string): string;
}

/** The only paths that OpenSTA's netlist edits take apart. */
const PLAIN_PATH = /^\w+(\[\d+\])?(\/\w+(\[\d+\])?)*$/;

const script =
  (commands: Record<Verb, string>): Dialect["line"] =>
  (verb, words) => {
    const quoted = words.map(scriptWord);
    if (commands[verb] === "make_port") quoted.push("input");
    if (commands[verb] === "connect_pin" && words[1].includes("/") && !PLAIN_PATH.test(words[1]))
      quoted[1] = `[get_pins ${quoted[1]}]`;
    return [commands[verb], ...quoted].join(" ");
  };

const DIALECTS: Record<"tcl" | "ptsh" | "text", Dialect> = {
  tcl: {
    name: (name) =>
      PLAIN_PATH.test(name) && !name.includes("/") ? name : withPlainStart(name.replace(/[[\]/\\*?]/g, "\\$&")),
    cell: ({ name }) => exactPattern(name),
    line: script({
      replace: "replace_cell",
      makeInstance: "make_instance",
      deleteInstance: "delete_instance",
      makeNet: "make_net",
      deleteNet: "delete_net",
      makePort: "make_port",
      connect: "connect_pin",
      disconnect: "disconnect_pin",
    }),
  },
  ptsh: {
    name: (name) => name,
    cell: ({ library, name }) => `${library.name}/${name}`,
    line: script({
      replace: "size_cell",
      makeInstance: "create_cell",
      deleteInstance: "remove_cell",
      makeNet: "create_net",
      deleteNet: "remove_net",
      makePort: "create_port -direction in",
      connect: "connect_net",
      disconnect: "disconnect_net",
    }),
  },
  text: {
    name: (name) => name,
    cell: ({ name }) => name,
    line: (verb, [first, second], was) =>
      ({
        replace: `${first}: ${was} -> ${second}`,
        makeInstance: `${first}: new ${second}`,
        deleteInstance: `${first}: deleted`,
        makeNet: `${first}: new net`,
        deleteNet: `${first}: net deleted`,
        makePort: `${first}: new input port`,
        connect: `${second}: connected to ${first}`,
        disconnect: `${second}: disconnected from ${first}`,
      })[verb],
  },
};

function linesFor(edit: Edit, design: Design, { name, cell, line }: Dialect): string | string[] {
  const prefix = (scope: Scope): string => (scope.parent ? `${prefix(scope.parent)}${name(scope.name)}/` : "");
  const instancePath = (instance: InstanceId): string =>
    prefix(design.scopeOf(instance)) + name(design.localName(instance));
  const wirePath = ({ scope, bit }: ScopedBit): string => {
    const subscript = scope.isAddedBit(bit) ? "" : subscriptOfBit(scope.module.source, bit);
    const whole = scope.bitName(bit);
    return prefix(scope) + name(whole.slice(0, whole.length - subscript.length)) + subscript;
  };
  const terminalPath = (terminal: Terminal): string => {
    if (typeof terminal !== "number") return wirePath(terminal);
    if (design.isPort(terminal)) return wirePath({ scope: design.top, bit: design.ports[terminal].bit });
    return `${instancePath(design.pinInstance[terminal])}/${design.libPinOf(terminal).name}`;
  };
  switch (edit.kind) {
    case "swap":
      return line("replace", [instancePath(edit.instance), cell(edit.to)], edit.from.name);
    case "instance": {
      const path = instancePath(edit.instance);
      return edit.exists ? line("makeInstance", [path, cell(edit.cell)]) : line("deleteInstance", [path]);
    }
    case "net":
      return line(edit.exists ? "makeNet" : "deleteNet", [wirePath(edit.wire)]);
    case "port":
      return [line("makePort", [wirePath(edit.wire)]), line("connect", [wirePath(edit.wire), wirePath(edit.wire)])];
    case "pin":
      return line(edit.to === BIT_UNKNOWN ? "disconnect" : "connect", [
        wirePath(edit.net),
        terminalPath(edit.terminal),
      ]);
  }
}

/** The command that repeats one edit. */
export function editTcl(edit: Edit, design: Design): string {
  return [linesFor(edit, design, DIALECTS.tcl)].flat().join("; ");
}

export function changesText({ design, editor }: Linked, format: keyof typeof DIALECTS): string {
  return editor
    .changes()
    .flatMap((edit) => linesFor(edit, design, DIALECTS[format]))
    .map((line) => `${withoutControls(line)}\n`)
    .join("");
}
