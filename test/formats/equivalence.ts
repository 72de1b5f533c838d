import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../support/needs.ts";

export const SVT = join(root, "liberty/sw45_svt.lib");

/** Whether Yosys proves that two netlists on the bundled libraries compute the same, for three cycles from all zeros. */
export function yosysProvesEqual(first: string, second: string, top: string) {
  const libraries = ["hvt", "svt", "lvt"]
    .map((vt) => `read_liberty ${SVT.replace("sw45_svt", `sw45_${vt}`)}`)
    .join("; ");
  const load = (file: string, name: string) =>
    `${libraries}; read_verilog ${file}; hierarchy -top ${top}; proc; flatten; rename ${top} ${name}; design -stash ${name}`;
  const both = "design -copy-from gold gold; design -copy-from gate gate";
  const proof = "miter -equiv -flatten -make_assert gold gate miter; sat -seq 3 -set-init-zero -prove-asserts miter";
  const script = `${load(first, "gold")}; ${load(second, "gate")}; ${both}; ${proof}`;
  return execFileSync("yosys", ["-p", script], { encoding: "utf8" }).includes("SUCCESS");
}
