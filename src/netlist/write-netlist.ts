import { type InstanceType, writeModule } from "../formats/verilog/write-module.ts";
import { moduleTarget } from "./bind-module.ts";
import type { Design } from "./design.ts";
import type { Scope } from "./scope.ts";

/**
 * The design as hierarchical Verilog, children first. Where edits made the uses of one module differ, each version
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
    const { source, leafSource, leafCell, children } = scope.module;
    const typeOf = new Array<InstanceType>(source.instanceName.length);
    for (const [at, child] of children.entries()) {
      const name = yield* writeScope(scope.children[at]);
      typeOf[child.sourceIndex] = { name, ports: moduleTarget(child.module.source).ports };
    }
    leafSource.forEach((sourceIndex, leaf) => {
      const { name, blackBox } = design.cellOf(scope.firstInstance + leaf);
      // A black box's port names may be our own invention, so its connections by position stay so.
      typeOf[sourceIndex] = { name, ports: design.cells[leafCell[leaf]].ports, keepsPositions: blackBox };
    });
    const version = [source.name, ...typeOf.map(({ name }) => name)].join(" ");
    const known = nameOfVersion.get(version);
    if (known !== undefined) return known;
    const name = nextName(source.name);
    nameOfVersion.set(version, name);
    yield* writeModule(source, name, typeOf);
    return name;
  }

  yield* writeScope(design.top);
}
