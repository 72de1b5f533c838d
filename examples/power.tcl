# Set dynamic power beside leakage, with the inputs busy and then nearly idle.
read_liberty $slackwater_root/liberty/sw45_svt.lib
read_verilog $slackwater_root/designs/accumulator.v
link_design accumulator
read_sdc $slackwater_root/designs/accumulator.sdc

foreach activity {0.5 0.01} {
  puts "Each input changes in $activity of the cycles."
  set_power_activity -input -activity $activity
  report_power
}
