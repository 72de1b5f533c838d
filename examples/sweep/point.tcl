# One point of a sweep: slackwater point.tcl DESIGN PERIOD CELSIUS OUT.json
lassign $argv design period celsius out
foreach vt {hvt svt lvt} { read_liberty $slackwater_root/liberty/sw45_$vt.lib }
read_verilog $slackwater_root/designs/$design.v
link_design $design
read_sdc $slackwater_root/designs/$design.sdc
create_clock -name clk -period $period {*}[get_ports -quiet clk]

# With your own libraries, read that corner's Liberty files above. The bundled ones are timed at 25 C only.
characterize_leakage -voltage 1.0 -temperature $celsius
redirect -variable optimized { optimize_leakage -format json }
redirect -variable leakage { report_leakage -model device -top 0 -format json }
redirect $out { puts "{\"period_ps\": $period, \"celsius\": $celsius, \"optimized\": $optimized, \"leakage\": $leakage}" }
