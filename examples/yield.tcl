# Yield under a period and a leakage limit, then a sleep vector for each chip. It writes c17_chip.csv.
read_liberty $slackwater_root/liberty/sw45_svt.lib
read_verilog $slackwater_root/designs/c17.v
link_design c17
read_sdc $slackwater_root/designs/c17.sdc

report_yield -period 59 -max_leakage 85 -monte_carlo 10000

# What a vector of its own would gain each chip, if its cells' leakage were known.
report_chip_vectors -sigma 0.7

# A tester's readings of one chip, simulated here, and that chip's vector.
write_chip_measurements -sigma 0.7 -readings 100 -noise 1 c17_chip.csv
find_chip_vector c17_chip.csv
