# Runs $bench_case, then asks for WNS and TNS, and prints the seconds spent in each phase. Both timers run this text.
array set bench_spent {libraries 0 netlist 0 link 0 case 0 timing 0}

proc bench_time {phase args} {
  set start [clock microseconds]
  set result [uplevel #0 $args]
  incr ::bench_spent($phase) [expr {[clock microseconds] - $start}]
  return $result
}

foreach {command phase} {read_liberty libraries read_verilog netlist link_design link} {
  rename $command bench_$command
  proc $command args "bench_time $phase bench_$command {*}\$args"
}

bench_time case source $bench_case
puts "bench wns [bench_time timing worst_slack -max]"
puts "bench tns [bench_time timing total_negative_slack -max]"

set bench_spent(constraints) [expr {$bench_spent(case) - $bench_spent(libraries) - $bench_spent(netlist) - $bench_spent(link)}]
foreach {phase microseconds} [array get bench_spent] { puts "bench $phase [expr {$microseconds / 1e6}]" }
