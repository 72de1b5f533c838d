import highsModule from "highs";
import { serveWorker } from "../blocking-call.ts";
import type { SolverJob, SolverResult } from "./linear-program.ts";

const FEASIBLE = 2;

serveWorker<SolverJob, SolverResult, Partial<SolverResult>>(async ({ program, options, start }, tell) => {
  // Its types describe a module with a default export, but that export is the loader itself.
  const highs = await (highsModule as unknown as typeof highsModule.default)();
  const { callbackType, modelStatus } = highs.constants;
  const { starts, indices, values, ...columnsAndRows } = program;
  const size = { numCols: program.colCost.length, numRows: program.rowLower.length };
  const matrix = { format: "csr" as const, ...size, starts, indices, values };
  return highs.withModel({ ...columnsAndRows, ...size, matrix }, (model) => {
    model.options.set({ output_flag: false, ...options });
    if (start) model.setSolution({ colValue: start });
    let bound = Number.NEGATIVE_INFINITY;
    model.run({
      [callbackType.mipImprovingSolution]: ({ data }) => void tell({ solution: data.mip_solution }),
      [callbackType.mipInterrupt]: ({ data: { mip_dual_bound: latest = bound } }) => {
        if (latest <= bound) return;
        bound = latest;
        tell({ bound });
      },
    });
    const isOptimal = model.getModelStatus() === modelStatus.optimal;
    const solution = model.info.get("primal_solution_status") === FEASIBLE ? model.getSolution().colValue : undefined;
    return { isOptimal, solution, bound: isOptimal ? model.getObjectiveValue() : bound };
  });
});
