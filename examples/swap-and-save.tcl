# Meet timing with little leakage, then save the netlist and the swaps in the current folder.
foreach vt {hvt svt lvt} { read_liberty $slackwater_root/liberty/sw45_$vt.lib }
read_verilog $slackwater_root/designs/alu8.v
link_design alu8
read_sdc $slackwater_root/designs/alu8.sdc

gdspom
report_checks -format end -group_path_count 3
report_leakage -loading -by vt -top 3

write_verilog alu8_swapped.v
write_changes alu8_swaps.tcl
