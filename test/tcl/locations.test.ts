import { expect, test } from "vitest";
import { failureOf, makeInterp } from "./support.ts";

function withFiles(files: Record<string, string>) {
  const made = makeInterp({
    readScript: (path) => {
      if (!(path in files)) throw new Error(`cannot read ${path}`);
      return files[path];
    },
  });
  made.interp.defineCommand("body", ([body], interp) => interp.evaluateBody(body));
  return made;
}

// In each script, the line that must be blamed is the one with HERE.
test.each([
  "set a 1\n\nHERE",
  "proc f {} {\n  foreach x {1} {\n    if {$x} {\n      HERE\n    }\n  }\n}\nf",
  "if 0 {\n} elseif {1 &&\n  [HERE]} {\n}",
  "list a \\\n  [HERE] \\\n  b",
  "proc f {} {\n  list a \\\n    b\n  # c \\\n  d\n  if 1 {\n    list \\\n c\n    HERE\n  }\n}\nf",
  "switch b {\n  a {list \\\n    1}\n  b \\\n  {\n    list \\\n 2\n    HERE\n  }\n}",
  "apply {{} {\n  HERE\n}}",
  "namespace eval n {\n  body {\n    HERE\n  }\n}",
  "proc run {b} {uplevel 1 $b}\nrun {\n  HERE\n}",
  'set a 1\neval "HERE $a"',
  'set s "a\nb"\nHERE',
  "try {\n  HERE\n} finally {\n  list\n}",
  "catch {\n  HERE\n} m o\nreturn -options $o $m",
  "proc f {} {return -code error bad}\nf ;# HERE",
  "list\nreturn -code error HERE",
  "if 1 {\n  break ;# HERE\n}",
  "list\nset HERE {\n\n",
  'proc f {} {\n  list\n  set HERE "a"b\n}\nf',
  "list\nexpr {HERE +}",
])("an error is placed at its line in %j", (script) => {
  const line = script.split("\n").findIndex((text) => text.includes("HERE")) + 1;
  const { interp } = withFiles({ "a.tcl": script });
  expect(failureOf(() => interp.sourceFile("a.tcl")).where).toEqual({ file: "a.tcl", line });
});

test("frames lead from the failing command out through each file", () => {
  const { interp } = withFiles({ "lib.tcl": "proc f {} {\n  error boom\n}", "a.sdc": "\n\nf" });
  const error = failureOf(() =>
    interp.evaluate("source lib.tcl\nif 1 {\n  source a.sdc\n}", { file: "main.tcl", line: 10 }),
  );
  expect(error.frames.map(({ file, line }) => `${file}:${line}`)).toEqual([
    "lib.tcl:2",
    "a.sdc:3",
    "main.tcl:12",
    "main.tcl:11",
  ]);
  expect(error.errorInfo).toContain('(procedure "f" line 2)\n    invoked from within\n"f"\n    (file "a.sdc" line 3)');
});

test("a file that cannot be read is the fault of the source command", () => {
  const { interp } = withFiles({ "a.tcl": "\nsource b.tcl" });
  const { message, where } = failureOf(() => interp.sourceFile("a.tcl"));
  expect([message, where]).toEqual(["cannot read b.tcl", { file: "a.tcl", line: 2 }]);
});

test("a command knows its own line, even after running others", () => {
  const { interp, run } = withFiles({ "a.tcl": "proc f {} {\n  list\n}\nhere [\nf] {\nf}\neval [list here]" });
  const lines: (number | undefined)[] = [];
  interp.defineCommand("here", (args) => {
    interp.evaluateBody(args[1] ?? "");
    lines.push(interp.currentLocation()?.line);
    return "";
  });
  run("source a.tcl; here");
  expect(lines).toEqual([4, 7, undefined]);
});
