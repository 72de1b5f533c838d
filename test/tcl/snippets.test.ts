import { readdirSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { testWith } from "../support/needs.ts";
import { differences } from "./support.ts";

const folder = new URL("snippets/", import.meta.url);

// A file holds one snippet a line, with ⏎ for a line end inside it.
for (const name of readdirSync(folder)) {
  testWith("tclsh")(`${name} gives tclsh's results and messages`, () => {
    const lines = readFileSync(new URL(name, folder), "utf8").trimEnd().split("\n");
    expect(differences(lines.map((line) => line.replaceAll("⏎", "\n")))).toEqual([]);
  });
}
