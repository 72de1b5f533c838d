import { BIT_ONE, BIT_ZERO, type PortDirection, type VerilogModule } from "../../formats/verilog/module.ts";
import { ModuleDraft } from "../../formats/verilog/module-draft.ts";
import type { LibCell } from "../../library/library.ts";
import { BUFFER_FANOUT } from "./cell-kit.ts";
import { FIRST_NET, type Gate, type GateList, type Signal, type Word } from "./gate-list.ts";

/** The loads that any cell but a buffer drives. */
const GATE_FANOUT = 8;

interface Port<Bits> {
  readonly name: string;
  readonly direction: PortDirection;
  /** Lowest first. */
  readonly bits: Bits;
  readonly isBus: boolean;
}

/** Gates and ports, over net numbers. Linked, it has an instance for each gate, in the same order. */
export interface Circuit {
  readonly gates: readonly Gate[];
  readonly ports: readonly Port<readonly number[]>[];
}

export function port(name: string, direction: PortDirection, bits: Word | Signal): Port<Word> {
  return { name, direction, bits: [bits].flat(), isBus: typeof bits !== "number" };
}

/** Drops the gates that reach no output, and buffers each net that has many loads. The clock is ideal. */
export function finishCircuit(list: GateList, signals: readonly Port<Word>[], clock?: Signal): Circuit {
  const ports = signals.map((one) => ({ ...one, bits: one.bits.map((bit) => list.netOf(bit)) }));
  const gates = list.reaching(ports.flatMap(({ bits }) => bits));
  const loadsOf = new Map<number, [Gate, string][]>();
  for (const gate of gates) {
    for (const [pin, net] of gate.inputs) {
      if (net < FIRST_NET || 2 * net === clock) continue;
      if (!loadsOf.get(net)?.push([gate, pin])) loadsOf.set(net, [[gate, pin]]);
    }
  }
  for (let [net, loads] of loadsOf) {
    while (loads.length > GATE_FANOUT) {
      const [driven, count] = [loads, Math.ceil(loads.length / BUFFER_FANOUT)];
      const edge = (group: number): number => Math.floor((group * driven.length) / count);
      loads = Array.from({ length: count }, (_, group): [Gate, string][] => {
        const buffer = list.buffer(net);
        gates.push(...buffer);
        for (const [gate, pin] of driven.slice(edge(group), edge(group + 1)))
          gate.inputs.set(pin, buffer[buffer.length - 1].output);
        return [...buffer[0].inputs.keys()].map((pin) => [buffer[0], pin]);
      }).flat();
    }
  }
  const partRank = new Map([...new Set(gates.map(({ part }) => part))].map((part, rank) => [part, rank]));
  const rankOf = ({ part }: Gate): number => partRank.get(part) as number;
  return { gates: gates.sort((a, b) => rankOf(a) - rankOf(b)), ports };
}

/** Instances and wires are named after their parts. `cells` has one for each gate. */
export function moduleOf(
  { gates, ports }: Circuit,
  cells: readonly LibCell[],
  { name, file }: Pick<VerilogModule, "name" | "file">,
): VerilogModule {
  const draft = new ModuleDraft(name, { file, line: 1 });
  const bitOf = new Map([BIT_ZERO, BIT_ONE].entries());
  for (const { name, direction, bits, isBus } of ports) {
    const first = draft.addWire(name, direction, isBus ? { left: bits.length - 1, right: 0 } : undefined);
    bits.toReversed().forEach((net, at) => {
      if (bitOf.has(net)) draft.assign(first + at, bitOf.get(net) as number, 1);
      else bitOf.set(net, first + at);
    });
  }
  const counts = new Map<string, number>();
  const names = gates.map(({ part, output, cell }) => {
    const count = (counts.get(part) ?? 0) + 1;
    counts.set(part, count);
    if (!bitOf.has(output)) bitOf.set(output, draft.addWire(draft.freshName(`${part}_n${count}`)));
    return draft.freshName(`${part}_${cell.storage.length > 0 ? "ff" : "g"}${count}`);
  });
  gates.forEach(({ inputs, outputPin, output }, at) => {
    const wired = [...inputs, [outputPin, output] as const];
    const connections = wired.map(([port, net]) => ({ port, bits: [bitOf.get(net) as number] }));
    draft.addInstance(names[at], cells[at].name, 1, connections);
  });
  return draft.finish();
}
