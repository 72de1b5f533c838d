# Build a differential-equation step from its dataflow graph, and save the netlist and constraints in the current folder.
foreach vt {hvt svt lvt} { read_liberty $slackwater_root/liberty/sw45_$vt.lib }

# Four cycles are the fewest at this period. A fifth lets units be shared, or be slower.
synthesize_datapath $slackwater_root/designs/diffeq.dfg -period 450 -latency 5

# The result is an ordinary design, linked and constrained.
report_worst_slack
report_vt_mix

write_verilog diffeq.v
write_sdc diffeq.sdc
