import { readdirSync } from "node:fs";
import { type CommandTable, ensemble, misuse, type Run } from "../command.ts";
import { asStrings } from "../convert.ts";
import { TclError } from "../errors.ts";
import type { Interp } from "../interp.ts";
import { nativePath, probe } from "../io/paths.ts";
import { valueOrThrow } from "../signal.ts";
import { asString, List, type Value } from "../values.ts";
import { Frame } from "../variables.ts";

function versionParts(version: string): number[] {
  if (!/^\d+(?:\.\d+)*(?:[ab]\d+(?:\.\d+)*)?$/.test(version))
    throw new TclError(`expected version number but got "${version}"`);
  // Alpha and beta releases come before the release itself.
  return version.replace("a", ".-2.").replace("b", ".-1.").split(".").map(Number);
}

function compareVersions(first: string, second: string): number {
  const [a, b] = [versionParts(first), versionParts(second)];
  for (let at = 0; at < Math.max(a.length, b.length); at++) {
    if ((a[at] ?? 0) !== (b[at] ?? 0)) return Math.sign((a[at] ?? 0) - (b[at] ?? 0));
  }
  return 0;
}

/** Whether `version` meets any of the requirements, each `min`, `min-` or `min-max`. */
function satisfies(version: string, requirements: readonly string[]): boolean {
  const meets = (requirement: string): boolean => {
    const [least, limit = `${versionParts(least)[0] + 1}`] = requirement.split("-");
    if (limit === least) return compareVersions(version, least) === 0;
    return compareVersions(version, least) >= 0 && (limit === "" || compareVersions(version, limit) < 0);
  };
  return requirements.length === 0 || requirements.some(meets);
}

/** Sources each `pkgIndex.tcl` in or directly under the folders of `auto_path`. */
function readIndexes(interp: Interp): void {
  for (const root of asStrings(interp.getVariable("::auto_path") ?? "")
    .reverse()
    .map((path) => nativePath(interp, path))) {
    if (!probe(root)?.isDirectory()) continue;
    for (const folder of [...readdirSync(root).map((name) => `${root}/${name}`), root]) {
      if (!probe(`${folder}/pkgIndex.tcl`)) continue;
      interp.nested(new Frame(interp.global, interp.frame, true), () => {
        interp.setVariable("dir", folder);
        return interp.source(`${folder}/pkgIndex.tcl`);
      });
    }
  }
}

function load(interp: Interp, name: string, requirements: readonly string[]): void {
  const best = (): [string, Value] | undefined =>
    [...(interp.packageScripts.get(name) ?? [])]
      .filter(([version]) => satisfies(version, requirements))
      .sort((a, b) => compareVersions(b[0], a[0]))[0];
  if (!best()) readIndexes(interp);
  const [version, script] = best() ?? [];
  if (script === undefined) return;
  valueOrThrow(interp.runNested(interp.globalFrame, script, `"package ifneeded ${name} ${version}" script`));
  if (!interp.packages.has(name)) {
    throw new TclError(`attempt to provide package ${name} ${version} failed: no version of package ${name} provided`);
  }
}

function requirePackage(mayLoad: boolean): Run {
  return (args, interp, self) => {
    const exact = asString(args[0]) === "-exact";
    if (exact && args.length !== 3) throw misuse(self);
    const [name, ...versions] = args.slice(+exact).map(asString);
    const requirements = exact ? [`${versions[0]}-${versions[0]}`] : versions;
    const wanted = exact ? ["exactly", ...versions] : versions;
    if (mayLoad && !interp.packages.has(name)) load(interp, name, requirements);
    const version = interp.packages.get(name);
    if (version === undefined) {
      const message = mayLoad
        ? `can't find package ${[name, ...wanted].join(" ")}`
        : `package ${[name, ...versions].join(" ")} is not present`;
      throw new TclError(message, "TCL PACKAGE UNFOUND");
    }
    if (satisfies(version, requirements)) return version;
    throw new TclError(`version conflict for package "${name}": have ${version}, need ${wanted.join(" ")}`);
  };
}

const subcommands: CommandTable = {
  "require ?-exact? package ?requirement ...?": requirePackage(true),
  "present ?-exact? package ?requirement ...?": requirePackage(false),
  "provide package ?version?": (args, { packages }) => {
    const [name, version] = args.map(asString);
    const old = packages.get(name);
    if (version === undefined) return old ?? "";
    if (compareVersions(old ?? version, version) !== 0) {
      throw new TclError(`conflicting versions provided for package "${name}": ${old}, then ${version}`);
    }
    packages.set(name, version);
    return "";
  },
  "ifneeded package version ?script?": ([name, version, script], { packageScripts }) => {
    const scripts = packageScripts.get(asString(name)) ?? new Map<string, Value>();
    versionParts(asString(version));
    if (script === undefined) return scripts.get(asString(version)) ?? "";
    packageScripts.set(asString(name), scripts.set(asString(version), script));
    return "";
  },
  "forget ?package ...?": (names, interp) => {
    for (const name of names)
      for (const table of [interp.packages, interp.packageScripts]) table.delete(asString(name));
    return "";
  },
  names: (_, interp) => new List([...new Set([...interp.packages.keys(), ...interp.packageScripts.keys()])]),
  "versions package": ([name], interp) => new List([...(interp.packageScripts.get(asString(name))?.keys() ?? [])]),
  "vcompare version1 version2": ([a, b]) => compareVersions(asString(a), asString(b)),
  "vsatisfies version ?requirement ...?": ([version, ...requirements], _, self) => {
    if (requirements.length === 0) throw misuse(self);
    return +satisfies(asString(version), requirements.map(asString));
  },
};

export const packageCommand = ensemble("package", subcommands, ["prefer", "unknown"]);
