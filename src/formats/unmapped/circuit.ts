import { basename } from "node:path";
import { InputError } from "../../errors.ts";
import type { Gate } from "../gates.ts";
import type { VerilogModule } from "../verilog/module.ts";
import { ModuleDraft } from "../verilog/module-draft.ts";

/** A signal's name where it stands in the file. */
export interface Mention {
  readonly name: string;
  readonly line: number;
}

export interface Definition extends Mention {
  readonly logic: Gate["logic"];
  /** A flip-flop's clock is not among them. */
  readonly inputs: readonly string[];
}

/** What `.bench` and equation files both describe: signals, each an input or a function of others. */
export interface Circuit {
  readonly inputs: Mention[];
  readonly outputs: Mention[];
  readonly definitions: Definition[];
}

/** The circuit as one module, named for its file. */
export function moduleOf({ inputs, outputs, definitions }: Circuit, file: string): VerilogModule {
  const fail = (message: string, line: number): never => {
    throw new InputError(message, { file, line });
  };
  if (outputs.length === 0) fail("the circuit has no output. Is the file cut short?", 1);
  const stem = basename(file, ".gz").replace(/(?<=.)\.[^.]*$/, "");
  const draft = new ModuleDraft(stem.replace(/\s/g, "_"), { file, line: 1 });
  const sources = new Map<string, Mention>();
  for (const source of [...inputs, ...definitions]) {
    const earlier = sources.get(source.name);
    if (earlier) fail(`${source.name} is already an input or defined, at line ${earlier.line}`, source.line);
    sources.set(source.name, source);
    draft.reserve(source.name);
  }
  const bits = new Map(inputs.map(({ name }) => [name, draft.addWire(name, "input")]));
  const bitOf = (name: string, line: number): number => {
    if (!sources.has(name)) fail(`${name} is neither an input nor defined`, line);
    if (!bits.has(name)) bits.set(name, draft.addWire(name));
    return bits.get(name) as number;
  };
  const clocks = definitions.some(({ logic }) => logic === "flip-flop")
    ? [draft.addWire(draft.freshName("clk"), "input")]
    : [];
  for (const { name, line } of new Map(outputs.map((output) => [output.name, output])).values()) {
    // One port cannot be both an input and an output.
    if (bits.has(name)) draft.assign(draft.addWire(draft.freshName(`${name}_out`), "output"), bitOf(name, line), line);
    else bits.set(name, draft.addWire(name, "output"));
    bitOf(name, line);
  }
  for (const { name, line, logic, inputs: names } of definitions) {
    const [output, ...nets] = [name, ...names].map((signal) => bitOf(signal, line));
    if (logic === "flip-flop") draft.gates.push({ name: undefined, line, logic, inputs: [...nets, ...clocks], output });
    else if (logic.op === "constant") draft.assign(output, logic.value, line);
    else draft.gates.push({ name: undefined, line, logic, inputs: nets, output });
  }
  return draft.finish();
}
