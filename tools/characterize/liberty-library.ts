import {
  CHECK_TEMPLATE,
  cellGroup,
  delayTemplate,
  energyTemplate,
  type MeasuredCell,
  PIN_ENERGY_TEMPLATE,
} from "./liberty-cell.ts";
import { attributes, flatten, group, type Lines, quoted, template } from "./liberty-syntax.ts";
import { SLEW_HIGH, SLEW_LOW, TEMPERATURE, VOLTAGE } from "./process.ts";
import { CHECK_SLEWS } from "./setup-hold.ts";
import { loadsOf, SLEWS } from "./transitions.ts";

function header(leakageFile: string, threshold: string): Lines {
  return [
    attributes({
      delay_model: "table_lookup",
      time_unit: quoted("1ps"),
      voltage_unit: quoted("1V"),
      current_unit: quoted("1mA"),
      pulling_resistance_unit: quoted("1kohm"),
      leakage_power_unit: quoted("1nW"),
    }),
    "capacitive_load_unit (1, ff);",
    "define (leakage_model, library, string);",
    attributes({
      leakage_model: quoted(leakageFile),
      default_threshold_voltage_group: quoted(threshold),
      default_max_transition: Math.max(...SLEWS),
      nom_process: 1,
      nom_voltage: VOLTAGE,
      nom_temperature: TEMPERATURE,
      slew_derate_from_library: 1,
    }),
    ["rise", "fall"].map((edge) =>
      attributes({
        [`input_threshold_pct_${edge}`]: 50,
        [`output_threshold_pct_${edge}`]: 50,
        [`slew_lower_threshold_pct_${edge}`]: 100 * SLEW_LOW,
        [`slew_upper_threshold_pct_${edge}`]: 100 * SLEW_HIGH,
      }),
    ),
    group("operating_conditions", "typical", attributes({ process: 1, voltage: VOLTAGE, temperature: TEMPERATURE })),
    attributes({ default_operating_conditions: "typical" }),
  ];
}

function templates(drives: readonly number[]): Lines {
  return [
    drives.map((drive) => {
      const load = { total_output_net_capacitance: loadsOf({ drive }) };
      return [
        template("lu_table_template", delayTemplate(drive), { input_net_transition: SLEWS, ...load }),
        template("power_lut_template", energyTemplate(drive), { input_transition_time: SLEWS, ...load }),
      ];
    }),
    template("lu_table_template", CHECK_TEMPLATE, {
      related_pin_transition: CHECK_SLEWS,
      constrained_pin_transition: CHECK_SLEWS,
    }),
    template("power_lut_template", PIN_ENERGY_TEMPLATE, { input_transition_time: SLEWS }),
  ];
}

/** The text of one .lib file. Its first cell gives it its default threshold. */
export function libertyLibrary(name: string, leakageFile: string, cells: readonly MeasuredCell[]): string {
  const [{ threshold }] = cells;
  const drives = [...new Set(cells.map(({ cell }) => cell.drive))];
  return flatten([
    "/* sw45 is a teaching process, not a foundry's. Written by `npm run characterize`: do not edit. */",
    group(
      "library",
      name,
      header(leakageFile, threshold),
      templates(drives),
      cells.map((cell) => cellGroup(cell, threshold)),
    ),
    "",
  ]).join("\n");
}
