# Write results into the current folder: a page for a colleague, CSV for a spreadsheet and JSON for a program.
foreach vt {hvt svt lvt} { read_liberty $slackwater_root/liberty/sw45_$vt.lib }
read_verilog $slackwater_root/designs/accumulator.v
link_design accumulator
read_sdc $slackwater_root/designs/accumulator.sdc

write_html_report accumulator.html
report_cells -format csv > accumulator_cells.csv
report_leakage -by hierarchy -format json > accumulator_leakage.json
puts "Wrote [lsort [glob accumulator*]]"
