import { rowItems } from "../int-list.ts";
import type { ArcKind } from "../library/library.ts";
import type { Design } from "./design.ts";
import { type NetId, NONE, type PinId } from "./ids.ts";
import type { ScopedBit } from "./scope.ts";

export type ConeDirection = "fanin" | "fanout";

export interface ConeRequest {
  readonly direction: ConeDirection;
  /** Whether to follow a net from one level of hierarchy to another. */
  readonly flat: boolean;
  /** Keep only the pins where paths start, for fan-in, or end. */
  readonly endsOnly: boolean;
  /** The most cells, and the most pins, to pass from a starting pin. */
  readonly levels: number;
  readonly pinLevels: number;
  /** Whether to follow the wire, or the arcs of a cell, between two pins. */
  follows(from: PinId, to: PinId, overWire: boolean): boolean;
}

/** Fan-in ends at a register's clock pin. Neither direction passes from a latch's data to its output. */
const FOLLOWED: Record<ConeDirection, readonly ArcKind[]> = {
  fanin: ["combinational", "three-state", "launch"],
  fanout: ["combinational", "three-state"],
};

export function loadsNet(design: Design, pin: PinId): boolean {
  return design.directionOf(pin) === "inout" || !design.drivesNet(pin);
}

/** Where a cone starts on a net: at its drivers, or at its loads. */
export function startsOnNet(design: Design, { scope, bit }: ScopedBit, direction: ConeDirection): PinId[] {
  return design
    .pinsOn(design.netOfBit(scope, bit))
    .filter((pin) => (direction === "fanin" ? design.drivesNet(pin) : loadsNet(design, pin)));
}

/** The same for a hierarchical pin, keeping to the signals that pass through it. */
export function startsAtBoundary(design: Design, pin: ScopedBit, direction: ConeDirection): PinId[] {
  const inside = new Set(pin.scope.subtree());
  const isInside = (leaf: PinId): boolean => inside.has(design.scopeOfPin(leaf));
  const port = pin.scope.portDirection(pin.bit);
  return startsOnNet(design, pin, direction).filter(
    (leaf) => direction === "fanin" || port === "inout" || isInside(leaf) === (port === "input"),
  );
}

class ConeWalk {
  private readonly isFanin: boolean;
  /** Remembered, because every load of a large net asks. */
  private readonly drivers = new Map<NetId, PinId[]>();

  constructor(
    private readonly design: Design,
    private readonly request: ConeRequest,
  ) {
    this.isFanin = request.direction === "fanin";
  }

  /** Breadth first, so that a pin's level is that of its shortest route. */
  from(starts: readonly PinId[]): PinId[] {
    const { design } = this;
    const { flat, levels, pinLevels, endsOnly } = this.request;
    const reached = new Map(starts.map((pin) => [pin, { cells: 0, pins: 0 }]));
    const ends: PinId[] = [];
    for (const [pin, { cells, pins }] of reached) {
      const stops = this.stopsAt(pin);
      const [overWire, throughCell] = stops ? [[], []] : [this.overWire(pin), this.throughCell(pin)];
      if (overWire.length + throughCell.length === 0 || (pins > 0 && design.isPort(pin))) ends.push(pin);
      if (cells >= levels || pins >= pinLevels) continue;
      for (const next of overWire) {
        if (!reached.has(next) && (flat || design.scopeOfPin(next) === design.scopeOfPin(pin)))
          reached.set(next, { cells, pins: pins + 1 });
      }
      for (const next of throughCell) if (!reached.has(next)) reached.set(next, { cells: cells + 1, pins: pins + 1 });
    }
    return (endsOnly ? ends : [...reached.keys()]).sort((a, b) => a - b);
  }

  private stopsAt(pin: PinId): boolean {
    const { design } = this;
    if (design.isPort(pin)) return false;
    const { index, checks } = design.libPinOf(pin);
    if (!this.isFanin) return checks.length > 0;
    const { pins } = design.cellOf(design.pinInstance[pin]);
    return pins.some(({ arcSets }) => arcSets.some(({ from, kind }) => from === index && kind === "launch"));
  }

  private overWire(pin: PinId): PinId[] {
    const { design, isFanin } = this;
    const net = design.pinNet[pin];
    if (net === NONE || !(isFanin ? loadsNet(design, pin) : design.drivesNet(pin))) return [];
    const others = isFanin
      ? this.driversOf(net)
      : [...rowItems(design.netPins, net)].filter((other) => loadsNet(design, other));
    const { follows } = this.request;
    return others.filter((other) => other !== pin && (isFanin ? follows(other, pin, true) : follows(pin, other, true)));
  }

  private driversOf(net: NetId): PinId[] {
    const { design, drivers } = this;
    if (!drivers.has(net)) {
      const pins = [...rowItems(design.netPins, net)];
      drivers.set(
        net,
        pins.filter((pin) => design.drivesNet(pin)),
      );
    }
    return drivers.get(net) as PinId[];
  }

  private throughCell(pin: PinId): PinId[] {
    const { design, request, isFanin } = this;
    if (design.isPort(pin)) return [];
    const instance = design.pinInstance[pin];
    const first = design.firstPin[instance];
    const found: PinId[] = [];
    for (const { index, arcSets } of isFanin ? [design.libPinOf(pin)] : design.cellOf(instance).pins) {
      for (const { from, kind } of arcSets) {
        const wanted = (isFanin || first + from === pin) && FOLLOWED[request.direction].includes(kind);
        if (wanted && request.follows(first + from, first + index, false)) found.push(first + (isFanin ? from : index));
      }
    }
    return found;
  }
}

/** The pins that signals come through to reach `starts`, or go through from them, `starts` included. */
export function findCone(design: Design, starts: readonly PinId[], request: ConeRequest): PinId[] {
  return new ConeWalk(design, request).from(starts);
}
