import { didYouMean, InputError } from "../../src/errors.ts";
import { wireOfBit } from "../../src/formats/verilog/module.ts";
import { meanLeakage } from "../../src/library/cell-states.ts";
import { formatExpression } from "../../src/library/expression.ts";
import {
  FALL,
  isRegister,
  type LibCell,
  MAX,
  MIN,
  type Mode,
  RISE,
  type Transition,
} from "../../src/library/library.ts";
import type { InstanceId } from "../../src/netlist/ids.ts";
import { availableVts } from "../../src/optimize/assign-vt.ts";
import type { Analysis } from "../../src/timing/analysis.ts";
import { analysesOf } from "../commands/corners.ts";
import type { Context } from "../context.ts";
import { inUnits } from "../declare/value-types.ts";
import { makeDouble, makeInteger, makeList, type Value } from "../tcl/index.ts";
import { Handle, type Kind, leafPin, leavesOf, type ObjectOf, objectOf, pinOrPort } from "./objects.ts";
import { related } from "./related.ts";

type Getter<K extends Kind> = (object: Handle<K>, context: Context) => Value | boolean;
type Properties<K extends Kind> = Readonly<Record<string, Getter<K>>>;

const seconds = (value: number, { units }: Context): Value => inUnits(value, units.time);
const vtOf = (cell: LibCell, { workspace }: Context): string => workspace.libraries.thresholds.vtOf(cell) ?? "";

/** A property of a library cell's instance; a hierarchical cell has `otherwise`. */
function ofLeaf(
  get: (instance: InstanceId, context: Context) => Value | boolean,
  otherwise: Value | boolean,
): Getter<"cell"> {
  return ({ target }, context) => (typeof target === "number" ? get(target, context) : otherwise);
}

function sumOverLeaves(cell: Handle<"cell">, get: (instance: InstanceId) => number): number {
  return leavesOf(cell).reduce((sum: number, instance) => sum + get(instance), 0);
}

function worstSlack(mode: Mode, context: Context, slackIn: (analysis: Analysis) => number): Value {
  return seconds(Math.min(...analysesOf(mode, context).map(slackIn)), context);
}

const cellSlack =
  (mode: Mode): Getter<"cell"> =>
  (cell, context) =>
    worstSlack(mode, context, (analysis) =>
      leavesOf(cell).reduce((worst: number, instance) => Math.min(worst, analysis.instanceSlack(instance)), Infinity),
    );

const CELL: Properties<"cell"> = {
  name: ({ target }, { linked }) => (typeof target === "number" ? linked.design.localName(target) : target.name),
  ref_name: ({ target }, { linked }) =>
    (typeof target === "number" ? linked.design.cellOf(target) : target.module.source).name,
  liberty_cell: ofLeaf((instance, { linked }) => objectOf("lib_cell", linked.design.cellOf(instance)), ""),
  slack: cellSlack(MAX),
  hold_slack: cellSlack(MIN),
  leakage: (cell, { linked, units }) =>
    inUnits(
      sumOverLeaves(cell, (instance) => linked.leakage.ofInstance(instance)),
      units.power,
    ),
  area: (cell, { linked }) =>
    inUnits(
      sumOverLeaves(cell, (instance) => linked.design.cellOf(instance).area),
      1,
    ),
  vt: ofLeaf((instance, context) => vtOf(context.linked.design.cellOf(instance), context), ""),
  available_vts: ofLeaf((instance, { workspace }) => makeList(availableVts(workspace, instance)), ""),
  dont_touch: (cell, { linked }) => leavesOf(cell).every((instance) => linked.editor.isDontTouch(instance)),
  is_hierarchical: ofLeaf(() => false, true),
  is_sequential: ofLeaf((instance, { linked }) => isRegister(linked.design.cellOf(instance)), false),
  is_clock_network: ofLeaf((instance, { linked }) => linked.timer.carriesClock(instance), false),
};

type PinGetter = (object: ObjectOf<"pin" | "port">, context: Context) => Value;

const pinSlack =
  (mode: Mode): PinGetter =>
  (pin, context) =>
    worstSlack(mode, context, (analysis) => analysis.pinSlack(leafPin(pin)));

const pinSlew =
  (mode: Mode, transition: Transition): PinGetter =>
  (pin, context) => {
    const slews = analysesOf(mode, context).map(({ arrivals }) => {
      arrivals.update();
      return arrivals.delays.pinSlew(leafPin(pin), transition);
    });
    return seconds(mode === MAX ? Math.max(...slews) : Math.min(...slews), context);
  };

const PIN_OR_PORT: Readonly<Record<string, PinGetter>> = {
  direction({ target }, { linked }) {
    if (typeof target === "number") return linked.design.directionOf(target);
    const { source } = target.scope.module;
    return source.ports.find(({ wire }) => wire === wireOfBit(source, target.bit))?.direction ?? "";
  },
  slack: pinSlack(MAX),
  hold_slack: pinSlack(MIN),
  slack_max: pinSlack(MAX),
  slack_min: pinSlack(MIN),
  slew_max_rise: pinSlew(MAX, RISE),
  slew_max_fall: pinSlew(MAX, FALL),
  slew_min_rise: pinSlew(MIN, RISE),
  slew_min_fall: pinSlew(MIN, FALL),
  clocks: (pin, context) => makeList([...new Set(related("clock", pin as Handle<"pin">, context))]),
};

const localPinName: Getter<"pin"> = ({ target }, { linked }) =>
  typeof target === "number" ? linked.design.libPinOf(target).name : target.scope.bitName(target.bit);

const lastPoint = ({ target }: Handle<"path">): Handle<"point">["target"] => target.points[target.points.length - 1];
const endpointOf: Getter<"path"> = (path, { linked }) => pinOrPort(lastPoint(path).pin, linked.design);
const pinOfPoint: Getter<"point"> = ({ target }, { linked }) => pinOrPort(target.pin, linked.design);

const PROPERTIES: { [K in Kind]: Properties<K> } = {
  cell: CELL,
  pin: {
    name: localPinName,
    lib_pin_name: localPinName,
    is_hierarchical: ({ target }) => typeof target !== "number",
    ...PIN_OR_PORT,
  },
  port: { name: (port) => String(port), ...PIN_OR_PORT },
  net: { name: ({ target }) => target.scope.bitName(target.bit) },
  clock: {
    name: ({ target }) => target.name,
    period: ({ target }, context) => seconds(target.period, context),
    waveform: ({ target }, context) => makeList(target.waveform.map((time) => seconds(time, context))),
    sources: ({ target }, { linked }) => makeList(target.sources.map((pin) => pinOrPort(pin, linked.design))),
    is_propagated: ({ target }) => target.propagated,
    is_generated: ({ target }) => target.generation !== undefined,
    is_virtual: ({ target }) => target.sources.length === 0,
  },
  lib_cell: {
    name: ({ target }) => target.name,
    base_name: ({ target }) => target.name,
    area: ({ target }) => makeDouble(target.area),
    leakage: ({ target }, { units }) => inUnits(meanLeakage(target), units.power),
    vt: ({ target }, context) => vtOf(target, context),
    dont_use: ({ target }, { workspace }) => workspace.libraries.isDontUse(target),
    is_sequential: ({ target }) => isRegister(target),
  },
  lib_pin: {
    name: ({ target }) => target.pin.name,
    direction: ({ target }) => target.pin.direction,
    capacitance: ({ target }, { units }) => inUnits(Math.max(...target.pin.capacitance), units.capacitance),
    function: ({ target: { pin } }) => (pin.function ? formatExpression(pin.function) : ""),
  },
  path: {
    slack: ({ target }, context) => seconds(target.slack, context),
    arrival: (path, context) => seconds(lastPoint(path).arrival, context),
    required: ({ target }, context) => seconds(target.required, context),
    path_group: ({ target }) => target.group,
    path_type: ({ target }) => (target.mode === MAX ? "max" : "min"),
    startpoint: ({ target }, { linked }) => pinOrPort(target.points[0].pin, linked.design),
    endpoint: endpointOf,
    pin: endpointOf,
    startpoint_clock: ({ target, design }) => objectOf("clock", target.launch.clock, design),
    endpoint_clock: ({ target, design }) => objectOf("clock", target.capture.clock, design),
    points: ({ target, design }) => makeList(target.points.map((point) => new Handle("point", point, design))),
  },
  point: {
    pin: pinOfPoint,
    object: pinOfPoint,
    arrival: ({ target }, context) => seconds(target.arrival, context),
    transition: ({ target }, context) => seconds(target.slew, context),
    rise_fall: ({ target }) => (target.transition === RISE ? "rise" : "fall"),
  },
};

export const KINDS = Object.keys(PROPERTIES) as Kind[];

export function propertyNames(kind: Kind): string[] {
  return ["full_name", "object_class", ...Object.keys(PROPERTIES[kind])];
}

export function checkProperty(kind: Kind, name: string): void {
  const names = propertyNames(kind);
  if (names.includes(name)) return;
  throw new InputError(
    `a ${kind} has no property ${name}.${didYouMean(name, names) || ` It has ${names.join(", ")}.`}`,
  );
}

/** A property's value, in library units. */
export function propertyOf<K extends Kind>(object: Handle<K>, name: string, context: Context): Value {
  if (name === "full_name") return String(object);
  if (name === "object_class") return object.kind;
  if (!Object.hasOwn(PROPERTIES[object.kind], name)) checkProperty(object.kind, name);
  const value = PROPERTIES[object.kind][name](object, context);
  return typeof value === "boolean" ? makeInteger(Number(value)) : value;
}
