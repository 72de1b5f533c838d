import type { Context } from "../context.ts";
import { action, command, flag, required, type Topic } from "../declare/command.ts";
import { integer, listOf, raw, text } from "../declare/value-types.ts";
import { compileFilter, numberIn } from "../objects/filter.ts";
import type { Handle, Kind, ObjectOf } from "../objects/objects.ts";
import { propertyOf } from "../objects/properties.ts";
import { itemsOf, objects, resolve } from "../objects/resolve.ts";
import { asList, asString, makeInteger, makeList, type Value } from "../tcl/index.ts";
import { ANY_KIND } from "./queries.ts";

const anyList = required(raw("COLLECTION"), "A list of objects.");
const collection = required(objects(ANY_KIND), "A list of objects.");
const others = required(raw("OBJECTS"), "Objects, or names of the collection's kind.");

function sameKindAs(given: readonly ObjectOf[], value: Value, context: Context): ObjectOf[] {
  const kinds = given.length > 0 ? [...new Set(given.map(({ kind }) => kind))] : ANY_KIND;
  return itemsOf(value, context).flatMap((item) =>
    typeof item === "string" ? resolve(makeList([item]), kinds, context, "warn") : item,
  );
}

const foreachInCollection = action(
  {
    name: "foreach_in_collection",
    summary: "Runs a script for each object, as foreach does.",
    example: "foreach_in_collection clock [all_clocks] { puts [get_property $clock period] }",
    operands: {
      variable: required(text("NAME"), "Holds each object."),
      collection: anyList,
      body: required(raw("SCRIPT"), "The script."),
    },
  },
  (args, { interp }) => {
    for (const item of [...asList(args.collection)]) {
      interp.setVariable(args.variable, item);
      if (!interp.runLoopBody(args.body)) break;
    }
  },
);

const sizeofCollection = command(
  {
    name: "sizeof_collection",
    summary: "Counts objects, as llength does.",
    example: "sizeof_collection [all_registers]",
    operands: { collection: anyList },
  },
  (args) => makeInteger(asList(args.collection).length),
);

const indexCollection = command(
  {
    name: "index_collection",
    summary: "Picks one object, as lindex does.",
    example: "index_collection [all_outputs] 0",
    operands: { collection: anyList, index: required(integer(0), "Counting from 0.") },
  },
  (args) => asList(args.collection)[args.index],
);

const filterCollection = command(
  {
    name: "filter_collection",
    summary: "Keeps the objects for which an expression holds.",
    example: "filter_collection [all_registers] {slack < 0}",
    operands: { collection, expression: required(text("EXPRESSION"), "As for -filter.") },
  },
  (args, context) => {
    const kinds = [...new Set(args.collection.map(({ kind }) => kind))];
    return makeList(args.collection.filter(compileFilter(args.expression, kinds, context)));
  },
);

function compareProperties(a: string, b: string): number {
  const [x, y] = [numberIn(a), numberIn(b)];
  const [first, second] = Number.isNaN(x) || Number.isNaN(y) ? [a, b] : [x, y];
  return first === second ? 0 : first < second ? -1 : 1;
}

const sortCollection = command(
  {
    name: "sort_collection",
    summary: "Sorts objects by their properties.",
    example: "sort_collection -descending [get_cells *] leakage",
    options: { descending: flag("Greatest first.") },
    operands: { collection, properties: required(listOf(text("NAME")), "Later ones break ties.") },
  },
  (args, context) => {
    const keyed = args.collection.map((object) => ({
      object,
      keys: args.properties.map((name) => asString(propertyOf(object as Handle<Kind>, name, context))),
    }));
    const direction = args.descending ? -1 : 1;
    keyed.sort((a, b) => direction * a.keys.reduce((order, key, at) => order || compareProperties(key, b.keys[at]), 0));
    return makeList(keyed.map(({ object }) => object));
  },
);

const addToCollection = command(
  {
    name: "add_to_collection",
    summary: "Gives a collection with more objects.",
    example: "add_to_collection -unique [all_inputs] [all_outputs]",
    options: { unique: flag("Leave out repeats.") },
    operands: { collection, objects: others },
  },
  (args, context) => {
    const all = [...args.collection, ...sameKindAs(args.collection, args.objects, context)];
    return makeList(args.unique ? [...new Set(all)] : all);
  },
);

const removeFromCollection = command(
  {
    name: "remove_from_collection",
    summary: "Gives a collection without some objects.",
    example: "remove_from_collection [all_inputs] clk",
    options: { intersect: flag("Keep only those objects instead.") },
    operands: { collection, objects: others },
  },
  (args, context) => {
    const named = new Set(sameKindAs(args.collection, args.objects, context));
    return makeList(args.collection.filter((object) => named.has(object) === args.intersect));
  },
);

export const collections: Topic = {
  title: "Collections",
  commands: [
    foreachInCollection,
    sizeofCollection,
    indexCollection,
    filterCollection,
    sortCollection,
    addToCollection,
    removeFromCollection,
  ],
};
