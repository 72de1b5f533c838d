* sw45 cells, for the cards in sw45_models.sp. Written by `npm run characterize`: do not edit.

.subckt INV_X1_HVT A Y VDD VSS
M1 Y A VSS VSS nmos_hvt W=300n L=45n
M2 Y A VDD VDD pmos_hvt W=450n L=45n
.ends

.subckt INV_X2_HVT A Y VDD VSS
M1 Y A VSS VSS nmos_hvt W=600n L=45n
M2 Y A VDD VDD pmos_hvt W=900n L=45n
.ends

.subckt INV_X4_HVT A Y VDD VSS
M1 Y A VSS VSS nmos_hvt W=1200n L=45n
M2 Y A VDD VDD pmos_hvt W=1800n L=45n
.ends

.subckt INV_X8_HVT A Y VDD VSS
M1 Y A VSS VSS nmos_hvt W=2400n L=45n
M2 Y A VDD VDD pmos_hvt W=3600n L=45n
.ends

.subckt BUF_X1_HVT A Y VDD VSS
M1 an A VSS VSS nmos_hvt W=150n L=45n
M2 an A VDD VDD pmos_hvt W=225n L=45n
M3 Y an VSS VSS nmos_hvt W=300n L=45n
M4 Y an VDD VDD pmos_hvt W=450n L=45n
.ends

.subckt BUF_X2_HVT A Y VDD VSS
M1 an A VSS VSS nmos_hvt W=150n L=45n
M2 an A VDD VDD pmos_hvt W=225n L=45n
M3 Y an VSS VSS nmos_hvt W=600n L=45n
M4 Y an VDD VDD pmos_hvt W=900n L=45n
.ends

.subckt BUF_X4_HVT A Y VDD VSS
M1 an A VSS VSS nmos_hvt W=300n L=45n
M2 an A VDD VDD pmos_hvt W=450n L=45n
M3 Y an VSS VSS nmos_hvt W=1200n L=45n
M4 Y an VDD VDD pmos_hvt W=1800n L=45n
.ends

.subckt BUF_X8_HVT A Y VDD VSS
M1 an A VSS VSS nmos_hvt W=600n L=45n
M2 an A VDD VDD pmos_hvt W=900n L=45n
M3 Y an VSS VSS nmos_hvt W=2400n L=45n
M4 Y an VDD VDD pmos_hvt W=3600n L=45n
.ends

.subckt NAND2_X1_HVT A B Y VDD VSS
M1 Y A n1 VSS nmos_hvt W=400n L=45n
M2 n1 B VSS VSS nmos_hvt W=400n L=45n
M3 Y A VDD VDD pmos_hvt W=450n L=45n
M4 Y B VDD VDD pmos_hvt W=450n L=45n
.ends

.subckt NAND2_X2_HVT A B Y VDD VSS
M1 Y A n1 VSS nmos_hvt W=800n L=45n
M2 n1 B VSS VSS nmos_hvt W=800n L=45n
M3 Y A VDD VDD pmos_hvt W=900n L=45n
M4 Y B VDD VDD pmos_hvt W=900n L=45n
.ends

.subckt NAND3_X1_HVT A B C Y VDD VSS
M1 Y A n1 VSS nmos_hvt W=500n L=45n
M2 n1 B n2 VSS nmos_hvt W=500n L=45n
M3 n2 C VSS VSS nmos_hvt W=500n L=45n
M4 Y A VDD VDD pmos_hvt W=450n L=45n
M5 Y B VDD VDD pmos_hvt W=450n L=45n
M6 Y C VDD VDD pmos_hvt W=450n L=45n
.ends

.subckt NAND4_X1_HVT A B C D Y VDD VSS
M1 Y A n1 VSS nmos_hvt W=600n L=45n
M2 n1 B n2 VSS nmos_hvt W=600n L=45n
M3 n2 C n3 VSS nmos_hvt W=600n L=45n
M4 n3 D VSS VSS nmos_hvt W=600n L=45n
M5 Y A VDD VDD pmos_hvt W=450n L=45n
M6 Y B VDD VDD pmos_hvt W=450n L=45n
M7 Y C VDD VDD pmos_hvt W=450n L=45n
M8 Y D VDD VDD pmos_hvt W=450n L=45n
.ends

.subckt NOR2_X1_HVT A B Y VDD VSS
M1 Y A VSS VSS nmos_hvt W=300n L=45n
M2 Y B VSS VSS nmos_hvt W=300n L=45n
M3 Y A n1 VDD pmos_hvt W=600n L=45n
M4 n1 B VDD VDD pmos_hvt W=600n L=45n
.ends

.subckt NOR2_X2_HVT A B Y VDD VSS
M1 Y A VSS VSS nmos_hvt W=600n L=45n
M2 Y B VSS VSS nmos_hvt W=600n L=45n
M3 Y A n1 VDD pmos_hvt W=1200n L=45n
M4 n1 B VDD VDD pmos_hvt W=1200n L=45n
.ends

.subckt NOR3_X1_HVT A B C Y VDD VSS
M1 Y A VSS VSS nmos_hvt W=300n L=45n
M2 Y B VSS VSS nmos_hvt W=300n L=45n
M3 Y C VSS VSS nmos_hvt W=300n L=45n
M4 Y A n1 VDD pmos_hvt W=750n L=45n
M5 n1 B n2 VDD pmos_hvt W=750n L=45n
M6 n2 C VDD VDD pmos_hvt W=750n L=45n
.ends

.subckt NOR4_X1_HVT A B C D Y VDD VSS
M1 Y A VSS VSS nmos_hvt W=300n L=45n
M2 Y B VSS VSS nmos_hvt W=300n L=45n
M3 Y C VSS VSS nmos_hvt W=300n L=45n
M4 Y D VSS VSS nmos_hvt W=300n L=45n
M5 Y A n1 VDD pmos_hvt W=900n L=45n
M6 n1 B n2 VDD pmos_hvt W=900n L=45n
M7 n2 C n3 VDD pmos_hvt W=900n L=45n
M8 n3 D VDD VDD pmos_hvt W=900n L=45n
.ends

.subckt AND2_X1_HVT A B Y VDD VSS
M1 yn A n1 VSS nmos_hvt W=200n L=45n
M2 n1 B VSS VSS nmos_hvt W=200n L=45n
M3 yn A VDD VDD pmos_hvt W=225n L=45n
M4 yn B VDD VDD pmos_hvt W=225n L=45n
M5 Y yn VSS VSS nmos_hvt W=300n L=45n
M6 Y yn VDD VDD pmos_hvt W=450n L=45n
.ends

.subckt OR2_X1_HVT A B Y VDD VSS
M1 yn A VSS VSS nmos_hvt W=150n L=45n
M2 yn B VSS VSS nmos_hvt W=150n L=45n
M3 yn A n1 VDD pmos_hvt W=300n L=45n
M4 n1 B VDD VDD pmos_hvt W=300n L=45n
M5 Y yn VSS VSS nmos_hvt W=300n L=45n
M6 Y yn VDD VDD pmos_hvt W=450n L=45n
.ends

.subckt AOI21_X1_HVT A B C Y VDD VSS
M1 Y C VSS VSS nmos_hvt W=300n L=45n
M2 Y A n1 VSS nmos_hvt W=400n L=45n
M3 n1 B VSS VSS nmos_hvt W=400n L=45n
M4 Y C n2 VDD pmos_hvt W=600n L=45n
M5 n2 A VDD VDD pmos_hvt W=600n L=45n
M6 n2 B VDD VDD pmos_hvt W=600n L=45n
.ends

.subckt AOI22_X1_HVT A B C D Y VDD VSS
M1 Y A n1 VSS nmos_hvt W=400n L=45n
M2 n1 B VSS VSS nmos_hvt W=400n L=45n
M3 Y C n2 VSS nmos_hvt W=400n L=45n
M4 n2 D VSS VSS nmos_hvt W=400n L=45n
M5 Y A n3 VDD pmos_hvt W=600n L=45n
M6 Y B n3 VDD pmos_hvt W=600n L=45n
M7 n3 C VDD VDD pmos_hvt W=600n L=45n
M8 n3 D VDD VDD pmos_hvt W=600n L=45n
.ends

.subckt OAI21_X1_HVT A B C Y VDD VSS
M1 Y C n1 VSS nmos_hvt W=400n L=45n
M2 n1 A VSS VSS nmos_hvt W=400n L=45n
M3 n1 B VSS VSS nmos_hvt W=400n L=45n
M4 Y C VDD VDD pmos_hvt W=450n L=45n
M5 Y A n2 VDD pmos_hvt W=600n L=45n
M6 n2 B VDD VDD pmos_hvt W=600n L=45n
.ends

.subckt OAI22_X1_HVT A B C D Y VDD VSS
M1 Y A n1 VSS nmos_hvt W=400n L=45n
M2 Y B n1 VSS nmos_hvt W=400n L=45n
M3 n1 C VSS VSS nmos_hvt W=400n L=45n
M4 n1 D VSS VSS nmos_hvt W=400n L=45n
M5 Y A n2 VDD pmos_hvt W=600n L=45n
M6 n2 B VDD VDD pmos_hvt W=600n L=45n
M7 Y C n3 VDD pmos_hvt W=600n L=45n
M8 n3 D VDD VDD pmos_hvt W=600n L=45n
.ends

.subckt XOR2_X1_HVT A B Y VDD VSS
M1 x A VSS VSS nmos_hvt W=150n L=45n
M2 x B VSS VSS nmos_hvt W=150n L=45n
M3 x A n1 VDD pmos_hvt W=300n L=45n
M4 n1 B VDD VDD pmos_hvt W=300n L=45n
M5 Y x VSS VSS nmos_hvt W=300n L=45n
M6 Y A n2 VSS nmos_hvt W=400n L=45n
M7 n2 B VSS VSS nmos_hvt W=400n L=45n
M8 Y x n3 VDD pmos_hvt W=600n L=45n
M9 n3 A VDD VDD pmos_hvt W=600n L=45n
M10 n3 B VDD VDD pmos_hvt W=600n L=45n
.ends

.subckt XNOR2_X1_HVT A B Y VDD VSS
M1 x A n1 VSS nmos_hvt W=200n L=45n
M2 n1 B VSS VSS nmos_hvt W=200n L=45n
M3 x A VDD VDD pmos_hvt W=225n L=45n
M4 x B VDD VDD pmos_hvt W=225n L=45n
M5 Y x n2 VSS nmos_hvt W=400n L=45n
M6 n2 A VSS VSS nmos_hvt W=400n L=45n
M7 n2 B VSS VSS nmos_hvt W=400n L=45n
M8 Y x VDD VDD pmos_hvt W=450n L=45n
M9 Y A n3 VDD pmos_hvt W=600n L=45n
M10 n3 B VDD VDD pmos_hvt W=600n L=45n
.ends

.subckt MUX2_X1_HVT A B S Y VDD VSS
M1 sn S VSS VSS nmos_hvt W=150n L=45n
M2 sn S VDD VDD pmos_hvt W=225n L=45n
M3 yn A n1 VSS nmos_hvt W=200n L=45n
M4 n1 sn VSS VSS nmos_hvt W=200n L=45n
M5 yn B n2 VSS nmos_hvt W=200n L=45n
M6 n2 S VSS VSS nmos_hvt W=200n L=45n
M7 yn A n3 VDD pmos_hvt W=300n L=45n
M8 yn sn n3 VDD pmos_hvt W=300n L=45n
M9 n3 B VDD VDD pmos_hvt W=300n L=45n
M10 n3 S VDD VDD pmos_hvt W=300n L=45n
M11 Y yn VSS VSS nmos_hvt W=300n L=45n
M12 Y yn VDD VDD pmos_hvt W=450n L=45n
.ends

.subckt DFF_X1_HVT CK D Q VDD VSS
M1 ckn CK VSS VSS nmos_hvt W=150n L=45n
M2 ckn CK VDD VDD pmos_hvt W=225n L=45n
M3 ckp ckn VSS VSS nmos_hvt W=150n L=45n
M4 ckp ckn VDD VDD pmos_hvt W=225n L=45n
M5 mastern ckn n1 VSS nmos_hvt W=200n L=45n
M6 n1 D VSS VSS nmos_hvt W=200n L=45n
M7 mastern ckp n2 VDD pmos_hvt W=300n L=45n
M8 n2 D VDD VDD pmos_hvt W=300n L=45n
M9 master mastern VSS VSS nmos_hvt W=150n L=45n
M10 master mastern VDD VDD pmos_hvt W=225n L=45n
M11 mastern ckp n3 VSS nmos_hvt W=120n L=45n
M12 n3 master VSS VSS nmos_hvt W=120n L=45n
M13 mastern ckn n4 VDD pmos_hvt W=180n L=45n
M14 n4 master VDD VDD pmos_hvt W=180n L=45n
M15 slaven ckp n5 VSS nmos_hvt W=200n L=45n
M16 n5 master VSS VSS nmos_hvt W=200n L=45n
M17 slaven ckn n6 VDD pmos_hvt W=300n L=45n
M18 n6 master VDD VDD pmos_hvt W=300n L=45n
M19 slave slaven VSS VSS nmos_hvt W=120n L=45n
M20 slave slaven VDD VDD pmos_hvt W=180n L=45n
M21 slaven ckn n7 VSS nmos_hvt W=120n L=45n
M22 n7 slave VSS VSS nmos_hvt W=120n L=45n
M23 slaven ckp n8 VDD pmos_hvt W=180n L=45n
M24 n8 slave VDD VDD pmos_hvt W=180n L=45n
M25 Q slaven VSS VSS nmos_hvt W=300n L=45n
M26 Q slaven VDD VDD pmos_hvt W=450n L=45n
.ends

.subckt TIEHI_X1_HVT Y VDD VSS
M1 Y VSS VSS VSS nmos_hvt W=150n L=45n
M2 Y VSS VDD VDD pmos_hvt W=225n L=45n
.ends

.subckt TIELO_X1_HVT Y VDD VSS
M1 Y VDD VSS VSS nmos_hvt W=150n L=45n
M2 Y VDD VDD VDD pmos_hvt W=225n L=45n
.ends

.subckt INV_X1_SVT A Y VDD VSS
M1 Y A VSS VSS nmos_svt W=300n L=45n
M2 Y A VDD VDD pmos_svt W=450n L=45n
.ends

.subckt INV_X2_SVT A Y VDD VSS
M1 Y A VSS VSS nmos_svt W=600n L=45n
M2 Y A VDD VDD pmos_svt W=900n L=45n
.ends

.subckt INV_X4_SVT A Y VDD VSS
M1 Y A VSS VSS nmos_svt W=1200n L=45n
M2 Y A VDD VDD pmos_svt W=1800n L=45n
.ends

.subckt INV_X8_SVT A Y VDD VSS
M1 Y A VSS VSS nmos_svt W=2400n L=45n
M2 Y A VDD VDD pmos_svt W=3600n L=45n
.ends

.subckt BUF_X1_SVT A Y VDD VSS
M1 an A VSS VSS nmos_svt W=150n L=45n
M2 an A VDD VDD pmos_svt W=225n L=45n
M3 Y an VSS VSS nmos_svt W=300n L=45n
M4 Y an VDD VDD pmos_svt W=450n L=45n
.ends

.subckt BUF_X2_SVT A Y VDD VSS
M1 an A VSS VSS nmos_svt W=150n L=45n
M2 an A VDD VDD pmos_svt W=225n L=45n
M3 Y an VSS VSS nmos_svt W=600n L=45n
M4 Y an VDD VDD pmos_svt W=900n L=45n
.ends

.subckt BUF_X4_SVT A Y VDD VSS
M1 an A VSS VSS nmos_svt W=300n L=45n
M2 an A VDD VDD pmos_svt W=450n L=45n
M3 Y an VSS VSS nmos_svt W=1200n L=45n
M4 Y an VDD VDD pmos_svt W=1800n L=45n
.ends

.subckt BUF_X8_SVT A Y VDD VSS
M1 an A VSS VSS nmos_svt W=600n L=45n
M2 an A VDD VDD pmos_svt W=900n L=45n
M3 Y an VSS VSS nmos_svt W=2400n L=45n
M4 Y an VDD VDD pmos_svt W=3600n L=45n
.ends

.subckt NAND2_X1_SVT A B Y VDD VSS
M1 Y A n1 VSS nmos_svt W=400n L=45n
M2 n1 B VSS VSS nmos_svt W=400n L=45n
M3 Y A VDD VDD pmos_svt W=450n L=45n
M4 Y B VDD VDD pmos_svt W=450n L=45n
.ends

.subckt NAND2_X2_SVT A B Y VDD VSS
M1 Y A n1 VSS nmos_svt W=800n L=45n
M2 n1 B VSS VSS nmos_svt W=800n L=45n
M3 Y A VDD VDD pmos_svt W=900n L=45n
M4 Y B VDD VDD pmos_svt W=900n L=45n
.ends

.subckt NAND3_X1_SVT A B C Y VDD VSS
M1 Y A n1 VSS nmos_svt W=500n L=45n
M2 n1 B n2 VSS nmos_svt W=500n L=45n
M3 n2 C VSS VSS nmos_svt W=500n L=45n
M4 Y A VDD VDD pmos_svt W=450n L=45n
M5 Y B VDD VDD pmos_svt W=450n L=45n
M6 Y C VDD VDD pmos_svt W=450n L=45n
.ends

.subckt NAND4_X1_SVT A B C D Y VDD VSS
M1 Y A n1 VSS nmos_svt W=600n L=45n
M2 n1 B n2 VSS nmos_svt W=600n L=45n
M3 n2 C n3 VSS nmos_svt W=600n L=45n
M4 n3 D VSS VSS nmos_svt W=600n L=45n
M5 Y A VDD VDD pmos_svt W=450n L=45n
M6 Y B VDD VDD pmos_svt W=450n L=45n
M7 Y C VDD VDD pmos_svt W=450n L=45n
M8 Y D VDD VDD pmos_svt W=450n L=45n
.ends

.subckt NOR2_X1_SVT A B Y VDD VSS
M1 Y A VSS VSS nmos_svt W=300n L=45n
M2 Y B VSS VSS nmos_svt W=300n L=45n
M3 Y A n1 VDD pmos_svt W=600n L=45n
M4 n1 B VDD VDD pmos_svt W=600n L=45n
.ends

.subckt NOR2_X2_SVT A B Y VDD VSS
M1 Y A VSS VSS nmos_svt W=600n L=45n
M2 Y B VSS VSS nmos_svt W=600n L=45n
M3 Y A n1 VDD pmos_svt W=1200n L=45n
M4 n1 B VDD VDD pmos_svt W=1200n L=45n
.ends

.subckt NOR3_X1_SVT A B C Y VDD VSS
M1 Y A VSS VSS nmos_svt W=300n L=45n
M2 Y B VSS VSS nmos_svt W=300n L=45n
M3 Y C VSS VSS nmos_svt W=300n L=45n
M4 Y A n1 VDD pmos_svt W=750n L=45n
M5 n1 B n2 VDD pmos_svt W=750n L=45n
M6 n2 C VDD VDD pmos_svt W=750n L=45n
.ends

.subckt NOR4_X1_SVT A B C D Y VDD VSS
M1 Y A VSS VSS nmos_svt W=300n L=45n
M2 Y B VSS VSS nmos_svt W=300n L=45n
M3 Y C VSS VSS nmos_svt W=300n L=45n
M4 Y D VSS VSS nmos_svt W=300n L=45n
M5 Y A n1 VDD pmos_svt W=900n L=45n
M6 n1 B n2 VDD pmos_svt W=900n L=45n
M7 n2 C n3 VDD pmos_svt W=900n L=45n
M8 n3 D VDD VDD pmos_svt W=900n L=45n
.ends

.subckt AND2_X1_SVT A B Y VDD VSS
M1 yn A n1 VSS nmos_svt W=200n L=45n
M2 n1 B VSS VSS nmos_svt W=200n L=45n
M3 yn A VDD VDD pmos_svt W=225n L=45n
M4 yn B VDD VDD pmos_svt W=225n L=45n
M5 Y yn VSS VSS nmos_svt W=300n L=45n
M6 Y yn VDD VDD pmos_svt W=450n L=45n
.ends

.subckt OR2_X1_SVT A B Y VDD VSS
M1 yn A VSS VSS nmos_svt W=150n L=45n
M2 yn B VSS VSS nmos_svt W=150n L=45n
M3 yn A n1 VDD pmos_svt W=300n L=45n
M4 n1 B VDD VDD pmos_svt W=300n L=45n
M5 Y yn VSS VSS nmos_svt W=300n L=45n
M6 Y yn VDD VDD pmos_svt W=450n L=45n
.ends

.subckt AOI21_X1_SVT A B C Y VDD VSS
M1 Y C VSS VSS nmos_svt W=300n L=45n
M2 Y A n1 VSS nmos_svt W=400n L=45n
M3 n1 B VSS VSS nmos_svt W=400n L=45n
M4 Y C n2 VDD pmos_svt W=600n L=45n
M5 n2 A VDD VDD pmos_svt W=600n L=45n
M6 n2 B VDD VDD pmos_svt W=600n L=45n
.ends

.subckt AOI22_X1_SVT A B C D Y VDD VSS
M1 Y A n1 VSS nmos_svt W=400n L=45n
M2 n1 B VSS VSS nmos_svt W=400n L=45n
M3 Y C n2 VSS nmos_svt W=400n L=45n
M4 n2 D VSS VSS nmos_svt W=400n L=45n
M5 Y A n3 VDD pmos_svt W=600n L=45n
M6 Y B n3 VDD pmos_svt W=600n L=45n
M7 n3 C VDD VDD pmos_svt W=600n L=45n
M8 n3 D VDD VDD pmos_svt W=600n L=45n
.ends

.subckt OAI21_X1_SVT A B C Y VDD VSS
M1 Y C n1 VSS nmos_svt W=400n L=45n
M2 n1 A VSS VSS nmos_svt W=400n L=45n
M3 n1 B VSS VSS nmos_svt W=400n L=45n
M4 Y C VDD VDD pmos_svt W=450n L=45n
M5 Y A n2 VDD pmos_svt W=600n L=45n
M6 n2 B VDD VDD pmos_svt W=600n L=45n
.ends

.subckt OAI22_X1_SVT A B C D Y VDD VSS
M1 Y A n1 VSS nmos_svt W=400n L=45n
M2 Y B n1 VSS nmos_svt W=400n L=45n
M3 n1 C VSS VSS nmos_svt W=400n L=45n
M4 n1 D VSS VSS nmos_svt W=400n L=45n
M5 Y A n2 VDD pmos_svt W=600n L=45n
M6 n2 B VDD VDD pmos_svt W=600n L=45n
M7 Y C n3 VDD pmos_svt W=600n L=45n
M8 n3 D VDD VDD pmos_svt W=600n L=45n
.ends

.subckt XOR2_X1_SVT A B Y VDD VSS
M1 x A VSS VSS nmos_svt W=150n L=45n
M2 x B VSS VSS nmos_svt W=150n L=45n
M3 x A n1 VDD pmos_svt W=300n L=45n
M4 n1 B VDD VDD pmos_svt W=300n L=45n
M5 Y x VSS VSS nmos_svt W=300n L=45n
M6 Y A n2 VSS nmos_svt W=400n L=45n
M7 n2 B VSS VSS nmos_svt W=400n L=45n
M8 Y x n3 VDD pmos_svt W=600n L=45n
M9 n3 A VDD VDD pmos_svt W=600n L=45n
M10 n3 B VDD VDD pmos_svt W=600n L=45n
.ends

.subckt XNOR2_X1_SVT A B Y VDD VSS
M1 x A n1 VSS nmos_svt W=200n L=45n
M2 n1 B VSS VSS nmos_svt W=200n L=45n
M3 x A VDD VDD pmos_svt W=225n L=45n
M4 x B VDD VDD pmos_svt W=225n L=45n
M5 Y x n2 VSS nmos_svt W=400n L=45n
M6 n2 A VSS VSS nmos_svt W=400n L=45n
M7 n2 B VSS VSS nmos_svt W=400n L=45n
M8 Y x VDD VDD pmos_svt W=450n L=45n
M9 Y A n3 VDD pmos_svt W=600n L=45n
M10 n3 B VDD VDD pmos_svt W=600n L=45n
.ends

.subckt MUX2_X1_SVT A B S Y VDD VSS
M1 sn S VSS VSS nmos_svt W=150n L=45n
M2 sn S VDD VDD pmos_svt W=225n L=45n
M3 yn A n1 VSS nmos_svt W=200n L=45n
M4 n1 sn VSS VSS nmos_svt W=200n L=45n
M5 yn B n2 VSS nmos_svt W=200n L=45n
M6 n2 S VSS VSS nmos_svt W=200n L=45n
M7 yn A n3 VDD pmos_svt W=300n L=45n
M8 yn sn n3 VDD pmos_svt W=300n L=45n
M9 n3 B VDD VDD pmos_svt W=300n L=45n
M10 n3 S VDD VDD pmos_svt W=300n L=45n
M11 Y yn VSS VSS nmos_svt W=300n L=45n
M12 Y yn VDD VDD pmos_svt W=450n L=45n
.ends

.subckt DFF_X1_SVT CK D Q VDD VSS
M1 ckn CK VSS VSS nmos_svt W=150n L=45n
M2 ckn CK VDD VDD pmos_svt W=225n L=45n
M3 ckp ckn VSS VSS nmos_svt W=150n L=45n
M4 ckp ckn VDD VDD pmos_svt W=225n L=45n
M5 mastern ckn n1 VSS nmos_svt W=200n L=45n
M6 n1 D VSS VSS nmos_svt W=200n L=45n
M7 mastern ckp n2 VDD pmos_svt W=300n L=45n
M8 n2 D VDD VDD pmos_svt W=300n L=45n
M9 master mastern VSS VSS nmos_svt W=150n L=45n
M10 master mastern VDD VDD pmos_svt W=225n L=45n
M11 mastern ckp n3 VSS nmos_svt W=120n L=45n
M12 n3 master VSS VSS nmos_svt W=120n L=45n
M13 mastern ckn n4 VDD pmos_svt W=180n L=45n
M14 n4 master VDD VDD pmos_svt W=180n L=45n
M15 slaven ckp n5 VSS nmos_svt W=200n L=45n
M16 n5 master VSS VSS nmos_svt W=200n L=45n
M17 slaven ckn n6 VDD pmos_svt W=300n L=45n
M18 n6 master VDD VDD pmos_svt W=300n L=45n
M19 slave slaven VSS VSS nmos_svt W=120n L=45n
M20 slave slaven VDD VDD pmos_svt W=180n L=45n
M21 slaven ckn n7 VSS nmos_svt W=120n L=45n
M22 n7 slave VSS VSS nmos_svt W=120n L=45n
M23 slaven ckp n8 VDD pmos_svt W=180n L=45n
M24 n8 slave VDD VDD pmos_svt W=180n L=45n
M25 Q slaven VSS VSS nmos_svt W=300n L=45n
M26 Q slaven VDD VDD pmos_svt W=450n L=45n
.ends

.subckt TIEHI_X1_SVT Y VDD VSS
M1 Y VSS VSS VSS nmos_svt W=150n L=45n
M2 Y VSS VDD VDD pmos_svt W=225n L=45n
.ends

.subckt TIELO_X1_SVT Y VDD VSS
M1 Y VDD VSS VSS nmos_svt W=150n L=45n
M2 Y VDD VDD VDD pmos_svt W=225n L=45n
.ends

.subckt INV_X1_LVT A Y VDD VSS
M1 Y A VSS VSS nmos_lvt W=300n L=45n
M2 Y A VDD VDD pmos_lvt W=450n L=45n
.ends

.subckt INV_X2_LVT A Y VDD VSS
M1 Y A VSS VSS nmos_lvt W=600n L=45n
M2 Y A VDD VDD pmos_lvt W=900n L=45n
.ends

.subckt INV_X4_LVT A Y VDD VSS
M1 Y A VSS VSS nmos_lvt W=1200n L=45n
M2 Y A VDD VDD pmos_lvt W=1800n L=45n
.ends

.subckt INV_X8_LVT A Y VDD VSS
M1 Y A VSS VSS nmos_lvt W=2400n L=45n
M2 Y A VDD VDD pmos_lvt W=3600n L=45n
.ends

.subckt BUF_X1_LVT A Y VDD VSS
M1 an A VSS VSS nmos_lvt W=150n L=45n
M2 an A VDD VDD pmos_lvt W=225n L=45n
M3 Y an VSS VSS nmos_lvt W=300n L=45n
M4 Y an VDD VDD pmos_lvt W=450n L=45n
.ends

.subckt BUF_X2_LVT A Y VDD VSS
M1 an A VSS VSS nmos_lvt W=150n L=45n
M2 an A VDD VDD pmos_lvt W=225n L=45n
M3 Y an VSS VSS nmos_lvt W=600n L=45n
M4 Y an VDD VDD pmos_lvt W=900n L=45n
.ends

.subckt BUF_X4_LVT A Y VDD VSS
M1 an A VSS VSS nmos_lvt W=300n L=45n
M2 an A VDD VDD pmos_lvt W=450n L=45n
M3 Y an VSS VSS nmos_lvt W=1200n L=45n
M4 Y an VDD VDD pmos_lvt W=1800n L=45n
.ends

.subckt BUF_X8_LVT A Y VDD VSS
M1 an A VSS VSS nmos_lvt W=600n L=45n
M2 an A VDD VDD pmos_lvt W=900n L=45n
M3 Y an VSS VSS nmos_lvt W=2400n L=45n
M4 Y an VDD VDD pmos_lvt W=3600n L=45n
.ends

.subckt NAND2_X1_LVT A B Y VDD VSS
M1 Y A n1 VSS nmos_lvt W=400n L=45n
M2 n1 B VSS VSS nmos_lvt W=400n L=45n
M3 Y A VDD VDD pmos_lvt W=450n L=45n
M4 Y B VDD VDD pmos_lvt W=450n L=45n
.ends

.subckt NAND2_X2_LVT A B Y VDD VSS
M1 Y A n1 VSS nmos_lvt W=800n L=45n
M2 n1 B VSS VSS nmos_lvt W=800n L=45n
M3 Y A VDD VDD pmos_lvt W=900n L=45n
M4 Y B VDD VDD pmos_lvt W=900n L=45n
.ends

.subckt NAND3_X1_LVT A B C Y VDD VSS
M1 Y A n1 VSS nmos_lvt W=500n L=45n
M2 n1 B n2 VSS nmos_lvt W=500n L=45n
M3 n2 C VSS VSS nmos_lvt W=500n L=45n
M4 Y A VDD VDD pmos_lvt W=450n L=45n
M5 Y B VDD VDD pmos_lvt W=450n L=45n
M6 Y C VDD VDD pmos_lvt W=450n L=45n
.ends

.subckt NAND4_X1_LVT A B C D Y VDD VSS
M1 Y A n1 VSS nmos_lvt W=600n L=45n
M2 n1 B n2 VSS nmos_lvt W=600n L=45n
M3 n2 C n3 VSS nmos_lvt W=600n L=45n
M4 n3 D VSS VSS nmos_lvt W=600n L=45n
M5 Y A VDD VDD pmos_lvt W=450n L=45n
M6 Y B VDD VDD pmos_lvt W=450n L=45n
M7 Y C VDD VDD pmos_lvt W=450n L=45n
M8 Y D VDD VDD pmos_lvt W=450n L=45n
.ends

.subckt NOR2_X1_LVT A B Y VDD VSS
M1 Y A VSS VSS nmos_lvt W=300n L=45n
M2 Y B VSS VSS nmos_lvt W=300n L=45n
M3 Y A n1 VDD pmos_lvt W=600n L=45n
M4 n1 B VDD VDD pmos_lvt W=600n L=45n
.ends

.subckt NOR2_X2_LVT A B Y VDD VSS
M1 Y A VSS VSS nmos_lvt W=600n L=45n
M2 Y B VSS VSS nmos_lvt W=600n L=45n
M3 Y A n1 VDD pmos_lvt W=1200n L=45n
M4 n1 B VDD VDD pmos_lvt W=1200n L=45n
.ends

.subckt NOR3_X1_LVT A B C Y VDD VSS
M1 Y A VSS VSS nmos_lvt W=300n L=45n
M2 Y B VSS VSS nmos_lvt W=300n L=45n
M3 Y C VSS VSS nmos_lvt W=300n L=45n
M4 Y A n1 VDD pmos_lvt W=750n L=45n
M5 n1 B n2 VDD pmos_lvt W=750n L=45n
M6 n2 C VDD VDD pmos_lvt W=750n L=45n
.ends

.subckt NOR4_X1_LVT A B C D Y VDD VSS
M1 Y A VSS VSS nmos_lvt W=300n L=45n
M2 Y B VSS VSS nmos_lvt W=300n L=45n
M3 Y C VSS VSS nmos_lvt W=300n L=45n
M4 Y D VSS VSS nmos_lvt W=300n L=45n
M5 Y A n1 VDD pmos_lvt W=900n L=45n
M6 n1 B n2 VDD pmos_lvt W=900n L=45n
M7 n2 C n3 VDD pmos_lvt W=900n L=45n
M8 n3 D VDD VDD pmos_lvt W=900n L=45n
.ends

.subckt AND2_X1_LVT A B Y VDD VSS
M1 yn A n1 VSS nmos_lvt W=200n L=45n
M2 n1 B VSS VSS nmos_lvt W=200n L=45n
M3 yn A VDD VDD pmos_lvt W=225n L=45n
M4 yn B VDD VDD pmos_lvt W=225n L=45n
M5 Y yn VSS VSS nmos_lvt W=300n L=45n
M6 Y yn VDD VDD pmos_lvt W=450n L=45n
.ends

.subckt OR2_X1_LVT A B Y VDD VSS
M1 yn A VSS VSS nmos_lvt W=150n L=45n
M2 yn B VSS VSS nmos_lvt W=150n L=45n
M3 yn A n1 VDD pmos_lvt W=300n L=45n
M4 n1 B VDD VDD pmos_lvt W=300n L=45n
M5 Y yn VSS VSS nmos_lvt W=300n L=45n
M6 Y yn VDD VDD pmos_lvt W=450n L=45n
.ends

.subckt AOI21_X1_LVT A B C Y VDD VSS
M1 Y C VSS VSS nmos_lvt W=300n L=45n
M2 Y A n1 VSS nmos_lvt W=400n L=45n
M3 n1 B VSS VSS nmos_lvt W=400n L=45n
M4 Y C n2 VDD pmos_lvt W=600n L=45n
M5 n2 A VDD VDD pmos_lvt W=600n L=45n
M6 n2 B VDD VDD pmos_lvt W=600n L=45n
.ends

.subckt AOI22_X1_LVT A B C D Y VDD VSS
M1 Y A n1 VSS nmos_lvt W=400n L=45n
M2 n1 B VSS VSS nmos_lvt W=400n L=45n
M3 Y C n2 VSS nmos_lvt W=400n L=45n
M4 n2 D VSS VSS nmos_lvt W=400n L=45n
M5 Y A n3 VDD pmos_lvt W=600n L=45n
M6 Y B n3 VDD pmos_lvt W=600n L=45n
M7 n3 C VDD VDD pmos_lvt W=600n L=45n
M8 n3 D VDD VDD pmos_lvt W=600n L=45n
.ends

.subckt OAI21_X1_LVT A B C Y VDD VSS
M1 Y C n1 VSS nmos_lvt W=400n L=45n
M2 n1 A VSS VSS nmos_lvt W=400n L=45n
M3 n1 B VSS VSS nmos_lvt W=400n L=45n
M4 Y C VDD VDD pmos_lvt W=450n L=45n
M5 Y A n2 VDD pmos_lvt W=600n L=45n
M6 n2 B VDD VDD pmos_lvt W=600n L=45n
.ends

.subckt OAI22_X1_LVT A B C D Y VDD VSS
M1 Y A n1 VSS nmos_lvt W=400n L=45n
M2 Y B n1 VSS nmos_lvt W=400n L=45n
M3 n1 C VSS VSS nmos_lvt W=400n L=45n
M4 n1 D VSS VSS nmos_lvt W=400n L=45n
M5 Y A n2 VDD pmos_lvt W=600n L=45n
M6 n2 B VDD VDD pmos_lvt W=600n L=45n
M7 Y C n3 VDD pmos_lvt W=600n L=45n
M8 n3 D VDD VDD pmos_lvt W=600n L=45n
.ends

.subckt XOR2_X1_LVT A B Y VDD VSS
M1 x A VSS VSS nmos_lvt W=150n L=45n
M2 x B VSS VSS nmos_lvt W=150n L=45n
M3 x A n1 VDD pmos_lvt W=300n L=45n
M4 n1 B VDD VDD pmos_lvt W=300n L=45n
M5 Y x VSS VSS nmos_lvt W=300n L=45n
M6 Y A n2 VSS nmos_lvt W=400n L=45n
M7 n2 B VSS VSS nmos_lvt W=400n L=45n
M8 Y x n3 VDD pmos_lvt W=600n L=45n
M9 n3 A VDD VDD pmos_lvt W=600n L=45n
M10 n3 B VDD VDD pmos_lvt W=600n L=45n
.ends

.subckt XNOR2_X1_LVT A B Y VDD VSS
M1 x A n1 VSS nmos_lvt W=200n L=45n
M2 n1 B VSS VSS nmos_lvt W=200n L=45n
M3 x A VDD VDD pmos_lvt W=225n L=45n
M4 x B VDD VDD pmos_lvt W=225n L=45n
M5 Y x n2 VSS nmos_lvt W=400n L=45n
M6 n2 A VSS VSS nmos_lvt W=400n L=45n
M7 n2 B VSS VSS nmos_lvt W=400n L=45n
M8 Y x VDD VDD pmos_lvt W=450n L=45n
M9 Y A n3 VDD pmos_lvt W=600n L=45n
M10 n3 B VDD VDD pmos_lvt W=600n L=45n
.ends

.subckt MUX2_X1_LVT A B S Y VDD VSS
M1 sn S VSS VSS nmos_lvt W=150n L=45n
M2 sn S VDD VDD pmos_lvt W=225n L=45n
M3 yn A n1 VSS nmos_lvt W=200n L=45n
M4 n1 sn VSS VSS nmos_lvt W=200n L=45n
M5 yn B n2 VSS nmos_lvt W=200n L=45n
M6 n2 S VSS VSS nmos_lvt W=200n L=45n
M7 yn A n3 VDD pmos_lvt W=300n L=45n
M8 yn sn n3 VDD pmos_lvt W=300n L=45n
M9 n3 B VDD VDD pmos_lvt W=300n L=45n
M10 n3 S VDD VDD pmos_lvt W=300n L=45n
M11 Y yn VSS VSS nmos_lvt W=300n L=45n
M12 Y yn VDD VDD pmos_lvt W=450n L=45n
.ends

.subckt DFF_X1_LVT CK D Q VDD VSS
M1 ckn CK VSS VSS nmos_lvt W=150n L=45n
M2 ckn CK VDD VDD pmos_lvt W=225n L=45n
M3 ckp ckn VSS VSS nmos_lvt W=150n L=45n
M4 ckp ckn VDD VDD pmos_lvt W=225n L=45n
M5 mastern ckn n1 VSS nmos_lvt W=200n L=45n
M6 n1 D VSS VSS nmos_lvt W=200n L=45n
M7 mastern ckp n2 VDD pmos_lvt W=300n L=45n
M8 n2 D VDD VDD pmos_lvt W=300n L=45n
M9 master mastern VSS VSS nmos_lvt W=150n L=45n
M10 master mastern VDD VDD pmos_lvt W=225n L=45n
M11 mastern ckp n3 VSS nmos_lvt W=120n L=45n
M12 n3 master VSS VSS nmos_lvt W=120n L=45n
M13 mastern ckn n4 VDD pmos_lvt W=180n L=45n
M14 n4 master VDD VDD pmos_lvt W=180n L=45n
M15 slaven ckp n5 VSS nmos_lvt W=200n L=45n
M16 n5 master VSS VSS nmos_lvt W=200n L=45n
M17 slaven ckn n6 VDD pmos_lvt W=300n L=45n
M18 n6 master VDD VDD pmos_lvt W=300n L=45n
M19 slave slaven VSS VSS nmos_lvt W=120n L=45n
M20 slave slaven VDD VDD pmos_lvt W=180n L=45n
M21 slaven ckn n7 VSS nmos_lvt W=120n L=45n
M22 n7 slave VSS VSS nmos_lvt W=120n L=45n
M23 slaven ckp n8 VDD pmos_lvt W=180n L=45n
M24 n8 slave VDD VDD pmos_lvt W=180n L=45n
M25 Q slaven VSS VSS nmos_lvt W=300n L=45n
M26 Q slaven VDD VDD pmos_lvt W=450n L=45n
.ends

.subckt TIEHI_X1_LVT Y VDD VSS
M1 Y VSS VSS VSS nmos_lvt W=150n L=45n
M2 Y VSS VDD VDD pmos_lvt W=225n L=45n
.ends

.subckt TIELO_X1_LVT Y VDD VSS
M1 Y VDD VSS VSS nmos_lvt W=150n L=45n
M2 Y VDD VDD VDD pmos_lvt W=225n L=45n
.ends
