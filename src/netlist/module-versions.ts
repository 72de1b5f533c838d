import { InputError, type SourceLocation } from "../errors.ts";
import { LIMITS } from "../formats/limits.ts";
import type { Overrides, VerilogModule } from "../formats/verilog/module.ts";

/** Each module as it is with the values that an instance gives its parameters. */
export class ModuleVersions {
  private readonly versions = new Map<string, VerilogModule>();
  private parameterNames: ReadonlySet<string> | undefined;

  constructor(private readonly modules: ReadonlyMap<string, VerilogModule>) {}

  versionOf(module: VerilogModule, overrides: Overrides | undefined, where: SourceLocation): VerilogModule {
    const { name, parameters } = module;
    const own = [...(overrides ?? [])].filter(([key]) => !String(key).includes("."));
    if (!parameters || own.length === 0) return module;
    const key = JSON.stringify([name, own]);
    if (!this.versions.has(key)) {
      for (const [given] of own) {
        if (typeof given === "number" ? given < parameters.names.length : parameters.names.includes(given)) continue;
        throw new InputError(
          `module ${name} has no parameter ${typeof given === "number" ? `number ${given + 1}` : given}`,
          where,
        );
      }
      if (this.versions.size >= LIMITS.parameterSets) {
        throw new InputError(`parameters make more than ${LIMITS.parameterSets} versions of modules`, where);
      }
      this.versions.set(key, parameters.withValues(new Map(own)));
    }
    return this.versions.get(key) as VerilogModule;
  }

  /** Only a `defparam` for a whole instance of the module that holds it is obeyed. Others must not matter. */
  checkDefparams(module: VerilogModule): void {
    for (const [instance, overrides] of module.instanceOverrides) {
      for (const path of overrides.keys()) {
        if (typeof path === "number" || !path.includes(".")) continue;
        this.parameterNames ??= new Set(
          [...this.modules.values()].flatMap(({ parameters }) => parameters?.names ?? []),
        );
        const name = path.slice(path.lastIndexOf(".") + 1);
        if (!this.parameterNames.has(name)) continue;
        const where = { file: module.file, line: module.instanceLine[instance] ?? module.line };
        throw new InputError(
          `a defparam sets ${name} through other levels, which is not supported. Set it with #( ).`,
          where,
        );
      }
    }
  }
}
