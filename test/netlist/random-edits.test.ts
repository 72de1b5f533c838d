import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { endpointSlacks, REPORT_ENDPOINTS } from "../support/opensta.ts";
import { scratchFolder } from "../support/scratch.ts";
import { BUNDLED_LIBRARIES, openShell, type TestShell } from "../support/shell.ts";
import { COMBINATIONAL, loadFile, SEQUENTIAL } from "./nested.ts";

// Each edit takes two numbers that choose its objects.
const EDITS = `
  proc pick {items n} { lindex $items [expr {$n % [llength $items]}] }
  proc level {n} { pick [linsert [lmap c [get_cells -hier -filter is_hierarchical] {string cat $c /}] 0 "" ""] $n }
  proc terminal {n} { pick [list {*}[get_pins -hier *] {*}[get_ports {a b y z}]] $n }
  proc net_beside {pin n} {
    set depth [expr {[get_property $pin object_class] eq "port" ? 0 : 2}]
    pick [get_nets [join [list {*}[lrange [split $pin /] 0 end-$depth] *] /]] $n
  }
  proc leaf {n} { pick [get_cells -hier -filter !is_hierarchical] $n }
  proc add_cell {i j} { make_instance [level $i]u[expr {$j % 5}] [pick {INV_X1_LVT NAND2_X2_HVT TIELO_X1_SVT} $j] }
  proc add_net {i j} { make_net [level $i]v[expr {$j % 5}] }
  proc drop_cell {i j} { delete_instance [leaf $i] }
  proc drop_net {i j} { delete_net [pick [get_nets -hier *] $i] }
  proc swap {i j} { set_vt [pick [get_vts] $j] [leaf $i] }
  proc connect {i j} {
    set pin [terminal $i]
    group_changes {
      catch { disconnect_pin [lindex [list {*}[get_nets -of $pin] clk] 0] $pin }
      connect_pin [net_beside $pin $j] $pin
    }
  }
  proc disconnect {i j} { disconnect_pin [get_nets -of [terminal $i]] [terminal $i] }
  proc clear {i j} { disconnect_pin [pick [get_nets -hier *] $i] -all }
  proc back {i j} { undo [expr {1 + $j % 3}] }
  proc buffer {i j} {
    set pin [terminal $i]
    set net [get_nets -of $pin]
    set place [string range $net 0 [string last / $net]]
    set isLoad [expr {([get_property $pin direction] eq "input") == ([get_property $pin object_class] eq "pin")}]
    group_changes {
      set cell [make_instance [string cat $place b$j] BUF_X2_SVT]
      set new [make_net [string cat $place x$j]]
      disconnect_pin $net $pin
      connect_pin $new $pin
      connect_pin $net $cell/[expr {$isLoad ? "A" : "Y"}]
      connect_pin $new $cell/[expr {$isLoad ? "Y" : "A"}]
    }
  }
  # Where a loop is cut, and which of two drivers sets a state, depend on the order of the netlist.
  proc ambiguous {} {
    foreach net [get_nets -hier *] {
      set drivers [list {*}[get_pins -leaf -of $net -filter {direction == output}] {*}[get_ports -of $net -filter {direction == input}]]
      if {[llength $drivers] > 1} { return 1 }
      foreach pin [get_fanout -from $net -flat -trace_arcs all] { if {$pin in $drivers} { return 1 } }
    }
    return 0
  }
  proc attempt {args} {
    if {[catch $args message]} {
      if {[string match {*fault in Slackwater*} $message]} { error $message }
    } elseif {[lindex $args 0] eq "connect" && [ambiguous]} { undo }
  }`;

const kinds = "add_cell add_net drop_cell drop_net swap connect connect connect disconnect clear back buffer buffer";
const step = fc.tuple(fc.constantFrom(...kinds.split(" ")), fc.nat(999), fc.nat(999), fc.boolean());

const isExact = (shell: TestShell) => shell.json("report_leakage").method === "exhaustive";

/** Sampled leakage depends on the order of the netlist, so only a mean over every state can be compared. */
function results(shell: TestShell, withLeakage: boolean) {
  const rounded = (value: number | null) => value && Number(value.toPrecision(9));
  const cells = shell.json("report_cells").cells.map(({ name, cell, slack, leakage }) => {
    return [name, { cell, slack: rounded(slack), leakage: withLeakage && rounded(leakage) }];
  });
  return { cells: Object.fromEntries(cells), endpoints: endpointSlacks(shell.output(REPORT_ENDPOINTS)) };
}

test.each([
  ["combinational", COMBINATIONAL, 10],
  ["sequential", SEQUENTIAL, 0],
])("random edits and undos of a %s design give what a fresh link gives", (_, verilog, leastExact) => {
  const folder = scratchFolder({ "top.v": verilog });
  const [edited, fresh] = [openShell(`${BUNDLED_LIBRARIES}; ${EDITS}`), openShell(BUNDLED_LIBRARIES)];
  const netlist = (shell: TestShell) => {
    shell.run(`write_verilog ${folder}/out.v`);
    return readFileSync(`${folder}/out.v`, "utf8");
  };
  const start = loadFile(`${folder}/top.v`);
  edited.run(start);
  const original = { netlist: netlist(edited), ...results(edited, false) };
  let exact = 0;
  const seen = new Set<string>();
  const property = fc.property(fc.array(step, { minLength: 1, maxLength: 25, size: "max" }), (steps) => {
    edited.run(start);
    for (const [kind, i, j, query] of steps) edited.run(`attempt ${kind} ${i} ${j}; ${query ? "report_cells" : ""}`);
    const written = netlist(edited);
    fresh.run(loadFile(`${folder}/out.v`));
    const withLeakage = isExact(edited) && isExact(fresh);
    exact += Number(withLeakage);
    expect(results(edited, withLeakage)).toEqual(results(fresh, withLeakage));

    const changes = edited.output("write_changes");
    for (const line of changes.split("\n").filter(Boolean)) seen.add(line.split(" ")[0]);
    fresh.run(`${start}\n${changes}`);
    expect(netlist(fresh)).toBe(written);

    edited.run("while {![catch undo]} {}");
    expect({ netlist: netlist(edited), ...results(edited, false) }).toEqual(original);
  });
  fc.assert(property, { seed: 6, numRuns: 60 });
  expect(exact).toBeGreaterThanOrEqual(leastExact);
  expect([...seen].sort().join(" ")).toBe(
    "connect_pin delete_instance delete_net disconnect_pin make_instance make_net replace_cell",
  );
});
