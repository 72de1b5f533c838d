import { InputError } from "../../src/errors.ts";
import { variablesOf } from "../../src/library/expression.ts";
import { drives, isRegister, type LibCell, type Library, MAX } from "../../src/library/library.ts";
import { NamePattern, type PatternOptions } from "../../src/netlist/name-pattern.ts";
import type { Context } from "../context.ts";
import { type Command, command, flag, optional, required, type Topic } from "../declare/command.ts";
import { choice, raw, text } from "../declare/value-types.ts";
import { compileFilter } from "../objects/filter.ts";
import { LIBRARY_PROPERTIES, LibraryHandle, librariesIn } from "../objects/libraries.ts";
import { type Handle, type Kind, type ObjectOf, objectOf } from "../objects/objects.ts";
import { KINDS, propertyNames, propertyOf } from "../objects/properties.ts";
import { type Queryable, related, relatedKinds } from "../objects/related.ts";
import { findObjects, itemsOf, noMatch, objects, resolve } from "../objects/resolve.ts";
import { asList, asString, makeList, type Value } from "../tcl/index.ts";
import { getFanin, getFanout } from "./cones.ts";

const LEVELS = {
  hierarchical: flag("Look for the pattern at every level of hierarchy."),
  leaf: flag("With -of_objects on a net, follow it through the hierarchy to library cells."),
};

const MATCHING = {
  regexp: flag("Patterns are regular expressions."),
  nocase: flag("Patterns ignore case."),
  quiet: flag("Do not warn if a pattern matches nothing."),
};

const PATTERNS = { patterns: optional(raw("PATTERNS"), "Names, with * and ? as wildcards; all by default.") };

function patternOf(name: string, options: PatternOptions): NamePattern {
  try {
    return new NamePattern(name, options);
  } catch {
    throw new InputError(`"${name}" is not a regular expression`);
  }
}

function queryCommand(kind: Queryable, summary: string, example: string): Command {
  const inHierarchy = kind === "cell" || kind === "pin" || kind === "net";
  const sources = relatedKinds(kind);
  return command(
    {
      name: `get_${kind}s`,
      summary: `${summary} Properties: ${propertyNames(kind).join(", ")}.`,
      example,
      options: {
        of_objects: optional(objects(sources, "warn"), `Those that belong to these objects: ${sources.join(", ")}.`),
        filter: optional(text("EXPRESSION"), "Keep those for which this holds."),
        ...((inHierarchy ? LEVELS : {}) as typeof LEVELS),
        ...MATCHING,
      },
      operands: PATTERNS,
    },
    (args, context) => {
      const { of_objects: owners, patterns, regexp, nocase } = args;
      const keep =
        args.filter === undefined ? undefined : compileFilter(args.filter, [kind], context, { regexp, nocase });
      const matching = (item: ObjectOf | string): ObjectOf[] => {
        if (typeof item !== "string" && item.kind === kind) return [item];
        const pattern = patternOf(String(item), { regexp, nocase });
        const found = findObjects(kind, context, pattern, args.hierarchical);
        if (found.length === 0 && patterns !== undefined && !args.quiet)
          context.notify("warning", noMatch([kind], pattern.text, context));
        return found;
      };
      const named = (): Set<ObjectOf> => new Set(itemsOf(patterns ?? (regexp ? ".*" : "*"), context).flatMap(matching));
      let found: ObjectOf[];
      if (owners) {
        const wanted = patterns === undefined ? undefined : named();
        const distinct = new Set<ObjectOf>();
        for (const owner of owners)
          for (const object of related(kind, owner as Handle<Kind>, context, args.leaf)) distinct.add(object);
        found = [...distinct];
        if (wanted) found = found.filter((object) => wanted.has(object));
      } else found = [...named()];
      return makeList(keep ? found.filter(keep) : found);
    },
  );
}

const getLibs = command(
  {
    name: "get_libs",
    summary: `Finds libraries. Properties: ${[...LIBRARY_PROPERTIES.keys()].join(", ")}.`,
    example: "get_libs *_hvt",
    options: MATCHING,
    operands: PATTERNS,
  },
  ({ patterns, regexp, nocase, quiet }, { workspace: { libraries }, notify }) => {
    const matching = (item: Value): Library[] => {
      const pattern = patternOf(asString(item), { regexp, nocase });
      const found = libraries.libraries.filter(({ name }) => pattern.matches(name));
      if (found.length === 0 && !quiet) notify("warning", `no library matches "${pattern.text}".`);
      return found;
    };
    const found = patterns === undefined ? libraries.libraries : asList(patterns).flatMap(matching);
    return makeList([...new Set(found)].map((library) => new LibraryHandle(library)));
  },
);

function portsExcept(direction: "input" | "output", { linked: { design } }: Context): ObjectOf<"port">[] {
  return design.ports.flatMap((port, id) => (port.direction === direction ? [] : objectOf("port", id, design)));
}

const allInputs = command(
  {
    name: "all_inputs",
    summary: "Lists the input and inout ports.",
    example: "all_inputs -no_clocks",
    options: { no_clocks: flag("Leave out the sources of clocks.") },
  },
  (args, context) => {
    const sources = args.no_clocks ? context.linked.constraints.clocks.flatMap((clock) => clock.sources) : [];
    return makeList(portsExcept("output", context).filter(({ target }) => !sources.includes(target)));
  },
);

const allOutputs = command(
  { name: "all_outputs", summary: "Lists the output and inout ports.", example: "all_outputs" },
  (_, context) => makeList(portsExcept("input", context)),
);

const allClocks = command({ name: "all_clocks", summary: "Lists the clocks.", example: "all_clocks" }, (_, context) =>
  makeList(findObjects("clock", context, new NamePattern("*"))),
);

function clockPins({ pins, storage }: LibCell): number[] {
  const names = new Set(storage.flatMap(({ clock }) => (clock ? [...variablesOf(clock)] : [])));
  return pins.filter(({ name }) => names.has(name)).map(({ index }) => index);
}

const allRegisters = command(
  {
    name: "all_registers",
    summary: "Lists flip-flops and latches, or their pins.",
    example: "all_registers -data_pins",
    options: {
      clock: optional(objects(["clock"]), "Only those that these clocks reach."),
      edge_triggered: flag("Only flip-flops."),
      level_sensitive: flag("Only latches."),
      cells: flag("The cells; this is the default."),
      clock_pins: flag("Their clock pins."),
      data_pins: flag("Their pins with setup checks."),
      async_pins: flag("Their pins with recovery checks."),
      output_pins: flag("Their outputs."),
    },
  },
  (args, { linked: { design, timer } }) => {
    const model = args.clock && timer.analysis(MAX).model;
    const isClocked = (pin: number): boolean =>
      !model ||
      model.clocks
        .events(model.graph.pinNode[pin])
        .some(({ clock }) => args.clock?.some(({ target }) => target === clock));
    const wantsPins = args.clock_pins || args.data_pins || args.async_pins || args.output_pins;
    const found = design.instances().flatMap((instance): ObjectOf[] => {
      const cell = design.cellOf(instance);
      const first = design.firstPin[instance];
      if (!isRegister(cell) || (model && !clockPins(cell).some((index) => isClocked(first + index)))) return [];
      if (args.edge_triggered !== args.level_sensitive && (cell.storage[0].kind === "latch") !== args.level_sensitive)
        return [];
      const pins = cell.pins.filter((pin) => {
        const roles = pin.checks.filter(({ clockPin }) => clockPins(cell).includes(clockPin)).map(({ role }) => role);
        if (drives(pin)) return args.output_pins;
        if (clockPins(cell).includes(pin.index)) return args.clock_pins;
        return roles.includes("recovery") ? args.async_pins : roles.includes("setup") && args.data_pins;
      });
      const itself = args.cells || !wantsPins ? [objectOf("cell", instance, design)] : [];
      return [...itself, ...pins.map(({ index }) => objectOf("pin", first + index, design))];
    });
    return makeList(found);
  },
);

/** The order in which a bare name is tried. */
export const ANY_KIND: readonly Kind[] = [
  "cell",
  "port",
  ...KINDS.filter((kind) => kind !== "cell" && kind !== "port"),
];

function propertyValues(given: Value, name: string, context: Context, kinds = ANY_KIND): Value {
  const values =
    librariesIn(given)?.map((library) => library.property(name)) ??
    resolve(given, kinds, context).map((object) => propertyOf(object as Handle<Kind>, name, context));
  return values.length === 1 ? values[0] : makeList(values);
}

const someObjects = required(raw("OBJECTS"), "An object or its name. Several give a list.");

const getProperty = command(
  {
    name: "get_property",
    aliases: ["get_attribute"],
    summary: "Gives a property of an object, in library units. Each get_ command's help lists its objects' properties.",
    example: "get_property [lindex [all_registers] 0] slack",
    options: {
      object_type: optional(choice(...ANY_KIND), "The kind of object that a name means."),
      quiet: flag("Has no effect: an unknown property is always an error."),
    },
    operands: { object: someObjects, property: required(text("NAME"), "The property.") },
  },
  (args, context) => propertyValues(args.object, args.property, context, args.object_type && [args.object_type]),
);

const getFullName = command(
  {
    name: "get_full_name",
    aliases: ["get_object_name"],
    summary: "Gives an object's name, with its place in the hierarchy.",
    example: "get_full_name [lindex [all_outputs] 0]",
    operands: { object: someObjects },
  },
  (args, context) => propertyValues(args.object, "full_name", context),
);

const getName = command(
  {
    name: "get_name",
    summary: "Gives an object's own name, without its place in the hierarchy.",
    example: "get_name [get_lib_cells sw45_hvt/INV_X1_HVT]",
    operands: { object: someObjects },
  },
  (args, context) => propertyValues(args.object, "name", context),
);

export const queries: Topic = {
  title: "Finding objects",
  commands: [
    queryCommand("cell", "Finds instances.", "get_cells -filter {slack > 20 && vt == SVT}"),
    queryCommand("pin", "Finds pins of instances.", "get_pins */CK"),
    queryCommand("net", "Finds nets.", "get_nets -of_objects [get_ports clk]"),
    queryCommand("port", "Finds ports of the top module; a bus gives its bits.", "get_ports a[*]"),
    queryCommand("clock", "Finds clocks.", "get_clocks clk"),
    getLibs,
    queryCommand("lib_cell", "Finds library cells, as CELL or LIBRARY/CELL.", "get_lib_cells */NAND2*"),
    queryCommand("lib_pin", "Finds pins of library cells.", "get_lib_pins sw45_hvt/DFF*/D"),
    allInputs,
    allOutputs,
    allClocks,
    allRegisters,
    getFanin,
    getFanout,
    getProperty,
    getFullName,
    getName,
  ],
};
