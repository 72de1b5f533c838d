# Cut a sleeping block's leakage: by its input vector, by pin order, by forced nets, and by cell variants.
foreach vt {lvt hvt} { read_liberty $slackwater_root/liberty/sw45ox_$vt.lib }
read_verilog $slackwater_root/designs/c17_ox.v
link_design c17_ox
read_sdc $slackwater_root/designs/c17_ox.sdc
set_vt FAST *

find_leakage_vector -min

reorder_pins -search
undo

# Gates that force the inputs cost delay, so this allows the outputs to be 40 ps late.
insert_control_points -slack_margin -40
undo

optimize_standby -method exact -apply
report_cells
