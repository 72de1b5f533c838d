# Times are in ps and loads in fF. Written by `npm run designs`: do not edit.
create_clock -name clk -period 330
set_input_delay -clock clk 10 [all_inputs]
set_output_delay -clock clk 10 [all_outputs]
set_input_transition 15 [all_inputs]
set_load 2 [all_outputs]
