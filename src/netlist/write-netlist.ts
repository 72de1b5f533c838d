import { type InstanceType, writeModule } from "../formats/verilog/write-module.ts";
import type { Design } from "./design.ts";
import { EditedModule } from "./edited-module.ts";
import type { Scope } from "./scope.ts";

/**
 * The design as hierarchical Verilog, children first. Where edits or parameters made the uses of one module differ, each version
 * after the first is written under a new name.
 */
export function* writeNetlist(design: Design): Generator<string> {
  const taken = new Set([
    ...design.scopes.map(({ module }) => module.source.name),
    ...design.cells.map(({ name }) => name),
  ]);
  const written = new Set<string>();
  const nameOfVersion = new Map<string, string>();

  function nextName(base: string): string {
    let name = base;
    for (let count = 1; written.has(name) || (name !== base && taken.has(name)); count++) name = `${base}_${count}`;
    written.add(name);
    return name;
  }

  function* writeScope(scope: Scope): Generator<string, string> {
    const { source, leafSource, children } = scope.module;
    const edited = new EditedModule(design, scope);
    const typeOf = new Array<InstanceType | undefined>(source.instanceName.length);
    for (const [at, child] of scope.children.entries())
      typeOf[children[at].sourceIndex] = edited.childType(child, yield* writeScope(child));
    leafSource.forEach((sourceIndex, leaf) => {
      typeOf[sourceIndex] = edited.leafType(scope.firstInstance + leaf);
    });
    const version =
      edited.isRewired || source.parameters
        ? [...writeModule(source, source.name, typeOf, edited)].join("")
        : [source.name, ...typeOf.map((type) => type?.name)].join(" ");
    const known = nameOfVersion.get(version);
    if (known !== undefined) return known;
    const name = nextName(source.name);
    nameOfVersion.set(version, name);
    yield* writeModule(source, name, typeOf, edited);
    return name;
  }

  yield* writeScope(design.top);
}
