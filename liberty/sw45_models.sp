* sw45: BSIM4 model cards of a 45 nm, 1.0 V teaching process. It is not a foundry's, and no silicon backs it.
*
* The three thresholds are one transistor with three channel implants: a heavier implant (ndep) raises the threshold
* (vth0) and the body effect (k1), costs mobility (u0) and makes the drain junction leak more (jtsswgs, jtsswgd).
* The lines of each card set, in this order:
*   mechanisms   gate-to-channel and gate-to-body tunnelling on; no internal resistor nodes
*   implant      the only line that differs between thresholds
*   geometry     1.2 nm physical oxide, 5 nm of lateral diffusion, contacts 50 nm from the gate
*   threshold    mild roll-off and drain-induced barrier lowering, no narrow-width effect
*   transport    mobility degradation, saturation velocity, series resistance, output conductance
*   tunnelling   holes meet a higher barrier than electrons, so the PMOS gate leaks less; pigcd is fixed because
*                its default, which depends on bias, gives transients a false solution when a device is barely on
*   capacitance  overlap, and bottom, side-wall and gate-edge junction capacitance
*   junction     diffusion current; the implant line adds trap-assisted tunnelling at the gate edge
* Everything else is BSIM4's default.

.model nmos_hvt nmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=0.395 k1=0.42 ndep=3.4e18 u0=0.034 jtsswgs=4e-6 jtsswgd=4e-6
+ toxe=1.6e-9 toxp=1.2e-9 toxm=1.6e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=1.2e5 rdsw=180 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0136 bigc=0.00171 cigc=0.075 aigsd=0.0136 bigsd=0.00171 cigsd=0.075 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4

.model pmos_hvt pmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=-0.375 k1=0.42 ndep=3.4e18 u0=0.0124 jtsswgs=4e-6 jtsswgd=4e-6
+ toxe=1.6e-9 toxp=1.2e-9 toxm=1.6e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=9e4 rdsw=260 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0098 bigc=0.000759 cigc=0.03 aigsd=0.0098 bigsd=0.000759 cigsd=0.03 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4

.model nmos_svt nmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=0.287 k1=0.39 ndep=2.7e18 u0=0.035 jtsswgs=2e-6 jtsswgd=2e-6
+ toxe=1.6e-9 toxp=1.2e-9 toxm=1.6e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=1.2e5 rdsw=180 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0136 bigc=0.00171 cigc=0.075 aigsd=0.0136 bigsd=0.00171 cigsd=0.075 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4

.model pmos_svt pmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=-0.267 k1=0.39 ndep=2.7e18 u0=0.0127 jtsswgs=2e-6 jtsswgd=2e-6
+ toxe=1.6e-9 toxp=1.2e-9 toxm=1.6e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=9e4 rdsw=260 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0098 bigc=0.000759 cigc=0.03 aigsd=0.0098 bigsd=0.000759 cigsd=0.03 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4

.model nmos_lvt nmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=0.19 k1=0.36 ndep=2.1e18 u0=0.036 jtsswgs=1e-6 jtsswgd=1e-6
+ toxe=1.6e-9 toxp=1.2e-9 toxm=1.6e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=1.2e5 rdsw=180 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0136 bigc=0.00171 cigc=0.075 aigsd=0.0136 bigsd=0.00171 cigsd=0.075 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4

.model pmos_lvt pmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=-0.17 k1=0.36 ndep=2.1e18 u0=0.013 jtsswgs=1e-6 jtsswgd=1e-6
+ toxe=1.6e-9 toxp=1.2e-9 toxm=1.6e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=9e4 rdsw=260 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0098 bigc=0.000759 cigc=0.03 aigsd=0.0098 bigsd=0.000759 cigsd=0.03 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4
