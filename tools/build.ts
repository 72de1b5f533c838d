import { build } from "esbuild";

await build({
  entryPoints: { slackwater: "shell/main.ts", "engine-worker": "shell/ui/engine-worker.ts" },
  outdir: "dist",
  bundle: true,
  // Splitting keeps the prompt's code, and so Ink and React, out of batch runs.
  splitting: true,
  chunkNames: "[name]-[hash]",
  format: "esm",
  platform: "node",
  target: "node20",
  external: ["ink", "react"],
  // Bundled CommonJS dependencies still call require() for Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  logLevel: "warning",
});
