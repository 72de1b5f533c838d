# Leakage from the transistors: by mechanism, over random vectors, hot, and checked in ngspice.
foreach vt {hvt svt lvt} { read_liberty $slackwater_root/liberty/sw45_$vt.lib }
read_verilog $slackwater_root/designs/c17.v
link_design c17
set_vt LVT {g11 g16}

# The bundled library comes with its model at 1 V and 25 C, so this needs no ngspice.
report_leakage -model device -loading -random 200 -top 3

# Your own library would first need: read_spice cells.cdl; read_spice models.sp
if {[catch { characterize_leakage -voltage 1.1 -temperature 110 } problem]} {
  puts $problem
  return
}
puts ""
report_leakage -model device -loading -vector {N1 1 N2 0 N3 1 N6 1 N7 0} -top 0 -verify
write_leakage_model c17_hot.json
