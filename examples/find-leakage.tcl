# Find where a design leaks: by threshold, by block, by cell, and in one standby state.
foreach vt {hvt svt lvt} { read_liberty $slackwater_root/liberty/sw45_$vt.lib }
read_verilog $slackwater_root/designs/accumulator.v
link_design accumulator
read_sdc $slackwater_root/designs/accumulator.sdc
set_vt LVT [get_cells -hierarchical -filter "!is_hierarchical && slack < [expr {[worst_slack] + 20}]"]

report_vt_mix
report_leakage_tree
report_cells -sort leakage -top 5
report_leakage -vector {clk 1 clear 1 enable 0 addend 0 */*reg*/Q 0}
