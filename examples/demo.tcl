# The whole job on the bundled multiplier: how little can it leak at the speed of its all-fastest version?
foreach vt {hvt svt lvt} { read_liberty $slackwater_root/liberty/sw45_$vt.lib }
read_verilog $slackwater_root/designs/multiplier.v
link_design multiplier
read_sdc $slackwater_root/designs/multiplier.sdc

set_vt LVT *
set period [dict get [get_design_summary] delay]
create_clock -name clk -period $period [get_ports clk]
puts "A 16-bit Wallace multiplier of [llength [get_cells *]] cells, at its all-fastest period of [format %.2f $period] ps.\n"
dict set rows all-fastest [get_design_summary -loading]

set_vt HVT *
dict set rows all-slowest [get_design_summary -loading]

foreach {name vts} {dual {HVT LVT} triple {HVT SVT LVT}} {
  gdspom -vt $vts > /dev/null
  dict set rows $name [get_design_summary -loading]
}

optimize_leakage > /dev/null
dict set rows optimized [get_design_summary -loading]
report_comparison $rows
puts "\ndual and triple are gdspom with two and three thresholds; optimized is optimize_leakage."

puts ""
foreach name {dual triple} {
  set share [expr {[dict get $rows $name leakage] / [dict get $rows all-fastest leakage]}]
  puts "GDSPOM with $name thresholds saves [format %.1f [expr {100 * (1 - $share)}]]% of the all-fastest leakage."
}
