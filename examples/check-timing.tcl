# Check a design's timing, as a build would: the exit code is 1 if setup or hold fails.
read_liberty $slackwater_root/liberty/sw45_svt.lib
read_verilog $slackwater_root/designs/accumulator.v
link_design accumulator
read_sdc $slackwater_root/designs/accumulator.sdc
create_clock -name clk -period 260 [get_ports clk]

check_setup
report_slack_histogram
report_checks -format picture
report_checks -path_delay min_max -format end -group_path_count 3

exit [expr {[worst_slack -max] < 0 || [worst_slack -min] < 0}]
