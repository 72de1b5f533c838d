* sw45ox cells, for the cards in sw45ox_models.sp. Written by `npm run characterize`: do not edit.

.subckt OX_INV_X1_FAST A Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y A VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_INV_X1_TP A Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y A VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_INV_X1_TN A Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y A VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_INV_X1_THICK A Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y A VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND2_X1_FAST A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=400n L=45n
M2 n1 B VSS VSS nmos_low_thin W=400n L=45n
M3 Y A VDD VDD pmos_low_thin W=450n L=45n
M4 Y B VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND2_X1_TPA A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=400n L=45n
M2 n1 B VSS VSS nmos_low_thin W=400n L=45n
M3 Y A VDD VDD pmos_low_thick W=450n L=54n
M4 Y B VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND2_X1_TPB A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=400n L=45n
M2 n1 B VSS VSS nmos_low_thin W=400n L=45n
M3 Y A VDD VDD pmos_low_thin W=450n L=45n
M4 Y B VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND2_X1_TP A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=400n L=45n
M2 n1 B VSS VSS nmos_low_thin W=400n L=45n
M3 Y A VDD VDD pmos_low_thick W=450n L=54n
M4 Y B VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND2_X1_TNA A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=400n L=54n
M2 n1 B VSS VSS nmos_low_thin W=400n L=45n
M3 Y A VDD VDD pmos_low_thin W=450n L=45n
M4 Y B VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND2_X1_TNA_TPA A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=400n L=54n
M2 n1 B VSS VSS nmos_low_thin W=400n L=45n
M3 Y A VDD VDD pmos_low_thick W=450n L=54n
M4 Y B VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND2_X1_TNA_TPB A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=400n L=54n
M2 n1 B VSS VSS nmos_low_thin W=400n L=45n
M3 Y A VDD VDD pmos_low_thin W=450n L=45n
M4 Y B VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND2_X1_TNA_TP A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=400n L=54n
M2 n1 B VSS VSS nmos_low_thin W=400n L=45n
M3 Y A VDD VDD pmos_low_thick W=450n L=54n
M4 Y B VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND2_X1_TNB A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=400n L=45n
M2 n1 B VSS VSS nmos_low_thick W=400n L=54n
M3 Y A VDD VDD pmos_low_thin W=450n L=45n
M4 Y B VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND2_X1_TNB_TPA A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=400n L=45n
M2 n1 B VSS VSS nmos_low_thick W=400n L=54n
M3 Y A VDD VDD pmos_low_thick W=450n L=54n
M4 Y B VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND2_X1_TNB_TPB A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=400n L=45n
M2 n1 B VSS VSS nmos_low_thick W=400n L=54n
M3 Y A VDD VDD pmos_low_thin W=450n L=45n
M4 Y B VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND2_X1_TNB_TP A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=400n L=45n
M2 n1 B VSS VSS nmos_low_thick W=400n L=54n
M3 Y A VDD VDD pmos_low_thick W=450n L=54n
M4 Y B VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND2_X1_TN A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=400n L=54n
M2 n1 B VSS VSS nmos_low_thick W=400n L=54n
M3 Y A VDD VDD pmos_low_thin W=450n L=45n
M4 Y B VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND2_X1_TN_TPA A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=400n L=54n
M2 n1 B VSS VSS nmos_low_thick W=400n L=54n
M3 Y A VDD VDD pmos_low_thick W=450n L=54n
M4 Y B VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND2_X1_TN_TPB A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=400n L=54n
M2 n1 B VSS VSS nmos_low_thick W=400n L=54n
M3 Y A VDD VDD pmos_low_thin W=450n L=45n
M4 Y B VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND2_X1_THICK A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=400n L=54n
M2 n1 B VSS VSS nmos_low_thick W=400n L=54n
M3 Y A VDD VDD pmos_low_thick W=450n L=54n
M4 Y B VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND3_X1_FAST A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=500n L=45n
M2 n1 B n2 VSS nmos_low_thin W=500n L=45n
M3 n2 C VSS VSS nmos_low_thin W=500n L=45n
M4 Y A VDD VDD pmos_low_thin W=450n L=45n
M5 Y B VDD VDD pmos_low_thin W=450n L=45n
M6 Y C VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND3_X1_TPA A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=500n L=45n
M2 n1 B n2 VSS nmos_low_thin W=500n L=45n
M3 n2 C VSS VSS nmos_low_thin W=500n L=45n
M4 Y A VDD VDD pmos_low_thick W=450n L=54n
M5 Y B VDD VDD pmos_low_thin W=450n L=45n
M6 Y C VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND3_X1_TPB A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=500n L=45n
M2 n1 B n2 VSS nmos_low_thin W=500n L=45n
M3 n2 C VSS VSS nmos_low_thin W=500n L=45n
M4 Y A VDD VDD pmos_low_thin W=450n L=45n
M5 Y B VDD VDD pmos_low_thick W=450n L=54n
M6 Y C VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND3_X1_TPAB A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=500n L=45n
M2 n1 B n2 VSS nmos_low_thin W=500n L=45n
M3 n2 C VSS VSS nmos_low_thin W=500n L=45n
M4 Y A VDD VDD pmos_low_thick W=450n L=54n
M5 Y B VDD VDD pmos_low_thick W=450n L=54n
M6 Y C VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND3_X1_TPC A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=500n L=45n
M2 n1 B n2 VSS nmos_low_thin W=500n L=45n
M3 n2 C VSS VSS nmos_low_thin W=500n L=45n
M4 Y A VDD VDD pmos_low_thin W=450n L=45n
M5 Y B VDD VDD pmos_low_thin W=450n L=45n
M6 Y C VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND3_X1_TPAC A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=500n L=45n
M2 n1 B n2 VSS nmos_low_thin W=500n L=45n
M3 n2 C VSS VSS nmos_low_thin W=500n L=45n
M4 Y A VDD VDD pmos_low_thick W=450n L=54n
M5 Y B VDD VDD pmos_low_thin W=450n L=45n
M6 Y C VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND3_X1_TPBC A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=500n L=45n
M2 n1 B n2 VSS nmos_low_thin W=500n L=45n
M3 n2 C VSS VSS nmos_low_thin W=500n L=45n
M4 Y A VDD VDD pmos_low_thin W=450n L=45n
M5 Y B VDD VDD pmos_low_thick W=450n L=54n
M6 Y C VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND3_X1_TP A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=500n L=45n
M2 n1 B n2 VSS nmos_low_thin W=500n L=45n
M3 n2 C VSS VSS nmos_low_thin W=500n L=45n
M4 Y A VDD VDD pmos_low_thick W=450n L=54n
M5 Y B VDD VDD pmos_low_thick W=450n L=54n
M6 Y C VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND3_X1_TN A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=500n L=54n
M2 n1 B n2 VSS nmos_low_thick W=500n L=54n
M3 n2 C VSS VSS nmos_low_thick W=500n L=54n
M4 Y A VDD VDD pmos_low_thin W=450n L=45n
M5 Y B VDD VDD pmos_low_thin W=450n L=45n
M6 Y C VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND3_X1_TN_TPA A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=500n L=54n
M2 n1 B n2 VSS nmos_low_thick W=500n L=54n
M3 n2 C VSS VSS nmos_low_thick W=500n L=54n
M4 Y A VDD VDD pmos_low_thick W=450n L=54n
M5 Y B VDD VDD pmos_low_thin W=450n L=45n
M6 Y C VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND3_X1_TN_TPB A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=500n L=54n
M2 n1 B n2 VSS nmos_low_thick W=500n L=54n
M3 n2 C VSS VSS nmos_low_thick W=500n L=54n
M4 Y A VDD VDD pmos_low_thin W=450n L=45n
M5 Y B VDD VDD pmos_low_thick W=450n L=54n
M6 Y C VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND3_X1_TN_TPAB A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=500n L=54n
M2 n1 B n2 VSS nmos_low_thick W=500n L=54n
M3 n2 C VSS VSS nmos_low_thick W=500n L=54n
M4 Y A VDD VDD pmos_low_thick W=450n L=54n
M5 Y B VDD VDD pmos_low_thick W=450n L=54n
M6 Y C VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND3_X1_TN_TPC A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=500n L=54n
M2 n1 B n2 VSS nmos_low_thick W=500n L=54n
M3 n2 C VSS VSS nmos_low_thick W=500n L=54n
M4 Y A VDD VDD pmos_low_thin W=450n L=45n
M5 Y B VDD VDD pmos_low_thin W=450n L=45n
M6 Y C VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND3_X1_TN_TPAC A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=500n L=54n
M2 n1 B n2 VSS nmos_low_thick W=500n L=54n
M3 n2 C VSS VSS nmos_low_thick W=500n L=54n
M4 Y A VDD VDD pmos_low_thick W=450n L=54n
M5 Y B VDD VDD pmos_low_thin W=450n L=45n
M6 Y C VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND3_X1_TN_TPBC A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=500n L=54n
M2 n1 B n2 VSS nmos_low_thick W=500n L=54n
M3 n2 C VSS VSS nmos_low_thick W=500n L=54n
M4 Y A VDD VDD pmos_low_thin W=450n L=45n
M5 Y B VDD VDD pmos_low_thick W=450n L=54n
M6 Y C VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NAND3_X1_THICK A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=500n L=54n
M2 n1 B n2 VSS nmos_low_thick W=500n L=54n
M3 n2 C VSS VSS nmos_low_thick W=500n L=54n
M4 Y A VDD VDD pmos_low_thick W=450n L=54n
M5 Y B VDD VDD pmos_low_thick W=450n L=54n
M6 Y C VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_NOR2_X1_FAST A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y A n1 VDD pmos_low_thin W=600n L=45n
M4 n1 B VDD VDD pmos_low_thin W=600n L=45n
.ends

.subckt OX_NOR2_X1_TPA A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y A n1 VDD pmos_low_thick W=600n L=54n
M4 n1 B VDD VDD pmos_low_thin W=600n L=45n
.ends

.subckt OX_NOR2_X1_TPB A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y A n1 VDD pmos_low_thin W=600n L=45n
M4 n1 B VDD VDD pmos_low_thick W=600n L=54n
.ends

.subckt OX_NOR2_X1_TP A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y A n1 VDD pmos_low_thick W=600n L=54n
M4 n1 B VDD VDD pmos_low_thick W=600n L=54n
.ends

.subckt OX_NOR2_X1_TNA A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y A n1 VDD pmos_low_thin W=600n L=45n
M4 n1 B VDD VDD pmos_low_thin W=600n L=45n
.ends

.subckt OX_NOR2_X1_TNA_TPA A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y A n1 VDD pmos_low_thick W=600n L=54n
M4 n1 B VDD VDD pmos_low_thin W=600n L=45n
.ends

.subckt OX_NOR2_X1_TNA_TPB A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y A n1 VDD pmos_low_thin W=600n L=45n
M4 n1 B VDD VDD pmos_low_thick W=600n L=54n
.ends

.subckt OX_NOR2_X1_TNA_TP A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y A n1 VDD pmos_low_thick W=600n L=54n
M4 n1 B VDD VDD pmos_low_thick W=600n L=54n
.ends

.subckt OX_NOR2_X1_TNB A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y A n1 VDD pmos_low_thin W=600n L=45n
M4 n1 B VDD VDD pmos_low_thin W=600n L=45n
.ends

.subckt OX_NOR2_X1_TNB_TPA A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y A n1 VDD pmos_low_thick W=600n L=54n
M4 n1 B VDD VDD pmos_low_thin W=600n L=45n
.ends

.subckt OX_NOR2_X1_TNB_TPB A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y A n1 VDD pmos_low_thin W=600n L=45n
M4 n1 B VDD VDD pmos_low_thick W=600n L=54n
.ends

.subckt OX_NOR2_X1_TNB_TP A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y A n1 VDD pmos_low_thick W=600n L=54n
M4 n1 B VDD VDD pmos_low_thick W=600n L=54n
.ends

.subckt OX_NOR2_X1_TN A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y A n1 VDD pmos_low_thin W=600n L=45n
M4 n1 B VDD VDD pmos_low_thin W=600n L=45n
.ends

.subckt OX_NOR2_X1_TN_TPA A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y A n1 VDD pmos_low_thick W=600n L=54n
M4 n1 B VDD VDD pmos_low_thin W=600n L=45n
.ends

.subckt OX_NOR2_X1_TN_TPB A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y A n1 VDD pmos_low_thin W=600n L=45n
M4 n1 B VDD VDD pmos_low_thick W=600n L=54n
.ends

.subckt OX_NOR2_X1_THICK A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y A n1 VDD pmos_low_thick W=600n L=54n
M4 n1 B VDD VDD pmos_low_thick W=600n L=54n
.ends

.subckt OX_NOR3_X1_FAST A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y C VSS VSS nmos_low_thin W=300n L=45n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_low_thin W=750n L=45n
.ends

.subckt OX_NOR3_X1_TP A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y C VSS VSS nmos_low_thin W=300n L=45n
M4 Y A n1 VDD pmos_low_thick W=750n L=54n
M5 n1 B n2 VDD pmos_low_thick W=750n L=54n
M6 n2 C VDD VDD pmos_low_thick W=750n L=54n
.ends

.subckt OX_NOR3_X1_TNA A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y C VSS VSS nmos_low_thin W=300n L=45n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_low_thin W=750n L=45n
.ends

.subckt OX_NOR3_X1_TNA_TP A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y C VSS VSS nmos_low_thin W=300n L=45n
M4 Y A n1 VDD pmos_low_thick W=750n L=54n
M5 n1 B n2 VDD pmos_low_thick W=750n L=54n
M6 n2 C VDD VDD pmos_low_thick W=750n L=54n
.ends

.subckt OX_NOR3_X1_TNB A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y C VSS VSS nmos_low_thin W=300n L=45n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_low_thin W=750n L=45n
.ends

.subckt OX_NOR3_X1_TNB_TP A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y C VSS VSS nmos_low_thin W=300n L=45n
M4 Y A n1 VDD pmos_low_thick W=750n L=54n
M5 n1 B n2 VDD pmos_low_thick W=750n L=54n
M6 n2 C VDD VDD pmos_low_thick W=750n L=54n
.ends

.subckt OX_NOR3_X1_TNAB A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y C VSS VSS nmos_low_thin W=300n L=45n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_low_thin W=750n L=45n
.ends

.subckt OX_NOR3_X1_TNAB_TP A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y C VSS VSS nmos_low_thin W=300n L=45n
M4 Y A n1 VDD pmos_low_thick W=750n L=54n
M5 n1 B n2 VDD pmos_low_thick W=750n L=54n
M6 n2 C VDD VDD pmos_low_thick W=750n L=54n
.ends

.subckt OX_NOR3_X1_TNC A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y C VSS VSS nmos_low_thick W=300n L=54n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_low_thin W=750n L=45n
.ends

.subckt OX_NOR3_X1_TNC_TP A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y C VSS VSS nmos_low_thick W=300n L=54n
M4 Y A n1 VDD pmos_low_thick W=750n L=54n
M5 n1 B n2 VDD pmos_low_thick W=750n L=54n
M6 n2 C VDD VDD pmos_low_thick W=750n L=54n
.ends

.subckt OX_NOR3_X1_TNAC A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y C VSS VSS nmos_low_thick W=300n L=54n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_low_thin W=750n L=45n
.ends

.subckt OX_NOR3_X1_TNAC_TP A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y C VSS VSS nmos_low_thick W=300n L=54n
M4 Y A n1 VDD pmos_low_thick W=750n L=54n
M5 n1 B n2 VDD pmos_low_thick W=750n L=54n
M6 n2 C VDD VDD pmos_low_thick W=750n L=54n
.ends

.subckt OX_NOR3_X1_TNBC A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y C VSS VSS nmos_low_thick W=300n L=54n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_low_thin W=750n L=45n
.ends

.subckt OX_NOR3_X1_TNBC_TP A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y C VSS VSS nmos_low_thick W=300n L=54n
M4 Y A n1 VDD pmos_low_thick W=750n L=54n
M5 n1 B n2 VDD pmos_low_thick W=750n L=54n
M6 n2 C VDD VDD pmos_low_thick W=750n L=54n
.ends

.subckt OX_NOR3_X1_TN A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y C VSS VSS nmos_low_thick W=300n L=54n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_low_thin W=750n L=45n
.ends

.subckt OX_NOR3_X1_THICK A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y C VSS VSS nmos_low_thick W=300n L=54n
M4 Y A n1 VDD pmos_low_thick W=750n L=54n
M5 n1 B n2 VDD pmos_low_thick W=750n L=54n
M6 n2 C VDD VDD pmos_low_thick W=750n L=54n
.ends

.subckt OX_BUF_X1_FAST A Y VDD VSS
M1 an A VSS VSS nmos_low_thin W=150n L=45n
M2 an A VDD VDD pmos_low_thin W=225n L=45n
M3 Y an VSS VSS nmos_low_thin W=300n L=45n
M4 Y an VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_BUF_X1_THICK A Y VDD VSS
M1 an A VSS VSS nmos_low_thick W=150n L=54n
M2 an A VDD VDD pmos_low_thick W=225n L=54n
M3 Y an VSS VSS nmos_low_thick W=300n L=54n
M4 Y an VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_BUF_X4_FAST A Y VDD VSS
M1 an A VSS VSS nmos_low_thin W=300n L=45n
M2 an A VDD VDD pmos_low_thin W=450n L=45n
M3 Y an VSS VSS nmos_low_thin W=1200n L=45n
M4 Y an VDD VDD pmos_low_thin W=1800n L=45n
.ends

.subckt OX_BUF_X4_THICK A Y VDD VSS
M1 an A VSS VSS nmos_low_thick W=300n L=54n
M2 an A VDD VDD pmos_low_thick W=450n L=54n
M3 Y an VSS VSS nmos_low_thick W=1200n L=54n
M4 Y an VDD VDD pmos_low_thick W=1800n L=54n
.ends

.subckt OX_DFF_X1_FAST CK D Q VDD VSS
M1 ckn CK VSS VSS nmos_low_thin W=150n L=45n
M2 ckn CK VDD VDD pmos_low_thin W=225n L=45n
M3 ckp ckn VSS VSS nmos_low_thin W=150n L=45n
M4 ckp ckn VDD VDD pmos_low_thin W=225n L=45n
M5 mastern ckn n1 VSS nmos_low_thin W=200n L=45n
M6 n1 D VSS VSS nmos_low_thin W=200n L=45n
M7 mastern ckp n2 VDD pmos_low_thin W=300n L=45n
M8 n2 D VDD VDD pmos_low_thin W=300n L=45n
M9 master mastern VSS VSS nmos_low_thin W=150n L=45n
M10 master mastern VDD VDD pmos_low_thin W=225n L=45n
M11 mastern ckp n3 VSS nmos_low_thin W=120n L=45n
M12 n3 master VSS VSS nmos_low_thin W=120n L=45n
M13 mastern ckn n4 VDD pmos_low_thin W=180n L=45n
M14 n4 master VDD VDD pmos_low_thin W=180n L=45n
M15 slaven ckp n5 VSS nmos_low_thin W=200n L=45n
M16 n5 master VSS VSS nmos_low_thin W=200n L=45n
M17 slaven ckn n6 VDD pmos_low_thin W=300n L=45n
M18 n6 master VDD VDD pmos_low_thin W=300n L=45n
M19 slave slaven VSS VSS nmos_low_thin W=120n L=45n
M20 slave slaven VDD VDD pmos_low_thin W=180n L=45n
M21 slaven ckn n7 VSS nmos_low_thin W=120n L=45n
M22 n7 slave VSS VSS nmos_low_thin W=120n L=45n
M23 slaven ckp n8 VDD pmos_low_thin W=180n L=45n
M24 n8 slave VDD VDD pmos_low_thin W=180n L=45n
M25 Q slaven VSS VSS nmos_low_thin W=300n L=45n
M26 Q slaven VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_DFF_X1_THICK CK D Q VDD VSS
M1 ckn CK VSS VSS nmos_low_thick W=150n L=54n
M2 ckn CK VDD VDD pmos_low_thick W=225n L=54n
M3 ckp ckn VSS VSS nmos_low_thick W=150n L=54n
M4 ckp ckn VDD VDD pmos_low_thick W=225n L=54n
M5 mastern ckn n1 VSS nmos_low_thick W=200n L=54n
M6 n1 D VSS VSS nmos_low_thick W=200n L=54n
M7 mastern ckp n2 VDD pmos_low_thick W=300n L=54n
M8 n2 D VDD VDD pmos_low_thick W=300n L=54n
M9 master mastern VSS VSS nmos_low_thick W=150n L=54n
M10 master mastern VDD VDD pmos_low_thick W=225n L=54n
M11 mastern ckp n3 VSS nmos_low_thick W=120n L=54n
M12 n3 master VSS VSS nmos_low_thick W=120n L=54n
M13 mastern ckn n4 VDD pmos_low_thick W=180n L=54n
M14 n4 master VDD VDD pmos_low_thick W=180n L=54n
M15 slaven ckp n5 VSS nmos_low_thick W=200n L=54n
M16 n5 master VSS VSS nmos_low_thick W=200n L=54n
M17 slaven ckn n6 VDD pmos_low_thick W=300n L=54n
M18 n6 master VDD VDD pmos_low_thick W=300n L=54n
M19 slave slaven VSS VSS nmos_low_thick W=120n L=54n
M20 slave slaven VDD VDD pmos_low_thick W=180n L=54n
M21 slaven ckn n7 VSS nmos_low_thick W=120n L=54n
M22 n7 slave VSS VSS nmos_low_thick W=120n L=54n
M23 slaven ckp n8 VDD pmos_low_thick W=180n L=54n
M24 n8 slave VDD VDD pmos_low_thick W=180n L=54n
M25 Q slaven VSS VSS nmos_low_thick W=300n L=54n
M26 Q slaven VDD VDD pmos_low_thick W=450n L=54n
.ends

.subckt OX_TIEHI_X1_FAST Y VDD VSS
M1 Y VSS VSS VSS nmos_low_thin W=150n L=45n
M2 Y VSS VDD VDD pmos_low_thin W=225n L=45n
.ends

.subckt OX_TIEHI_X1_THICK Y VDD VSS
M1 Y VSS VSS VSS nmos_low_thick W=150n L=54n
M2 Y VSS VDD VDD pmos_low_thick W=225n L=54n
.ends

.subckt OX_TIELO_X1_FAST Y VDD VSS
M1 Y VDD VSS VSS nmos_low_thin W=150n L=45n
M2 Y VDD VDD VDD pmos_low_thin W=225n L=45n
.ends

.subckt OX_TIELO_X1_THICK Y VDD VSS
M1 Y VDD VSS VSS nmos_low_thick W=150n L=54n
M2 Y VDD VDD VDD pmos_low_thick W=225n L=54n
.ends

.subckt OX_INV_X1_SLOW A Y VDD VSS
M1 Y A VSS VSS nmos_high_thick W=300n L=54n
M2 Y A VDD VDD pmos_high_thick W=450n L=54n
.ends

.subckt OX_INV_X1_HN A Y VDD VSS
M1 Y A VSS VSS nmos_high_thin W=300n L=45n
M2 Y A VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_INV_X1_HP A Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y A VDD VDD pmos_high_thin W=450n L=45n
.ends

.subckt OX_INV_X1_TN_HP A Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y A VDD VDD pmos_high_thin W=450n L=45n
.ends

.subckt OX_NAND2_X1_SLOW A B Y VDD VSS
M1 Y A n1 VSS nmos_high_thick W=400n L=54n
M2 n1 B VSS VSS nmos_high_thick W=400n L=54n
M3 Y A VDD VDD pmos_high_thick W=450n L=54n
M4 Y B VDD VDD pmos_high_thick W=450n L=54n
.ends

.subckt OX_NAND2_X1_HNB A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=400n L=45n
M2 n1 B VSS VSS nmos_high_thin W=400n L=45n
M3 Y A VDD VDD pmos_low_thin W=450n L=45n
M4 Y B VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND2_X1_HP A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=400n L=45n
M2 n1 B VSS VSS nmos_low_thin W=400n L=45n
M3 Y A VDD VDD pmos_high_thin W=450n L=45n
M4 Y B VDD VDD pmos_high_thin W=450n L=45n
.ends

.subckt OX_NAND2_X1_TN_HP A B Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=400n L=54n
M2 n1 B VSS VSS nmos_low_thick W=400n L=54n
M3 Y A VDD VDD pmos_high_thin W=450n L=45n
M4 Y B VDD VDD pmos_high_thin W=450n L=45n
.ends

.subckt OX_NAND3_X1_SLOW A B C Y VDD VSS
M1 Y A n1 VSS nmos_high_thick W=500n L=54n
M2 n1 B n2 VSS nmos_high_thick W=500n L=54n
M3 n2 C VSS VSS nmos_high_thick W=500n L=54n
M4 Y A VDD VDD pmos_high_thick W=450n L=54n
M5 Y B VDD VDD pmos_high_thick W=450n L=54n
M6 Y C VDD VDD pmos_high_thick W=450n L=54n
.ends

.subckt OX_NAND3_X1_HNC A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=500n L=45n
M2 n1 B n2 VSS nmos_low_thin W=500n L=45n
M3 n2 C VSS VSS nmos_high_thin W=500n L=45n
M4 Y A VDD VDD pmos_low_thin W=450n L=45n
M5 Y B VDD VDD pmos_low_thin W=450n L=45n
M6 Y C VDD VDD pmos_low_thin W=450n L=45n
.ends

.subckt OX_NAND3_X1_HP A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thin W=500n L=45n
M2 n1 B n2 VSS nmos_low_thin W=500n L=45n
M3 n2 C VSS VSS nmos_low_thin W=500n L=45n
M4 Y A VDD VDD pmos_high_thin W=450n L=45n
M5 Y B VDD VDD pmos_high_thin W=450n L=45n
M6 Y C VDD VDD pmos_high_thin W=450n L=45n
.ends

.subckt OX_NAND3_X1_TN_HP A B C Y VDD VSS
M1 Y A n1 VSS nmos_low_thick W=500n L=54n
M2 n1 B n2 VSS nmos_low_thick W=500n L=54n
M3 n2 C VSS VSS nmos_low_thick W=500n L=54n
M4 Y A VDD VDD pmos_high_thin W=450n L=45n
M5 Y B VDD VDD pmos_high_thin W=450n L=45n
M6 Y C VDD VDD pmos_high_thin W=450n L=45n
.ends

.subckt OX_NOR2_X1_SLOW A B Y VDD VSS
M1 Y A VSS VSS nmos_high_thick W=300n L=54n
M2 Y B VSS VSS nmos_high_thick W=300n L=54n
M3 Y A n1 VDD pmos_high_thick W=600n L=54n
M4 n1 B VDD VDD pmos_high_thick W=600n L=54n
.ends

.subckt OX_NOR2_X1_HN A B Y VDD VSS
M1 Y A VSS VSS nmos_high_thin W=300n L=45n
M2 Y B VSS VSS nmos_high_thin W=300n L=45n
M3 Y A n1 VDD pmos_low_thin W=600n L=45n
M4 n1 B VDD VDD pmos_low_thin W=600n L=45n
.ends

.subckt OX_NOR2_X1_HPB A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y A n1 VDD pmos_low_thin W=600n L=45n
M4 n1 B VDD VDD pmos_high_thin W=600n L=45n
.ends

.subckt OX_NOR2_X1_TNB_HPB A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y A n1 VDD pmos_low_thin W=600n L=45n
M4 n1 B VDD VDD pmos_high_thin W=600n L=45n
.ends

.subckt OX_NOR2_X1_TN_HPB A B Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y A n1 VDD pmos_low_thin W=600n L=45n
M4 n1 B VDD VDD pmos_high_thin W=600n L=45n
.ends

.subckt OX_NOR3_X1_SLOW A B C Y VDD VSS
M1 Y A VSS VSS nmos_high_thick W=300n L=54n
M2 Y B VSS VSS nmos_high_thick W=300n L=54n
M3 Y C VSS VSS nmos_high_thick W=300n L=54n
M4 Y A n1 VDD pmos_high_thick W=750n L=54n
M5 n1 B n2 VDD pmos_high_thick W=750n L=54n
M6 n2 C VDD VDD pmos_high_thick W=750n L=54n
.ends

.subckt OX_NOR3_X1_HN A B C Y VDD VSS
M1 Y A VSS VSS nmos_high_thin W=300n L=45n
M2 Y B VSS VSS nmos_high_thin W=300n L=45n
M3 Y C VSS VSS nmos_high_thin W=300n L=45n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_low_thin W=750n L=45n
.ends

.subckt OX_NOR3_X1_HPC A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y C VSS VSS nmos_low_thin W=300n L=45n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_high_thin W=750n L=45n
.ends

.subckt OX_NOR3_X1_TNC_HPC A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thin W=300n L=45n
M3 Y C VSS VSS nmos_low_thick W=300n L=54n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_high_thin W=750n L=45n
.ends

.subckt OX_NOR3_X1_TNBC_HPC A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thin W=300n L=45n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y C VSS VSS nmos_low_thick W=300n L=54n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_high_thin W=750n L=45n
.ends

.subckt OX_NOR3_X1_TN_HPC A B C Y VDD VSS
M1 Y A VSS VSS nmos_low_thick W=300n L=54n
M2 Y B VSS VSS nmos_low_thick W=300n L=54n
M3 Y C VSS VSS nmos_low_thick W=300n L=54n
M4 Y A n1 VDD pmos_low_thin W=750n L=45n
M5 n1 B n2 VDD pmos_low_thin W=750n L=45n
M6 n2 C VDD VDD pmos_high_thin W=750n L=45n
.ends

.subckt OX_BUF_X1_SLOW A Y VDD VSS
M1 an A VSS VSS nmos_high_thick W=150n L=54n
M2 an A VDD VDD pmos_high_thick W=225n L=54n
M3 Y an VSS VSS nmos_high_thick W=300n L=54n
M4 Y an VDD VDD pmos_high_thick W=450n L=54n
.ends

.subckt OX_BUF_X4_SLOW A Y VDD VSS
M1 an A VSS VSS nmos_high_thick W=300n L=54n
M2 an A VDD VDD pmos_high_thick W=450n L=54n
M3 Y an VSS VSS nmos_high_thick W=1200n L=54n
M4 Y an VDD VDD pmos_high_thick W=1800n L=54n
.ends

.subckt OX_DFF_X1_SLOW CK D Q VDD VSS
M1 ckn CK VSS VSS nmos_high_thick W=150n L=54n
M2 ckn CK VDD VDD pmos_high_thick W=225n L=54n
M3 ckp ckn VSS VSS nmos_high_thick W=150n L=54n
M4 ckp ckn VDD VDD pmos_high_thick W=225n L=54n
M5 mastern ckn n1 VSS nmos_high_thick W=200n L=54n
M6 n1 D VSS VSS nmos_high_thick W=200n L=54n
M7 mastern ckp n2 VDD pmos_high_thick W=300n L=54n
M8 n2 D VDD VDD pmos_high_thick W=300n L=54n
M9 master mastern VSS VSS nmos_high_thick W=150n L=54n
M10 master mastern VDD VDD pmos_high_thick W=225n L=54n
M11 mastern ckp n3 VSS nmos_high_thick W=120n L=54n
M12 n3 master VSS VSS nmos_high_thick W=120n L=54n
M13 mastern ckn n4 VDD pmos_high_thick W=180n L=54n
M14 n4 master VDD VDD pmos_high_thick W=180n L=54n
M15 slaven ckp n5 VSS nmos_high_thick W=200n L=54n
M16 n5 master VSS VSS nmos_high_thick W=200n L=54n
M17 slaven ckn n6 VDD pmos_high_thick W=300n L=54n
M18 n6 master VDD VDD pmos_high_thick W=300n L=54n
M19 slave slaven VSS VSS nmos_high_thick W=120n L=54n
M20 slave slaven VDD VDD pmos_high_thick W=180n L=54n
M21 slaven ckn n7 VSS nmos_high_thick W=120n L=54n
M22 n7 slave VSS VSS nmos_high_thick W=120n L=54n
M23 slaven ckp n8 VDD pmos_high_thick W=180n L=54n
M24 n8 slave VDD VDD pmos_high_thick W=180n L=54n
M25 Q slaven VSS VSS nmos_high_thick W=300n L=54n
M26 Q slaven VDD VDD pmos_high_thick W=450n L=54n
.ends

.subckt OX_TIEHI_X1_SLOW Y VDD VSS
M1 Y VSS VSS VSS nmos_high_thick W=150n L=54n
M2 Y VSS VDD VDD pmos_high_thick W=225n L=54n
.ends

.subckt OX_TIELO_X1_SLOW Y VDD VSS
M1 Y VDD VSS VSS nmos_high_thick W=150n L=54n
M2 Y VDD VDD VDD pmos_high_thick W=225n L=54n
.ends
