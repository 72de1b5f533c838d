import { join } from "node:path";
import { readDataflow } from "../../src/formats/dataflow/read-dataflow.ts";
import { scratchFolder } from "../support/scratch.ts";

export function graphFile(text: string | Uint8Array, name = "g.dfg") {
  return join(scratchFolder({ [name]: text }), name);
}

export const graphOf = (text: string | Uint8Array) => readDataflow(graphFile(text), () => {});

/** Narrow, so that it is quick. */
export const SMALL = `width 4
input a, b, c, d
t = a * b + c
u = c * d - b
output y = t * u - 3 * a
output z = t + d
`;
