# Mend timing by hand: look at the worst path, preview a swap, make it, and save it as a script.
foreach vt {hvt svt lvt} { read_liberty $slackwater_root/liberty/sw45_$vt.lib }
read_verilog $slackwater_root/designs/c17.v
link_design c17
read_sdc $slackwater_root/designs/c17.sdc

report_checks -format picture
what_if g11
set_vt LVT g11
report_worst_slack
write_changes c17_swaps.tcl
