import { join } from "node:path";
import { MAX, MODES, type Mode, quadIndex, RISE, type Transition } from "../../src/library/library.ts";
import { findPins, findPorts } from "../../src/netlist/find.ts";
import { NamePattern } from "../../src/netlist/name-pattern.ts";
import { Parasitics } from "../../src/parasitics/parasitics.ts";
import { SpefReading } from "../../src/parasitics/read-spef.ts";
import type { ReducedWire } from "../../src/parasitics/reduced-wire.ts";
import { Workspace } from "../../src/workspace.ts";
import { root } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";

export const LIBRARY = join(root, "liberty/sw45_svt.lib");

/** One inverter driving two more over net n. */
export const FORK = `module fork2 (a, y, z); input a; output y, z; wire n;
  INV_X2_SVT d (.A(a), .Y(n)); INV_X1_SVT p (.A(n), .Y(y)); INV_X1_SVT q (.A(n), .Y(z));
endmodule`;

/** Fourteen lines, in femtofarads and ohms. */
export const HEADER = `*SPEF "IEEE 1481-1998"
*DESIGN "fork2"
*DATE "today"
*VENDOR "none"
*PROGRAM "none"
*VERSION "1"
*DESIGN_FLOW "PIN_CAP NONE"
*DIVIDER /
*DELIMITER :
*BUS_DELIMITER [ ]
*T_UNIT 1 NS
*C_UNIT 1 FF
*R_UNIT 1 OHM
*L_UNIT 1 HENRY
`;

/** A `*D_NET` from its connections, capacitors and resistors, each a list with commas. */
export function spefNet(name: string, connections: string, capacitors: string, resistors: string) {
  const numbered = (list: string) => list.split(", ").map((item, at) => `${at + 1} ${item}`);
  const lines = ["*CONN", ...connections.split(", "), "*CAP", ...numbered(capacitors), "*RES", ...numbered(resistors)];
  return `*D_NET ${name} 1\n${lines.join("\n")}\n*END\n`;
}

export const FORK_PINS = "*I d:Y O, *I p:A I, *I q:A I";
/** With no pin loads, its Elmore delays are 100 * 9 + 200 * 3 = 1500 fs to p, and 100 * 9 + 300 * 4 = 2100 fs to q. */
export const FORK_NET = spefNet("n", FORK_PINS, "d:Y 1, n:1 2, p:A 3, q:A 4", "d:Y n:1 100, n:1 p:A 200, n:1 q:A 300");

/** A linked netlist whose wires can be asked for without a timer. */
export function openDesign(netlist = FORK, libraryPath = LIBRARY) {
  const workspace = new Workspace(() => {});
  workspace.libraries.read(libraryPath);
  workspace.readVerilog(join(scratchFolder({ "top.v": netlist }), "top.v"));
  workspace.link({ top: undefined, blackBoxes: false });
  const { design } = workspace.linked;
  const parasitics = new Parasitics(design);
  const messages: string[] = [];
  const pinNamed = (name: string) =>
    (findPins(design, new NamePattern(name))[0] ?? findPorts(design, new NamePattern(name))[0]) as number;
  const wire = (driver: string, mode: Mode = MAX, transition: Transition = RISE, withPins = true) => {
    const pinLoad = (pin: number) =>
      withPins && !design.isPort(pin) ? design.libPinOf(pin).capacitance[quadIndex(mode, transition)] : 0;
    return parasitics.wireOf(
      design.pinNet[pinNamed(driver)],
      pinNamed(driver),
      mode,
      transition,
      pinLoad,
    ) as ReducedWire;
  };
  return {
    design,
    parasitics,
    library: workspace.libraries.libraries[0],
    messages,
    pinNamed,
    wire,
    read(spef: string | Uint8Array, { path = "", modes = MODES, couplingFactor = 1, includesPins = false } = {}) {
      const scope = design.scopes.filter((candidate) => candidate.path === path)[0];
      const file = join(scratchFolder({ "top.spef": spef }), "top.spef");
      const request = { path: file, scope, couplingFactor, includesPins };
      const reading = new SpefReading(
        design,
        request,
        (_, text) => messages.push(text),
        () => {},
      );
      parasitics.check(reading, modes);
      parasitics.annotate(reading, modes);
    },
    /** The wire alone: its capacitance in fF, and the Elmore delay to each load in fs. */
    summary(driver: string, mode: Mode = MAX) {
      const { totalLoad, loads, elmore } = wire(driver, mode, RISE, false);
      const femto = (value: number) => Number((value * 1e15).toPrecision(6));
      return {
        total: femto(totalLoad),
        ...Object.fromEntries(loads.map((pin, at) => [design.pinName(pin), femto(elmore[at])])),
      };
    },
  };
}
