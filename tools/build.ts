import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { bytecodeName, loadProgram } from "../shell/load-program.ts";

const DIST = resolve("dist");
/** What the first line of launch.ts gives Node. */
const LAUNCH_FLAG = "--stack-size=6000";
/** A usual run. The functions it calls are the ones whose bytecode is kept. */
const WARM_UP = `foreach vt {svt} { read_liberty [file join $slackwater_root liberty sw45_$vt.lib] }
  read_verilog $slackwater_root/designs/c17.v; link_design c17; read_sdc $slackwater_root/designs/c17.sdc
  proc slacks {} { if {[worst_slack] < 1e9} { list [worst_slack] [total_negative_slack] } }; slacks`;

const SHARED = { outdir: DIST, bundle: true, platform: "node", target: "node20", logLevel: "warning" } as const;

const promptApart: Plugin = {
  name: "prompt-apart",
  setup: (bundler) => bundler.onResolve({ filter: /run-prompt/ }, () => ({ path: "./run-prompt.mjs", external: true })),
};

/** Chevrotain is a third of the code and few runs need it, so it and each grammar on it load at their first use. */
const grammarsOnUse: Plugin = {
  name: "grammars-on-use",
  setup(bundler) {
    bundler.onResolve({ filter: /^chevrotain$/ }, ({ kind }) =>
      kind === "entry-point" ? undefined : { path: "./chevrotain.js", external: true },
    );
    bundler.onResolve(
      { filter: /\/parse-(filter|bench|equations|dataflow)\.ts$/ },
      ({ path, resolveDir, namespace }) =>
        namespace === "file"
          ? { path: basename(path, ".ts"), namespace: "on-use", pluginData: { path, resolveDir } }
          : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "on-use" }, ({ path: file, pluginData: { path, resolveDir } }) => {
      const name = file.replace(/-(\w)/, (_, letter: string) => letter.toUpperCase());
      return { contents: `export const ${name} = (...args) => require("${path}").${name}(...args);`, resolveDir };
    });
  },
};

const LAUNCHER: BuildOptions = {
  entryPoints: { slackwater: "shell/launch.ts" },
  format: "cjs",
  plugins: [promptApart],
};

/** Each `*-worker.ts` is a thread's entry point, and is built under its own name. */
const WORKERS = ["src", "shell"].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith("-worker.ts"))
    .map((path) => [basename(path, ".ts"), join(folder, path)]),
);

const ENGINE: BuildOptions = {
  entryPoints: {
    program: "shell/main.ts",
    api: "shell/api.ts",
    chevrotain: "chevrotain",
    ...Object.fromEntries(WORKERS),
  },
  // It finds its WebAssembly beside itself.
  external: ["highs"],
  plugins: [grammarsOnUse],
  // Names stay, for profiles and stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  format: "cjs",
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
};

const PROMPT: BuildOptions = {
  entryPoints: ["shell/ui/run-prompt.tsx"],
  format: "esm",
  outExtension: { ".js": ".mjs" },
  // Splitting lets the prompt show before Ink and React have loaded.
  splitting: true,
  external: ["ink", "react"],
};

/** The script and styles that `write_html_report` puts in its page. */
const PAGE: BuildOptions = {
  entryPoints: ["shell/page/main.ts", "shell/page/page.css"].map((path) => ({ in: path, out: "report-page" })),
  platform: "browser",
  target: "es2022",
  minify: true,
  banner: { js: `/* This includes d3-hierarchy.\n\n${readFileSync("node_modules/d3-hierarchy/LICENSE", "utf8")}*/` },
};

const written = new Set<string>();

/** By renaming, so that a program that starts meanwhile never reads half a file. */
function publish(name: string, content: string | Buffer): void {
  const temporary = join(DIST, `${name}.${process.pid}.tmp`);
  writeFileSync(temporary, content, { mode: name === "slackwater.js" ? 0o755 : 0o644 });
  renameSync(temporary, join(DIST, name));
  written.add(name);
}

async function publishBytecode(source: string): Promise<void> {
  const { program, script } = loadProgram(DIST, createRequire(join(DIST, "program.js")));
  await program.main(["-no_init", "-c", WARM_UP], () => Promise.reject(new Error("no prompt here")));
  publish(bytecodeName(source, []), script.createCachedData());
  setFlagsFromString(LAUNCH_FLAG);
  publish(bytecodeName(source, [LAUNCH_FLAG]), script.createCachedData());
}

/** The API's types name nothing outside its one file, so no other file need be read. */
function apiTypes(): string {
  const folder = mkdtempSync(join(tmpdir(), "slackwater-types-"));
  try {
    const flags = "--ignoreConfig --declaration --emitDeclarationOnly --noCheck --noResolve --target es2023".split(" ");
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags, "--outDir", folder, "shell/api.ts"]);
    return readFileSync(join(folder, "api.d.ts"), "utf8");
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const builds = await Promise.all(
  [ENGINE, PROMPT, LAUNCHER, PAGE].map((part) => build({ ...SHARED, ...part, write: false })),
);
const files = new Map(builds.flatMap(({ outputFiles }) => outputFiles.map(({ path, text }) => [basename(path), text])));
const code = `(function (module, require, __filename) {${files.get("program.js")}})\n`;
const stamped = `${code}// ${createHash("sha256").update(code).digest("hex")}\n`;
files.set("program.js", stamped).set("package.json", '{ "type": "commonjs" }\n').set("api.d.ts", apiTypes());

mkdirSync(DIST, { recursive: true });
for (const [name, text] of files) publish(name, text);
await publishBytecode(stamped);
for (const name of readdirSync(DIST)) {
  if (!written.has(name) && !name.endsWith(".tmp")) rmSync(join(DIST, name), { recursive: true, force: true });
}
