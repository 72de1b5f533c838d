import { EVEN_ACTIVITY } from "../constraints/activity.ts";
import { type Dataflow, evaluateDataflow } from "../formats/dataflow/dataflow.ts";
import { LogicNetwork } from "../logic/logic-network.ts";
import { RandomBits } from "../logic/random-bits.ts";
import { type Sampling, type Simulator, WARM_UP_CYCLES } from "../logic/simulator.ts";
import type { Design } from "../netlist/design.ts";
import type { InstanceId } from "../netlist/ids.ts";
import type { Netlist } from "./netlist.ts";
import { frameOf } from "./plan.ts";

/** Copies of the datapath that run side by side, each on its own samples. */
export const LANES = 512;
const WORDS = LANES / 32;
/** The copies whose outputs are checked against the graph. */
const CHECKED_LANES = 8;
/** Ports, in the order that every datapath has them. Outputs and `done` follow the inputs. */
const [CLK, RST, START, FIRST_INPUT] = [0, 1, 2, 3];

/** A value of every input in every lane: `WORDS` words for each input port. */
type Sample = Int32Array;

export function networkOf({ scratch }: Netlist): LogicNetwork {
  const [{ design, constraints }] = scratch.corners;
  return new LogicNetwork(design, constraints, EVEN_ACTIVITY);
}

/** Numbered as in `statesOf`. */
export function stateOf(simulator: Simulator, instance: InstanceId, lane: number): number {
  const { network } = simulator;
  const { stateLocals } = network.logicAt(instance);
  let state = 0;
  for (let at = 0; at < stateLocals.length; at++)
    state |= simulator.valueOf(network.signalOf(instance, stateLocals[at]), lane) << at;
  return state;
}

/** Works a datapath's ports in a simulation. */
export class TestBench {
  private readonly graph: Dataflow;
  private readonly design: Design;
  private readonly inputBits: number;

  constructor(private readonly netlist: Netlist) {
    this.graph = netlist.layout.task.graph;
    this.design = netlist.scratch.linked.design;
    this.inputBits = this.graph.inputs.length * this.graph.width;
  }

  /** From the inputs' values in each lane. */
  sampleOf(lanes: readonly (readonly bigint[])[]): Sample {
    const { width } = this.graph;
    const sample = new Int32Array(this.inputBits * WORDS);
    lanes.forEach((inputs, lane) => {
      const digits = inputs.map((value) => value.toString(2).padStart(width, "0")).join("");
      for (let port = 0; port < digits.length; port++)
        sample[port * WORDS + (lane >> 5)] |= Number(digits[port]) << lane;
    });
    return sample;
  }

  drive(simulator: Simulator, sample: Sample, { rst, start }: { rst: boolean; start: boolean }): void {
    this.wordsOf(simulator, RST).fill(-Number(rst));
    this.wordsOf(simulator, START).fill(-Number(start));
    for (let bit = 0; bit < this.inputBits; bit++)
      this.wordsOf(simulator, FIRST_INPUT + bit).set(sample.subarray(bit * WORDS, (bit + 1) * WORDS));
  }

  stopClock(simulator: Simulator): void {
    this.wordsOf(simulator, CLK).fill(0);
  }

  /**
   * A reset, and then a random sample every frame, which stays on the inputs until the next. Datapaths of one task
   * get the same samples. A wrong output or a late `done` is a fault of ours, and throws.
   */
  workload(leastFrames = 1): Sampling {
    const { task, wiring } = this.netlist.layout;
    const frame = frameOf(task);
    const random = new RandomBits(1);
    const due = new Map<number, bigint[][]>();
    let sample: Sample;
    const drive = (simulator: Simulator, cycle: number): void => {
      // Nets still have the values of the cycle before.
      for (const [lane, values] of due.get(cycle - 1)?.entries() ?? []) this.check(simulator, lane, values);
      const rst = cycle === -WARM_UP_CYCLES;
      const start = !rst && (cycle + 1) % frame === 0;
      if (rst || start) sample = new Int32Array(this.inputBits * WORDS).map(() => random.word(0.5));
      this.drive(simulator, sample, { rst, start });
      if (!start) return;
      const inputsIn = (lane: number): bigint[] => this.graph.inputs.map((_, bus) => this.busAt(simulator, bus, lane));
      const results = Array.from({ length: CHECKED_LANES }, (_, lane) => evaluateDataflow(this.graph, inputsIn(lane)));
      due.set(cycle + 1 + wiring.latency, results);
    };
    const frames = Math.max(leastFrames, Math.ceil((wiring.latency + 2) / frame));
    return { samples: LANES * frame * frames, seed: 1, atRandom: true, drive, poll: this.netlist.scratch.poll };
  }

  private wordsOf({ values }: Simulator, port: number): Int32Array {
    const net = this.design.pinNet[port];
    return values.subarray(net * WORDS, (net + 1) * WORDS);
  }

  /** The inputs are the first buses, and the outputs the rest. */
  private busAt(simulator: Simulator, bus: number, lane: number): bigint {
    const { pinNet, tied } = this.design;
    const first = FIRST_INPUT + bus * this.graph.width;
    const nets = pinNet.subarray(first, first + this.graph.width);
    return nets.reduce((word, net) => 2n * word + BigInt(tied.get(net) ?? simulator.valueOf(net, lane)), 0n);
  }

  private check(simulator: Simulator, lane: number, values: readonly bigint[]): void {
    const { name, inputs, outputs } = this.graph;
    const isDone = simulator.valueOf(this.design.pinNet[this.design.ports.length - 1], lane) === 1;
    if (isDone && outputs.every(({ value }, at) => this.busAt(simulator, inputs.length + at, lane) === values[value]))
      return;
    throw new Error(`the netlist of ${name} does not compute its graph`);
  }
}
