// Slackwater from TypeScript: the least leakage that meets timing, and the cells that still leak most.
import { createRequire } from "node:module";
import { Session } from "slackwater";

const bundled = (path: string): string => createRequire(import.meta.url).resolve(`slackwater/${path}`);

const session = new Session();
for (const vt of ["hvt", "svt", "lvt"]) session.readLiberty(bundled(`liberty/sw45_${vt}.lib`));
session.readVerilog(bundled("designs/alu8.v"));
session.linkDesign("alu8");
session.readSdc(bundled("designs/alu8.sdc"));

const { before, after, worstSlack } = session.optimizeLeakage();
console.log(
  `${(before * 1e9).toFixed(0)} nW to ${(after * 1e9).toFixed(0)} nW, slack ${(worstSlack * 1e12).toFixed(2)} ps`,
);
const leakiest = session.cells().sort((a, b) => b.leakage - a.leakage);
for (const { name, cell } of leakiest.slice(0, 3)) console.log(name, cell);
