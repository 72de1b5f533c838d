# Synthesise RTL with Yosys onto the bundled library, then cut its leakage. The netlists go in the current folder.
set library $slackwater_root/liberty/sw45_svt.lib
# ABC, which Yosys calls, cannot take a path with a space in it.
file copy -force $library cells.lib
exec yosys -q -f verilog $slackwater_root/designs/rtl/compare.v -p {
  synth -flatten -top compare
  dfflibmap -liberty cells.lib
  abc -liberty cells.lib
  opt_clean -purge
  write_verilog -noattr compare_gates.v
} 2>@1
file delete cells.lib

foreach vt {hvt svt lvt} { read_liberty $slackwater_root/liberty/sw45_$vt.lib }
read_verilog compare_gates.v
link_design compare
create_clock -period 190 clk
set_input_delay 0 -clock clk [all_inputs -no_clocks]
set_output_delay 0 -clock clk [all_outputs]

gdspom
report_checks -format end -group_path_count 3
report_leakage -by vt
write_verilog compare_swapped.v
