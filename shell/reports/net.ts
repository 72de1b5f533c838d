import { MODES, type Mode, quadIndex, TRANSITIONS, type Transition } from "../../src/library/library.ts";
import { loadsNet } from "../../src/netlist/cone.ts";
import type { PinId } from "../../src/netlist/ids.ts";
import type { ScopedBit } from "../../src/netlist/scope.ts";
import { wireName } from "../../src/netlist/wires.ts";
import { Loads } from "../../src/timing/loads.ts";
import type { Linked } from "../../src/workspace.ts";
import type { Report } from "../declare/report.ts";
import type { NumberStyle } from "./number-style.ts";

/** Over rise and fall, and setup and hold. */
interface Range {
  readonly min: number;
  readonly max: number;
}

interface NetPin {
  readonly name: string;
  readonly direction: string;
  /** Null for a port. */
  readonly cell: string | null;
  readonly capacitance: Range;
}

function rangeOf(value: (mode: Mode, transition: Transition) => number): Range {
  const values = MODES.flatMap((mode) => TRANSITIONS.map((transition) => value(mode, transition)));
  return { min: Math.min(...values), max: Math.max(...values) };
}

function rangeText({ min, max }: Range, style: NumberStyle): string {
  return [...new Set([min, max].map((value) => style.format("capacitance", value)))].join("-");
}

function pinLines(heading: string, pins: readonly NetPin[], style: NumberStyle): string[] {
  const line = ({ name, direction, cell, capacitance }: NetPin): string =>
    ` ${name} ${direction} ${cell ? `(${cell})` : "port"}${capacitance.max > 0 ? ` ${rangeText(capacitance, style)}` : ""}`;
  return pins.length > 0 ? [heading, ...pins.map(line), ""] : [];
}

export function netReport(wire: ScopedBit, { design, constraints, timer }: Linked): Report {
  const pins = design.pinsOn(design.netOfBit(wire.scope, wire.bit));
  const drivers = pins.filter((pin) => design.drivesNet(pin));
  const pinLoad = (pin: PinId, mode: Mode, transition: Transition): number => {
    const at = quadIndex(mode, transition);
    return design.isPort(pin) ? constraints.quad("portPinLoad", pin, at) : design.libPinOf(pin).capacitance[at];
  };
  const pinsLoad = (mode: Mode, transition: Transition): number =>
    pins.reduce((sum: number, pin) => sum + pinLoad(pin, mode, transition), 0);
  const totalLoad = (mode: Mode, transition: Transition): number => {
    if (pins.length === 0) return 0;
    const { model } = timer.analysis(mode);
    const loads = new Loads(model, mode);
    const wired = drivers.length > 0 ? loads.wire(drivers[0], transition) : undefined;
    return wired?.totalLoad ?? loads.sum(model.graph.pinNode[pins[0]])[transition];
  };
  const describe = (some: readonly PinId[]): NetPin[] =>
    some
      .map((pin) => ({
        name: design.pinName(pin),
        direction: design.directionOf(pin),
        cell: design.isPort(pin) ? null : design.cellOf(design.pinInstance[pin]).name,
        capacitance: rangeOf((mode, transition) => pinLoad(pin, mode, transition)),
      }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  const net = {
    name: wireName(wire),
    pin_capacitance: rangeOf(pinsLoad),
    wire_capacitance: rangeOf((mode, transition) =>
      Math.max(0, totalLoad(mode, transition) - pinsLoad(mode, transition)),
    ),
    total_capacitance: rangeOf(totalLoad),
    drivers: describe(drivers),
    loads: describe(pins.filter((pin) => loadsNet(design, pin))),
  };
  return {
    json: () => net,
    text(style) {
      const farads = (range: Range): string => `${rangeText(range, style)} ${style.unit("capacitance")}`;
      const lines = [
        `Net ${net.name}`,
        ` Pin capacitance: ${farads(net.pin_capacitance)}`,
        ` Wire capacitance: ${farads(net.wire_capacitance)}`,
        ` Total capacitance: ${farads(net.total_capacitance)}`,
        ` Number of drivers: ${net.drivers.length}`,
        ` Number of loads: ${net.loads.length}`,
        ` Number of pins: ${pins.length}`,
        "",
        ...pinLines("Driver pins", net.drivers, style),
        ...pinLines("Load pins", net.loads, style),
      ];
      return `${lines.join("\n")}\n`;
    },
  };
}
