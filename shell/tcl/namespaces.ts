import type { Callable } from "./command.ts";
import type { Procedure } from "./procedures.ts";
import type { Value } from "./values.ts";
import type { Variable } from "./variables.ts";

export interface Command extends Callable {
  name: string;
  namespace: Namespace;
  readonly procedure?: Procedure;
  /** For an import, the command it stands for. */
  readonly imported?: Command;
  /** For a namespace ensemble, its options. */
  readonly ensemble?: Map<string, Value>;
  /** For an alias, the words it stands for. */
  readonly alias?: readonly Value[];
}

export class Namespace {
  readonly children = new Map<string, Namespace>();
  readonly commands = new Map<string, Command>();
  readonly variables = new Map<string, Variable>();
  readonly root: Namespace;
  readonly fullName: string;
  exports: string[] = [];
  path: Namespace[] = [];

  constructor(
    readonly name = "",
    readonly parent?: Namespace,
  ) {
    this.root = parent?.root ?? this;
    this.fullName = parent ? parent.qualify(name) : "::";
  }

  qualify(name: string): string {
    return this.parent ? `${this.fullName}::${name}` : `::${name}`;
  }

  /** The namespace that `path` names, from this one unless it starts with `::`. */
  find(path: string, create = false): Namespace | undefined {
    let namespace: Namespace = path.startsWith("::") ? this.root : this;
    for (const name of path.split(/::+/)) {
      if (name === "") continue;
      if (create && !namespace.children.has(name)) namespace.children.set(name, new Namespace(name, namespace));
      const child = namespace.children.get(name);
      if (!child) return undefined;
      namespace = child;
    }
    return namespace;
  }

  *descendants(): Generator<Namespace> {
    yield this;
    for (const child of this.children.values()) yield* child.descendants();
  }
}

/** `a::b::c` as `a::b::` and `c`. */
export function splitName(name: string): [path: string, tail: string] {
  const separator = name.lastIndexOf("::");
  return separator < 0 ? ["", name] : [name.slice(0, separator + 2), name.slice(separator + 2)];
}

export function findCommand(from: Namespace, name: string): Command | undefined {
  const near = from.commands.get(name);
  if (near) return near;
  const [path, tail] = splitName(name);
  for (const start of [from, ...from.path, from.root]) {
    const command = (path ? start.find(path) : start)?.commands.get(tail);
    if (command) return command;
  }
  return undefined;
}

export function originOf(command: Command): Command {
  return command.imported ? originOf(command.imported) : command;
}

export function fullNameOf(command: Command): string {
  return command.namespace.qualify(command.name);
}
