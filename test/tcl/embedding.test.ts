import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  asBoolean,
  asInteger,
  asList,
  asNumber,
  asString,
  isComplete,
  makeDict,
  makeDouble,
  makeInteger,
  makeList,
  quoteWord,
  TclError,
  TclExit,
  TclHandle,
  TclInterrupt,
} from "../../shell/tcl/index.ts";
import { scratchFolder } from "../support/scratch.ts";
import { failureOf, makeInterp } from "./support.ts";

class Pin extends TclHandle {
  named = 0;
  constructor(readonly name: string) {
    super();
  }
  toString() {
    this.named++;
    return this.name;
  }
}

function withPins() {
  const made = makeInterp();
  const [a, b] = [new Pin("u1/A[3] {"), new Pin("12")];
  made.interp.setVariable("a", a);
  made.interp.setVariable("b", b);
  made.interp.setVariable("both", makeList([a, b]));
  return { ...made, a, b };
}

describe("handles", () => {
  test.each([
    'set x "$b"',
    "proc f {x args} {lindex $args 0}; f $a $b",
    "lindex [lrange $both 1 end] 0",
    "lindex $b 0 0",
    "lappend a $b; lindex $a 1",
    "lindex [lsort $both] 0",
    "lindex [lsort -unique [concat $both $both]] 0",
    "lsearch -inline $both 1*",
    "lassign $both x y; set y",
    "lindex [concat {p  q} $a $both] end",
    "foreach x $both {}; set x",
    "lindex [lmap x $both {set x}] 1",
    "lindex [list {*}$both] 1",
    "eval set x [lrange $both 1 1]",
    "eval [list set x] $b",
    "proc f {x} {uplevel 1 [list set y $x]}; f $b",
    "dict set d k $b; dict get $d k",
    "dict incr d $b; lindex [dict keys $d] 0",
    "set t(k) $b; array set u [array get t]; set u(k)",
    "expr {0 ? $a : $b}",
    "lindex [expr {1 ? [list $b] : {}}] 0",
    "string length $both; lindex $both 1",
    "catch {set b} x; set x",
  ])("keep their identity through %s", (script) => {
    const { interp, b } = withPins();
    expect(interp.evaluate(script)).toBe(b);
  });

  test("are not asked their names by list commands", () => {
    const { run, a, b } = withPins();
    expect(
      run('foreach x $both {lappend all $x {*}$x}; if {$all ne "" && $all != {}} {llength [concat $all $a]}'),
    ).toBe("5");
    expect([a.named, b.named]).toEqual([0, 0]);
  });
});

describe("values", () => {
  test("convert both ways", () => {
    const values = [
      makeInteger(3),
      makeDouble(3),
      makeDouble(1e-12),
      makeDouble(Infinity),
      makeInteger(2 ** 60),
      "a b",
    ];
    expect(asString(makeList(values))).toBe("3 3.0 1e-12 Inf 1152921504606846976 {a b}");
    expect(asString(makeDict([["k", makeList(["x", "y"])]]))).toBe("k {x y}");
    expect([asNumber("-INF"), asInteger("0x10"), asBoolean("off")]).toEqual([-Infinity, 16, false]);
    expect(failureOf(() => asInteger("1.5")).message).toBe('expected integer but got "1.5"');
  });

  test("a list that the host holds never changes", () => {
    const { interp, run } = makeInterp();
    const given = ["a"];
    interp.setVariable("l", makeList(given));
    const held = asList(interp.evaluate("lappend l b; lappend l c"));
    expect(run("lappend l d; lset l 0 z")).toBe("z b c d");
    expect([given, held]).toEqual([["a"], ["a", "b", "c"]]);
  });

  test.each(["", "a b", "d[3]", "$x", "{", "a\\", "#c", "a\\\nb", '"'])("quoteWord protects %j", (text) => {
    expect(makeInterp().run(`set x ${quoteWord(text)}`)).toBe(text);
  });

  test("changing a large list or dictionary while reading it does not copy it", () => {
    // Copying would move 10^10 items, far beyond what the test runner waits for.
    const script = `for {set i 0} {$i < 100000} {incr i} {
      lappend l $i; lset l [expr {[llength $l] / 2}] x; append s $i
      dict incr d $i; dict lappend d all [dict size $d]
    }
    for {set i 0} {$i < 100000} {incr i} {
      set l [lassign $l x]; lappend l $x y; set l [lreplace $l end end]
    }
    list [llength $l] [dict size $d] [llength [dict get $d all]] [string length $s]`;
    expect(makeInterp().run(script)).toBe("100000 100001 100000 488890");
  });
});

describe("bus subscripts", () => {
  test("stand for themselves", () => {
    const script = 'set i 4; join [list d[3] d[*] d[7:0] m[2][3] d[$i] d[$i:0] "u/d[-1] x" d[[incr i]]]';
    expect(makeInterp().run(script)).toBe("d[3] d[*] d[7:0] m[2][3] d[4] d[4:0] u/d[-1] x d[5]");
  });

  test("give way to a command of that name, but not to unknown", () => {
    expect(makeInterp().run("proc unknown args {return U}; proc 3 {} {return P}; set x d[3][4][x]")).toBe("dP[4]U");
  });

  test.each(["3", "set x d[3 4]", "set x d[3x]"])("do not hide the error in %s", (script) => {
    expect(failureOf(() => makeInterp().run(script)).message).toMatch(/^invalid command name "3x?"$/);
  });
});

describe("native commands", () => {
  function withLoop() {
    const made = makeInterp();
    made.interp.defineCommand("each", ([name, list, body], interp) => {
      for (const item of asList(list)) {
        interp.setVariable(asString(name), item);
        if (!interp.runLoopBody(body)) break;
      }
      return "";
    });
    made.interp.defineCommand("body", ([body], interp) => interp.evaluateBody(body));
    return made;
  }

  test("run bodies in the caller's frame, with control flow passing through", () => {
    const { run } = withLoop();
    expect(run("each x {1 2 3 4} {if {$x == 2} continue; if {$x == 4} {body break}; lappend r $x}; set r")).toBe("1 3");
    expect(run("proc f {} {each y {5 6} {body {return $y}}; return none}; list [f] [info exists y]")).toBe("5 0");
  });

  test("can be found by the host's own rule", () => {
    const { interp, run } = withLoop();
    interp.resolveUnknown = (name) => {
      if (name === "no") throw new TclError("ambiguous");
      return interp.commandNames().find((full) => full.startsWith(name));
    };
    expect(run("bod {list a}")).toBe("a");
    expect(failureOf(() => run("no")).message).toBe("ambiguous");
    expect(failureOf(() => run("zz")).message).toBe('invalid command name "zz"');
  });

  test("have any error they throw made a Tcl error", () => {
    const { interp, run } = makeInterp();
    const cause = new Error("no such cell");
    interp.defineCommand("fail", () => {
      throw cause;
    });
    expect(run("catch fail m; set m")).toBe("no such cell");
    expect(failureOf(() => interp.invoke(["fail"])).cause).toBe(cause);
  });
});

describe("stopping", () => {
  function interruptedAfter(polls: number) {
    let asked = 0;
    return makeInterp({ interrupted: () => ++asked > polls });
  }

  test.each([
    "while 1 {}",
    "for {} 1 {} {catch {while 1 {}}}",
    "proc f {} {tailcall f}; f",
    "after 100000",
    "time {} 1000000000",
  ])("an interrupt ends %s", (script) => expect(() => interruptedAfter(3).run(script)).toThrow(TclInterrupt));

  test("an interrupt passes handlers, but lets finally bodies finish", () => {
    const { interp, run } = interruptedAfter(50);
    const script =
      "proc f {} {try {while 1 {}} on error {} {set ::seen 1} finally {foreach x {1 2 3} {incr ::n}; error e}}; catch f";
    expect(() => run(script)).toThrow(TclInterrupt);
    expect([interp.getVariable("n"), interp.getVariable("seen")]).toEqual([3, undefined]);
  });

  test("exit cannot be caught, and close flushes what is open", () => {
    const path = join(scratchFolder(), "log");
    const { interp, run } = makeInterp();
    expect(() => run(`puts [open ${quoteWord(path)} w] kept; catch {exit 3}`)).toThrow(new TclExit(3));
    interp.close();
    expect(readFileSync(path, "utf8")).toBe("kept\n");
  });

  test("return ends a top-level script; break is an error", () => {
    const { run } = makeInterp();
    expect(run("return a; error b")).toBe("a");
    expect(failureOf(() => run("break")).message).toBe('invoked "break" outside of a loop');
  });

  test.each([
    "proc f {} {f}; f",
    "interp recursionlimit {} 1000000; proc f {} {expr {[f]}}; f",
    "set s {if 1 $s}; if 1 $s",
    "interp alias {} f {} f; f",
    `list ${"[list ".repeat(50000)}`,
    "expr [string repeat ( 50000]",
  ])("runaway nesting %# is a Tcl error", (script) => {
    const { run } = makeInterp();
    expect(failureOf(() => run(script)).message).toBe("too many nested evaluations (infinite loop?)");
    expect(run("info level")).toBe("0");
  });
});

describe("the host", () => {
  test("gives and takes the standard streams", () => {
    const lines = ["one", "two"];
    const { run, printed } = makeInterp({ readLine: () => lines.shift() });
    run(
      "while {[gets stdin l] >= 0} {puts -nonewline $l}; puts stderr [eof stdin]; exec echo x >@stdout; array set a {k 1 long 2}; parray a",
    );
    expect(printed).toEqual({ stdout: "onetwox\na(k)    = 1\na(long) = 2\n", stderr: "1\n" });
  });

  test("may change directory in place of the process", () => {
    const asked: string[] = [];
    makeInterp({ changeDirectory: (path) => asked.push(path) }).run("cd elsewhere");
    expect(asked).toEqual(["elsewhere"]);
  });

  test("can tell a script that needs more lines", () => {
    expect(["if 1 {", "a [b", 'a "', "a \\\n", "a {}", "a {}b"].map(isComplete)).toEqual([
      false,
      false,
      false,
      false,
      true,
      true,
    ]);
  });
});

test.each([
  "trace add variable a write f",
  "binary format a b",
  "after 1 {}",
  "exec true &",
  "info frame",
  "interp create",
  "fconfigure stdin -blocking 0",
  "clock scan tomorrow",
])("%s is refused plainly", (script) =>
  expect(failureOf(() => makeInterp().run(script)).message).toMatch(/is not supported/),
);
