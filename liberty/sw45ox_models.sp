* sw45ox: BSIM4 model cards of a 45 nm, 1.0 V teaching process with two thresholds and two gate oxides. It is not a
* foundry's, and no silicon backs it.
*
* The low and high thresholds are sw45's SVT and HVT, and the lines of each card are as in sw45_models.sp, but for:
*   tunnelling   more from gate to channel (aigc), so that it is most of a thin-oxide circuit's leakage
*   thick oxide  1.7 nm in place of 1.2 nm, and 20 mV more threshold. Cells draw these transistors longer, which
*                keeps their gate capacitance.

.model nmos_low_thin nmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=0.287 k1=0.39 ndep=2.7e18 u0=0.035 jtsswgs=2e-6 jtsswgd=2e-6
+ toxe=1.6e-9 toxp=1.2e-9 toxm=1.6e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=1.2e5 rdsw=180 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0097 bigc=0.00171 cigc=0.075 aigsd=0.0136 bigsd=0.00171 cigsd=0.075 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4

.model pmos_low_thin pmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=-0.267 k1=0.39 ndep=2.7e18 u0=0.0127 jtsswgs=2e-6 jtsswgd=2e-6
+ toxe=1.6e-9 toxp=1.2e-9 toxm=1.6e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=9e4 rdsw=260 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0074 bigc=0.000759 cigc=0.03 aigsd=0.0098 bigsd=0.000759 cigsd=0.03 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4

.model nmos_high_thin nmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=0.395 k1=0.42 ndep=3.4e18 u0=0.034 jtsswgs=4e-6 jtsswgd=4e-6
+ toxe=1.6e-9 toxp=1.2e-9 toxm=1.6e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=1.2e5 rdsw=180 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0097 bigc=0.00171 cigc=0.075 aigsd=0.0136 bigsd=0.00171 cigsd=0.075 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4

.model pmos_high_thin pmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=-0.375 k1=0.42 ndep=3.4e18 u0=0.0124 jtsswgs=4e-6 jtsswgd=4e-6
+ toxe=1.6e-9 toxp=1.2e-9 toxm=1.6e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=9e4 rdsw=260 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0074 bigc=0.000759 cigc=0.03 aigsd=0.0098 bigsd=0.000759 cigsd=0.03 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4

.model nmos_low_thick nmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=0.307 k1=0.39 ndep=2.7e18 u0=0.035 jtsswgs=2e-6 jtsswgd=2e-6
+ toxe=2.1e-9 toxp=1.7e-9 toxm=2.1e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=1.2e5 rdsw=180 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0097 bigc=0.00171 cigc=0.075 aigsd=0.0136 bigsd=0.00171 cigsd=0.075 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4

.model pmos_low_thick pmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=-0.287 k1=0.39 ndep=2.7e18 u0=0.0127 jtsswgs=2e-6 jtsswgd=2e-6
+ toxe=2.1e-9 toxp=1.7e-9 toxm=2.1e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=9e4 rdsw=260 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0074 bigc=0.000759 cigc=0.03 aigsd=0.0098 bigsd=0.000759 cigsd=0.03 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4

.model nmos_high_thick nmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=0.415 k1=0.42 ndep=3.4e18 u0=0.034 jtsswgs=4e-6 jtsswgd=4e-6
+ toxe=2.1e-9 toxp=1.7e-9 toxm=2.1e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=1.2e5 rdsw=180 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0097 bigc=0.00171 cigc=0.075 aigsd=0.0136 bigsd=0.00171 cigsd=0.075 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4

.model pmos_high_thick pmos level=54 version=4.8
+ igcmod=1 igbmod=1 rdsmod=0 rgatemod=0 rbodymod=0 tnom=25
+ vth0=-0.395 k1=0.42 ndep=3.4e18 u0=0.0124 jtsswgs=4e-6 jtsswgd=4e-6
+ toxe=2.1e-9 toxp=1.7e-9 toxm=2.1e-9 toxref=1.6e-9 xj=1.5e-8 nsd=2e20 lint=5e-9 dmcg=5e-8 dmci=5e-8
+ k2=0 k3=0 lpe0=0 dvt0=0.5 dvt1=1.2 dvt2=0 eta0=0.02 etab=0 dsub=0.35 nfactor=1.6 cdsc=0 voff=-0.1
+ ua=5e-10 ub=1e-18 uc=0 vsat=9e4 rdsw=260 prwg=0 pclm=0.05 pdiblc1=0.01 pdiblc2=0.005 pscbe2=1e-9
+ aigc=0.0074 bigc=0.000759 cigc=0.03 aigsd=0.0098 bigsd=0.000759 cigsd=0.03 pigcd=1
+ cgso=1.2e-10 cgdo=1.2e-10 cjs=1e-3 cjd=1e-3 cjsws=1e-10 cjswd=1e-10 cjswgs=2e-10 cjswgd=2e-10
+ jss=1e-4 jsd=1e-4
