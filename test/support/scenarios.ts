const IDEAL = `
  set_clock_latency 11 [get_clocks {ca outside}]
  set_clock_latency -source 6 [get_clocks cb]
  set_clock_uncertainty -setup 4 [get_clocks ca]
  set_clock_uncertainty -hold 2 [all_clocks]
  set_clock_transition 17 [get_clocks ca]
  set_clock_transition -min -fall 9 [get_clocks ca]`;
const PROPAGATED = "set_propagated_clock [get_clocks {ca cb}]";

/** Constraints to add to `TWO_CLOCKS` on any `randomDesign`. */
export const SCENARIOS = {
  "ideal clocks": "",
  "latency, uncertainty and clock slews": IDEAL,
  "propagated clocks with shared trees": `${IDEAL}; ${PROPAGATED}`,
  "latencies by mode and edge": `
    set_clock_latency -max 13 [get_clocks ca]; set_clock_latency -min 8 [get_clocks ca]; set_clock_latency -fall 21 [get_clocks cb]
    set_clock_latency -source -max 9 [get_clocks outside]; set_clock_latency -source -min 2 [get_clocks outside]
    set_clock_latency -source -max 7 [get_clocks cb]; set_clock_latency -source -min 3 [get_clocks cb]`,
  "early and late source latency": `${PROPAGATED}
    set_clock_latency -source -late 14 [get_clocks ca]; set_clock_latency -source -early 5 [get_clocks ca]
    set_clock_latency -source -max 7 [get_clocks cb]; set_clock_latency -source -min 3 [get_clocks cb]`,
  "uncertainty between clocks": `${IDEAL}
    set_clock_uncertainty -from [get_clocks ca] -to [get_clocks cb] 33
    set_clock_uncertainty -setup -rise_from [get_clocks cb] -fall_to [get_clocks ca] 27`,
  "loads on ports and nets":
    "set_load -wire_load 2 [get_ports o0]; set_load -min 0.2 [get_ports o1]; set_load 3 [get_nets {n3 q1 n20}]",
  "driving cells and resistances": `${PROPAGATED}
    set_driving_cell -lib_cell BUFx2_ASAP7_75t_R -input_transition_rise 30 -input_transition_fall 12 [get_ports i0]
    set_driving_cell -max -lib_cell NAND2xp5_ASAP7_75t_R -pin Y -from_pin B [get_ports i1]
    set_drive 3 [get_ports i2]`,
  derates: `${PROPAGATED}
    set_timing_derate -early 0.9; set_timing_derate -late 1.1; set_timing_derate -late -clock 1.2
    set_timing_derate -late -cell_check 1.3; set_timing_derate -early -cell_check 0.8
    set_timing_derate -late 1.5 [get_cells g1?]; set_timing_derate -late -data -fall 1.15; set_timing_derate -early 0.6 [get_lib_cells */XOR2xp5_ASAP7_75t_R]`,
  "clock groups":
    "set_clock_groups -asynchronous -name a -group ca -group cb; set_clock_groups -logically_exclusive -name b -group outside -group cb",
  "false paths": `${PROPAGATED}
    set_false_path -from [get_clocks cb] -to [get_clocks ca]
    set_false_path -setup -from [get_cells {r1 r2}]
    set_false_path -hold -through [get_pins g1?/Y] -through [get_pins {g3?/A g4?/A}]
    set_false_path -rise_through [get_pins g2?/Y] -to [get_pins r*/D]
    set_false_path -fall_from [get_ports i0]
    set_false_path -through [get_nets n7] -fall_to [get_ports o*]
    set_false_path -fall_from [get_clocks ca] -rise_to [get_clocks ca]`,
  "multicycle paths": `
    set_multicycle_path 2 -setup -from [get_clocks ca] -to [get_clocks ca]
    set_multicycle_path 1 -hold -from [get_clocks ca] -to [get_clocks ca]
    set_multicycle_path 3 -setup -start -from [get_clocks ca] -to [get_clocks cb]
    set_multicycle_path 2 -hold -end -from [get_clocks ca] -to [get_clocks cb]
    set_multicycle_path 4 -setup -from [get_pins {r0/CLK r3/CLK}]
    set_multicycle_path 5 -setup -to [get_cells {r4 r5}]
    set_multicycle_path 6 -setup -through [get_pins g2?/Y]`,
  "path delays": `${IDEAL}; ${PROPAGATED}
    set_max_delay 90 -from [get_clocks ca] -to [get_clocks cb]
    set_min_delay 70 -from [get_clocks cb] -to [get_cells r*]
    set_max_delay 60 -from [get_ports i1] -to [get_pins r*/D]
    set_max_delay 50 -to [get_ports o3]
    set_input_delay 35 [get_ports rst]; set_output_delay 8 [get_ports o3]; set_max_delay 75 -from [get_ports rst] -to [get_cells r*]
    set_false_path -from [get_ports rst] -to [get_ports {o0 o1 o2}]
    set_min_delay 20 -to [get_ports o3]
    set_multicycle_path 3 -setup -from [get_pins r2/CLK]
    set_false_path -through [get_pins g33/Y]`,
  "path delays without latency": `${IDEAL}; set_max_delay 80 -ignore_clock_latency -from [get_cells r*] -to [get_cells r*]`,
  "disabled arcs": `
    set_disable_timing -from A -to Y [get_cells {g11 g22 g40}]; set_disable_timing [get_pins g31/A]
    set_disable_timing -from B -to Y [get_lib_cells */NAND2xp5_ASAP7_75t_R]; set_disable_timing [get_ports i3]`,
  "constraints that are unset again": `${IDEAL}; ${PROPAGATED}
    set_false_path -from [get_ports i0]; unset_path_exceptions -from [get_ports i0]
    set_disable_timing [get_cells g3]; unset_disable_timing [get_cells g3]
    unset_clock_uncertainty [get_clocks ca]; unset_clock_latency -source [get_clocks cb]; unset_clock_transition [get_clocks ca]`,
};
