import { join } from "node:path";
import { packageRoot } from "../shell/package-files.ts";
import { writeTextAtomically } from "../src/formats/files.ts";
import { commandReference } from "./command-reference.ts";

writeTextAtomically(join(packageRoot, "docs", "commands.md"), commandReference());
