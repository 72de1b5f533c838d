#!/usr/bin/env -S node --stack-size=6000
import { loadProgram } from "./load-program.ts";

// This file is built as CommonJS, which Node starts sooner. Ink is an ES module, so the prompt is built apart.
const { program } = loadProgram(__dirname, require);
void program.main(process.argv.slice(2), () => import("./ui/run-prompt.tsx")).then(process.exit);
