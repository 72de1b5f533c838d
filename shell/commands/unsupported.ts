/** SDC and OpenSTA commands that would change a result. Each is refused by name, never ignored or taken as a typo. */
export const UNSUPPORTED: ReadonlySet<string> = new Set(
  `read_sdf set_assigned_check set_assigned_delay set_assigned_transition set_clock_sense set_data_check
  set_disable_inferred_clock_gating set_fanout_load set_hierarchy_separator set_ideal_latency set_ideal_network
  set_ideal_transition set_logic_dc set_max_time_borrow set_port_fanout_number set_pvt
  set_resistance set_sense set_voltage set_wire_load_min_block_size set_wire_load_selection_group`.split(/\s+/),
);

/** SDC's goals, and limits that we do not check. They change no slack or leakage, so they load, with a warning. */
export const UNCHECKED: readonly string[] = [
  "set_max_area",
  "set_max_dynamic_power",
  "set_max_leakage_power",
  "set_min_capacitance",
  "set_min_pulse_width",
];
