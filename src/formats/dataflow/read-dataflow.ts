import { basename } from "node:path";
import { didYouMean, InputError, listSome, located, type Notify } from "../../errors.ts";
import { topologicalOrder } from "../../topological-order.ts";
import { readTextBytes } from "../files.ts";
import { LIMITS } from "../limits.ts";
import { CONTROL_PORTS, type Dataflow } from "./dataflow.ts";
import { type Node, OperationTable } from "./operation-table.ts";
import { parseDataflow, type Statement, type Term } from "./parse-dataflow.ts";

const VERSION = 1n;
const MOST_WIDTH = 64n;

type Fail = (message: string, line?: number) => never;

const termsOf = (statement: Statement): readonly Term[] => ("terms" in statement ? statement.terms : []);
const namesIn = (statement: Statement): string[] =>
  termsOf(statement).flatMap((term) => ("name" in term ? term.name : []));

function moduleName(file: string): string {
  const stem = basename(file).replace(/(?<=.)(\.[^.]*)?(\.gz)?$/, "");
  return stem.replace(/\W/g, "_").replace(/^(?=\d)/, "_");
}

function widthOf(statements: readonly Statement[], fail: Fail): number {
  let width: bigint | undefined;
  for (const setting of statements) {
    if (setting.kind !== "setting") continue;
    const { name, value, line } = setting;
    if (name === "version") {
      if (value !== VERSION) fail(`this is version ${value} of the format, and only ${VERSION} can be read`, line);
    } else if (name !== "width") fail(`expected "=" after ${name}.${didYouMean(name, ["width", "version"])}`, line);
    else if (width !== undefined) fail("the width is stated twice. All values have one width.", line);
    else if (value < 1n || value > MOST_WIDTH) fail(`the width must be from 1 to ${MOST_WIDTH} bits`, line);
    else width = value;
  }
  return Number(width ?? fail('no width is stated. Add a line such as "width 8".'));
}

/** Each definition after those that it uses. */
function inOrder(definitions: readonly Statement[], fail: Fail): Statement[] {
  const indexOf = new Map<string, number>();
  definitions.forEach(({ name, line, kind }, at) => {
    const earlier = definitions[indexOf.get(name) ?? -1];
    if (earlier) fail(`${name} is already defined at line ${earlier.line}`, line);
    if (kind !== "value" && (CONTROL_PORTS as readonly string[]).includes(name))
      fail(`${name} is a port of the controller. Choose another name.`, line);
    indexOf.set(name, at);
  });
  const edges = definitions.flatMap((user, at) =>
    namesIn(user).map((name) => {
      const used = indexOf.get(name) ?? fail(`${name} is not defined.${didYouMean(name, indexOf.keys())}`, user.line);
      return [used, at];
    }),
  );
  const [sources, targets] = [0, 1].map((end) => Int32Array.from(edges, (edge) => edge[end]));
  const { rank, backEdges } = topologicalOrder(definitions.length, sources, targets);
  for (const [used, user] of backEdges.map((edge) => edges[edge].map((at) => definitions[at]))) {
    const cycle = `${user.name} depends on itself${used === user ? "" : `, through ${used.name} at line ${used.line}`}`;
    fail(`there is a cycle: ${cycle}. Give a past value an input of its own.`, user.line);
  }
  const rankOf = ({ name }: Statement): number => rank[indexOf.get(name) as number];
  return definitions.toSorted((a, b) => rankOf(a) - rankOf(b));
}

export function readDataflow(file: string, notify: Notify): Dataflow {
  const fail: Fail = (message, line = 1) => {
    throw new InputError(message, { file, line });
  };
  const statements = parseDataflow(readTextBytes(file, undefined, LIMITS.dataflowSize).toString(), file);
  const width = widthOf(statements, fail);
  const definitions = statements.filter(({ kind }) => kind !== "setting");
  const ordered = inOrder(definitions, fail);
  const namesOf = (wanted: Statement["kind"]): string[] =>
    definitions.flatMap(({ kind, name }) => (kind === wanted ? name : []));
  const [inputs, outputs] = [namesOf("input"), namesOf("output")];
  if (outputs.length === 0) fail('there is no output. Add a line such as "output y = a + b".');

  const table = new OperationTable(width, inputs);
  const nodeOf = new Map<string, Node>(table.inputs);
  for (const statement of ordered) {
    if (statement.kind === "input") continue;
    nodeOf.set(statement.name, table.define(statement.name, termsOf(statement), nodeOf));
    if (table.size > LIMITS.dataflowOperations)
      fail(`there are more than ${LIMITS.dataflowOperations} operations`, statement.line);
  }
  const used = new Set([...outputs, ...definitions.flatMap(namesIn)]);
  const unused = definitions.filter(({ name }) => !used.has(name));
  if (unused.length > 0) {
    const names = listSome(unused.map(({ name }) => name));
    notify("warning", located(`nothing uses ${names}`, { file, line: unused[0].line }));
  }
  const numbered = table.numbered(outputs.map((name) => ({ name, node: nodeOf.get(name) as Node })));
  return { name: moduleName(file), file, width, inputs, ...numbered };
}
