// The settings of the gallery under "Averages, domains and periods" in docs/colouring.md.

export const ORBIT_COLOURING_STILLS = [
  "c=-0.4,0.62 zoom=2.1 rotation=-20 triangleAverage=0.55 paletteOffset=0.08 light=0.35 bloom=0.3",
  "mode=mandelbrot center=-0.77568376800905379746948350393,0.13646736829469012473327440961 zoom=1e10 curvatureAverage=0.7 equalize=1 paletteScale=0.8 palette=glacier light=0.5",
  "mode=mandelbrot center=-0.7453,0.1127 zoom=4200 atomDomains=1 palette=gold light=0.45 outline=0.4 outlineWidth=1.5",
  "mode=mandelbrot center=-0.743643887037151,0.13182590420533 zoom=4e7 equalize=1 palette=ocean light=0.5",
  "mode=mandelbrot center=-0.16,0.8 zoom=7.5 interiorShading=1 interiorColoring=cycle palette=aurora paletteScale=0.3 outline=0.8 outlineWidth=2",
  "c=-0.7,0.27 zoom=2 interiorShading=1 interiorColoring=atom atomDomains=1 palette=ember",
];
