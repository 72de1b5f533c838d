import { LibertyGroup } from "../formats/liberty/group.ts";

const WIDEST_BUS = 1 << 16;

/** One signal pin, with what it inherits from its bus or bundle merged in. */
export interface PinDeclaration {
  readonly name: string;
  /** The name a netlist connects it by. */
  readonly port: string;
  readonly group: LibertyGroup;
}

function bitNames(bus: string, from: number, to: number, where: LibertyGroup): string[] {
  const width = Math.abs(to - from) + 1;
  if (width > WIDEST_BUS) where.fail(`bus ${bus} is wider than ${WIDEST_BUS} bits`);
  return Array.from({ length: width }, (_, at) => `${bus}[${from <= to ? from + at : from - at}]`);
}

function expandedNames(pin: LibertyGroup): string[] {
  if (pin.names.length === 0) pin.fail("this pin has no name");
  return pin.names.flatMap((name) => {
    const range = /^(.*)\[(\d+):(\d+)\]$/.exec(name);
    return range ? bitNames(range[1], Number(range[2]), Number(range[3]), pin) : [name];
  });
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

function member(owner: LibertyGroup, name: string, own: readonly LibertyGroup[]): PinDeclaration {
  const group = new LibertyGroup("pin", [name], owner.file, (own[0] ?? owner).line);
  for (const source of [owner, ...own]) {
    group.attributes.push(...source.attributes);
    group.groups.push(...source.children("timing"));
    group.deferred.push(...source.deferred);
  }
  return { name, port: owner.type === "bus" ? owner.name : name, group };
}

/** A cell's pins in the library's order, with buses and bundles spelt out. */
export function pinDeclarations(cell: LibertyGroup, libraryTypes: readonly LibertyGroup[]): PinDeclaration[] {
  return cell.children("pin", "bus", "bundle").flatMap((group) => {
    if (group.type === "pin") return expandedNames(group).map((name) => ({ name, port: name, group }));
    const members =
      group.type === "bus"
        ? busMembers(group, [...libraryTypes, ...cell.children("type")])
        : (group.attribute("members")?.values ?? group.fail(`bundle ${group.name} has no members`));
    const described = new Map<string, LibertyGroup[]>();
    for (const pin of group.children("pin")) {
      for (const name of expandedNames(pin)) described.set(name, [...(described.get(name) ?? []), pin]);
    }
    return members.map((name) => member(group, name, described.get(name) ?? []));
  });
}
