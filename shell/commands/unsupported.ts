/** SDC and OpenSTA commands that would change a result. Each is refused by name, never ignored or taken as a typo. */
export const UNSUPPORTED: ReadonlySet<string> = new Set(
  `create_generated_clock define_corners group_path read_saif read_sdf read_spef read_vcd set_clock_gating_check
  set_clock_groups set_clock_sense set_data_check set_disable_timing set_drive set_driving_cell set_false_path
  set_fanout_load set_hierarchy_separator set_ideal_latency set_ideal_network set_ideal_transition set_logic_dc
  set_logic_one set_logic_zero set_max_delay set_max_time_borrow set_min_delay set_multicycle_path
  set_operating_conditions set_port_fanout_number set_resistance set_sense set_timing_derate set_voltage
  set_wire_load_min_block_size set_wire_load_mode set_wire_load_model set_wire_load_selection_group`.split(/\s+/),
);

/** SDC's limits and goals. They change no slack or leakage, so a file that has them still loads, with a warning. */
export const UNCHECKED: readonly string[] = `set_max_area set_max_capacitance set_max_dynamic_power set_max_fanout
  set_max_leakage_power set_max_transition set_min_capacitance set_min_pulse_width`.split(/\s+/);
