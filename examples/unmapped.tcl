# Map a circuit that names no cells onto the library. Give your own .bench file as an argument.
set circuit [expr {$argc > 0 ? [lindex $argv 0] : "$slackwater_root/designs/counter.bench"}]
read_liberty $slackwater_root/liberty/sw45_svt.lib
read_bench $circuit
link_design

# Only a circuit with flip-flops has a clock port.
create_clock -name clk -period 1000 {*}[get_ports -quiet clk]
set_input_delay 0 -clock clk [all_inputs -no_clocks]
set_output_delay 0 -clock clk [all_outputs]

report_checks -format end
report_leakage -by type
