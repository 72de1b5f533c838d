# A flow of your own: from all-fastest, slow each cell down, leakiest first, for as long as timing holds.
foreach vt {hvt svt lvt} { read_liberty $slackwater_root/liberty/sw45_$vt.lib }
read_verilog $slackwater_root/designs/alu8.v
link_design alu8
read_sdc $slackwater_root/designs/alu8.sdc

set_vt LVT *
set before [get_design_summary]
foreach {from to} {LVT SVT SVT HVT} {
  foreach cell [sort_collection -descending [get_cells -filter "vt == $from && slack > 0"] leakage] {
    set_vt $to $cell
    if {[worst_slack] < 0} undo
  }
}
report_comparison [list all-fastest $before recovered [get_design_summary]]
