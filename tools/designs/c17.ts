import { ModuleBuilder, type Net } from "./module-builder.ts";

/** The smallest ISCAS'85 circuit, with its published net numbers. */
export function c17(): ModuleBuilder[] {
  const module = new ModuleBuilder("c17");
  const [n1, n2, n3, n6, n7] = [1, 2, 3, 6, 7].flatMap((net) => module.port("input", `N${net}`));
  const [n22, n23] = [22, 23].flatMap((net) => module.port("output", `N${net}`));
  const nand = (net: number, inputs: Net[], port?: Net): Net => module.gate("NAND2", `g${net}`, inputs, port);
  const n10 = nand(10, [n1, n3]);
  const n11 = nand(11, [n3, n6]);
  const n16 = nand(16, [n2, n11]);
  const n19 = nand(19, [n11, n7]);
  nand(22, [n10, n16], n22);
  nand(23, [n16, n19], n23);
  return [module];
}
