// The settings of the gallery under "Averages, domains and periods" in docs/colouring.md.

export const ORBIT_COLOURING_STILLS = [
  "c=-0.4,0.62 zoom=2.1 rotation=-20 triangleAverage=0.55 paletteOffset=0.08 light=0.35 bloom=0.3",
  "mode=mandelbrot center=-0.77568376800905379746948350393,0.13646736829469012473327440961 zoom=1e10 curvatureAverage=0.7 equalize=1 paletteScale=0.8 palette=glacier light=0.5",
  "mode=mandelbrot center=-0.7453,0.1127 zoom=4200 atomDomains=1 palette=gold light=0.45 outline=0.4 outlineWidth=1.5",
  "mode=mandelbrot center=-0.743643887037151,0.13182590420533 zoom=4e7 iterations=60000 equalize=1 palette=ocean light=0.5",
  "mode=mandelbrot center=-1.7665,0 zoom=72 iterations=3000 interiorShading=1 interiorColoring=cycle triangleAverage=0.25 paletteScale=0.5 paletteOffset=0.82 palette=glacier light=0.4",
  "mode=mandelbrot center=-0.2,0.68 zoom=5.2 interiorShading=1 interiorColoring=atom triangleAverage=0.12 light=0.5",
];
