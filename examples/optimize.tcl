# Get the least leakage that meets timing with 2 ps to spare, then save the netlist and the swaps in the current folder.
foreach vt {hvt svt lvt} { read_liberty $slackwater_root/liberty/sw45_$vt.lib }
read_verilog $slackwater_root/designs/accumulator.v
link_design accumulator
read_sdc $slackwater_root/designs/accumulator.sdc

# What would a slower clock save?
report_tradeoff -points 4

set_dont_touch overflow_reg
optimize_leakage -slack_margin 2
report_vt_mix

write_verilog accumulator_optimized.v
write_changes accumulator_swaps.tcl
