import { InputError } from "../../src/errors.ts";
import type { Mode } from "../../src/library/library.ts";
import type { Analysis } from "../../src/timing/analysis.ts";
import type { Linked } from "../../src/workspace.ts";
import type { Context } from "../context.ts";
import { optional, type ValueType } from "../declare/command.ts";
import { asBoolean, asString } from "../tcl/index.ts";

export const cornerName: ValueType<string> = {
  label: "CORNER",
  parse(value, { workspace: { cornerNames } }) {
    if (cornerNames.includes(asString(value))) return asString(value);
    throw new InputError(`there is no corner ${asString(value)}. define_corners has named ${cornerNames.join(", ")}.`);
  },
};

export const corner = optional(cornerName, "Only this corner; by default the worst of all.");
export const oneCorner = optional(cornerName, "The corner; by default the first.");

export function atCorner({ workspace: { corners } }: Context, name?: string): Linked {
  return corners.find((one) => one.corner === name) ?? corners[0];
}

/** OpenSTA's switches that we have only one way. Setting one the other way must not pass unnoticed. */
const FIXED_SWITCHES = Object.entries({
  sta_preset_clear_arcs_enabled: false,
  sta_recovery_removal_checks_enabled: true,
  sta_gated_clock_checks_enabled: true,
  sta_cond_default_arcs_enabled: true,
  sta_input_port_default_clock: false,
  sta_propagate_all_clocks: false,
  sta_clock_through_tristate_enabled: false,
  sta_dynamic_loop_breaking: false,
}).map(([name, value]) => [`::${name}`, value] as const);

/** The corners to time, with OpenSTA's variables taken into account. */
export function timedCorners({ workspace, interp }: Context, name?: string): readonly Linked[] {
  for (const [variable, fixed] of FIXED_SWITCHES) {
    const value = interp.getVariable(variable);
    if (value !== undefined && asBoolean(value) !== fixed)
      throw new InputError(`${variable.slice(2)} can only be ${Number(fixed)}`);
  }
  const { constraints } = workspace.linked;
  const removesPessimism = asBoolean(interp.getVariable("::sta_crpr_enabled") ?? "1");
  if (removesPessimism !== constraints.rules.removesPessimism) constraints.changeRules({ removesPessimism });
  return name === undefined ? workspace.corners : workspace.corners.filter((one) => one.corner === name);
}

export function analysesOf(mode: Mode, context: Context, name?: string): Analysis[] {
  return timedCorners(context, name).map(({ timer }) => timer.analysis(mode).propagate(context.workspace.poll));
}
