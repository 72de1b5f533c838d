import { InputError } from "../../errors.ts";
import { readText, writeTextAtomically } from "../../formats/files.ts";
import type { DeviceCell, DeviceState, LeakageComponents, LeakageModel, PinSweep } from "./model.ts";

const FORMAT = "slackwater-leakage-model";
const VERSION = 1;

/** JSON with small numbers in exponent form, which is shorter and easier to read. */
function json(value: unknown): string {
  return JSON.stringify(value).replace(/"(?:[^"\\]|\\.)*"|(?<![\d.])0\.000\d+/g, (token) =>
    token.startsWith('"') ? token : Number(token).toExponential(),
  );
}

/** An object whose last field is a list with one item on each line. */
function withList(head: object, key: string, items: readonly string[]): string {
  return `${json(head).slice(0, -1)},"${key}":[\n${items.join(",\n")}\n]}`;
}

function cellText({ name, inputs, outputs, sweepOffsets, states }: DeviceCell): string {
  const lines = states.map(({ pins, power, components, inputCurrents, outputOffsets, sweeps }) =>
    json({ pins, power, components, inputCurrents, outputOffsets, sweeps }),
  );
  return withList({ name, inputs, outputs, sweepOffsets }, "states", lines);
}

/** Writes a model as JSON, with cells in order of name and one state on each line. */
export function writeLeakageModel(path: string, { voltage, temperature, cells }: LeakageModel): void {
  const sorted = [...cells.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  const head = { format: FORMAT, version: VERSION, voltage, temperature };
  writeTextAtomically(path, `${withList(head, "cells", sorted.map(cellText))}\n`);
}

/** A value of unknown shape, which knows its place in the file. */
class Field {
  constructor(
    readonly value: unknown,
    private readonly path: string,
    private readonly place = "",
  ) {}

  fail(expected: string): never {
    throw new InputError(`${this.path} is a damaged leakage model: ${this.place.slice(1)} should be ${expected}`);
  }

  get(key: string): Field {
    return new Field((this.value as Record<string, unknown> | null)?.[key], this.path, `${this.place}.${key}`);
  }

  list(length?: number): Field[] {
    if (!Array.isArray(this.value)) this.fail("a list");
    if (length !== undefined && this.value.length !== length) this.fail(`a list of ${length}`);
    return this.value.map((item, index) => new Field(item, this.path, `${this.place}[${index}]`));
  }

  text(): string {
    return typeof this.value === "string" ? this.value : this.fail("a string");
  }

  number(): number {
    return typeof this.value === "number" && Number.isFinite(this.value) ? this.value : this.fail("a number");
  }

  numbers(length?: number): number[] {
    return this.list(length).map((item) => item.number());
  }
}

function readComponents(field: Field): LeakageComponents {
  const [subthreshold, gate, junction] = ["subthreshold", "gate", "junction"].map((key) => field.get(key).number());
  return { subthreshold, gate, junction };
}

function readSweep(field: Field, swept: number, pinCount: number, points: number): PinSweep {
  const curves = field.get("currents").list(pinCount);
  return {
    power: field.get("power").numbers(points),
    currents: curves.map((curve, pin) => (pin !== swept && curve.list().length === 0 ? [] : curve.numbers(points))),
  };
}

function readState(field: Field, { inputs, outputs, sweepOffsets }: Omit<DeviceCell, "states">): DeviceState {
  const pinCount = inputs.length + outputs.length;
  const pins = field.get("pins").number();
  if (!Number.isInteger(pins) || pins < 0 || pins >= 2 ** pinCount) field.get("pins").fail(`${pinCount} bits`);
  const components = field.get("components");
  const sweeps = field.get("sweeps").list(pinCount);
  return {
    pins,
    power: field.get("power").number(),
    ...(components.value !== undefined && { components: readComponents(components) }),
    inputCurrents: field.get("inputCurrents").numbers(inputs.length),
    outputOffsets: field.get("outputOffsets").numbers(outputs.length),
    sweeps: sweeps.map((sweep, pin) => readSweep(sweep, pin, pinCount, sweepOffsets.length)),
  };
}

function readCell(field: Field): DeviceCell {
  const [inputs, outputs] = ["inputs", "outputs"].map((key) =>
    field
      .get(key)
      .list()
      .map((pin) => pin.text()),
  );
  const sweepOffsets = field.get("sweepOffsets").numbers();
  if (sweepOffsets.length < 2 || sweepOffsets.some((volts, at) => volts <= (sweepOffsets[at - 1] ?? 0))) {
    field.get("sweepOffsets").fail("two or more positive numbers in ascending order");
  }
  const head = { name: field.get("name").text(), inputs, outputs, sweepOffsets };
  const states = field
    .get("states")
    .list()
    .map((state) => readState(state, head));
  const vectors = 2 ** inputs.length;
  if (new Set(states.map(({ pins }) => pins % vectors)).size < vectors) {
    field.get("states").fail("a list with a state for every input vector");
  }
  return { ...head, states };
}

function parseJson(path: string): unknown {
  const text = readText(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path} is damaged or is not a leakage model: ${(error as Error).message}`);
  }
}

/** Reads and checks a file made by `writeLeakageModel`. */
export function readLeakageModel(path: string): LeakageModel {
  const file = new Field(parseJson(path), path);
  if (file.get("format").value !== FORMAT) throw new InputError(`${path} is not a leakage model`);
  const version = file.get("version").number();
  if (version > VERSION) {
    throw new InputError(
      `${path} has format version ${version}, and this Slackwater reads ${VERSION}. Use a newer one.`,
    );
  }
  if (version !== VERSION) file.get("version").fail(`${VERSION}`);
  const cells = new Map<string, DeviceCell>();
  for (const field of file.get("cells").list()) {
    const cell = readCell(field);
    if (cells.has(cell.name)) field.get("name").fail("a name that no other cell has");
    cells.set(cell.name, cell);
  }
  return { voltage: file.get("voltage").number(), temperature: file.get("temperature").number(), cells };
}
