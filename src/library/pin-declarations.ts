import { LibertyGroup } from "../formats/liberty/group.ts";
import { LIMITS } from "../formats/limits.ts";

/** Where a bit stands among those that are described together. */
export interface Place {
  readonly position: number;
  readonly width: number;
}

/** One signal pin, with what it inherits from its bus or bundle merged in. */
export interface PinDeclaration {
  readonly name: string;
  /** The name a netlist connects it by. */
  readonly port: string;
  readonly group: LibertyGroup;
  /** In the ranges that describe it, and then in its bus or bundle. */
  readonly places: readonly Place[];
}

function bitNames(bus: string, from: number, to: number, where: LibertyGroup): string[] {
  const width = Math.abs(to - from) + 1;
  if (width > LIMITS.cellPins) where.fail(`bus ${bus} is wider than ${LIMITS.cellPins} bits`);
  return Array.from({ length: width }, (_, at) => `${bus}[${from <= to ? from + at : from - at}]`);
}

/** The bits of a range such as `A[3:0]`. Any other name stands for itself. */
export function bitsOfRange(name: string, where: LibertyGroup): string[] {
  const range = /^(.*)\[(\d+):(\d+)\]$/.exec(name);
  return range ? bitNames(range[1], Number(range[2]), Number(range[3]), where) : [name];
}

/** One at a time, so that a caller can stop at too many. */
function* ownPins(group: LibertyGroup): Generator<PinDeclaration> {
  if (group.names.length === 0) group.fail("this pin has no name");
  for (const range of group.names) {
    const names = bitsOfRange(range, group);
    for (const [position, name] of names.entries())
      yield { name, port: name, group, places: [{ position, width: names.length }] };
  }
}

function busMembers(bus: LibertyGroup, types: readonly LibertyGroup[]): string[] {
  const typeName = bus.text("bus_type");
  const type = types.findLast((group) => group.name === typeName);
  if (!type) return bus.fail(`bus ${bus.name} has no known bus_type`, "bus_type");
  const last = (type.number("bit_width") ?? 1) - 1;
  const descending = type.text("downto") === "true";
  const from = type.number("bit_from") ?? (descending ? last : 0);
  return bitNames(bus.name, from, type.number("bit_to") ?? (descending ? 0 : last), bus);
}

function member(owner: LibertyGroup, name: string, place: Place, own: readonly PinDeclaration[]): PinDeclaration {
  const group = new LibertyGroup("pin", [name], owner.file, (own[0]?.group ?? owner).line);
  for (const source of [owner, ...own.map((pin) => pin.group)]) {
    group.attributes.push(...source.attributes);
    group.groups.push(...source.children("timing"));
    group.deferred.push(...source.deferred);
  }
  const places = [...own.flatMap((pin) => pin.places), place];
  return { name, port: owner.type === "bus" ? owner.name : name, group, places };
}

function membersOf(owner: LibertyGroup, names: readonly string[]): PinDeclaration[] {
  if (names.length === 0) owner.fail(`${owner.type} ${owner.name} has no members`);
  const described = new Map(names.map((name): [string, PinDeclaration[]] => [name, []]));
  for (const group of owner.children("pin")) {
    for (const pin of ownPins(group)) {
      const own =
        described.get(pin.name) ?? group.fail(`pin ${pin.name} is not a member of ${owner.type} ${owner.name}`);
      if (own.push(pin) > LIMITS.nesting) group.fail(`pin ${pin.name} is described more than ${LIMITS.nesting} times`);
    }
  }
  return names.map((name, position) =>
    member(owner, name, { position, width: names.length }, described.get(name) ?? []),
  );
}

/** A cell's pins in the library's order, with buses and bundles spelt out. `wide` gets the bits of each of those. */
export function pinDeclarations(
  cell: LibertyGroup,
  libraryTypes: readonly LibertyGroup[],
  wide: Map<string, readonly string[]>,
): PinDeclaration[] {
  const pins: PinDeclaration[] = [];
  for (const group of cell.children("pin", "bus", "bundle")) {
    if (group.type === "bus") wide.set(group.name, busMembers(group, [...libraryTypes, ...cell.children("type")]));
    if (group.type === "bundle") wide.set(group.name, group.list("members"));
    for (const pin of group.type === "pin" ? ownPins(group) : membersOf(group, wide.get(group.name) ?? [])) {
      if (pins.push(pin) > LIMITS.cellPins) group.fail(`this cell has more than ${LIMITS.cellPins} pins`);
    }
  }
  return pins;
}
