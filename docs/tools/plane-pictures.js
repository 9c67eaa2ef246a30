// The settings of the stills on docs/planes.md.

const LIT = "mode=mandelbrot iterations=1500 light=0.6 outline=0.4 outlineWidth=2";

/** One for each ready-made plane, in the order of that page's table, with the last of them twice. */
export const PLANE_STILLS = [
  "plane=plain center=-0.7,0 zoom=1.6 paletteScale=2",
  "plane=inverted center=1.3,0 zoom=1.15 paletteScale=2",
  "plane=cusp center=2.2,0 zoom=0.5 palette=glacier paletteScale=2.6",
  "plane=feigenbaum center=0,0 zoom=0.12 palette=gold paletteScale=1.6",
  "plane=lambda center=1,0 zoom=1 palette=aurora paletteScale=2",
  "plane=inverted-lambda center=0,0 zoom=1.8 palette=ocean paletteScale=2",
  "plane=unrolled center=2.5,-0.2 zoom=3.2 rotation=180 paletteScale=1.8",
  "plane=exponential b=-0.743643887,0.131825904 center=-6.3,0 zoom=0.6366 palette=glacier",
  "plane=power p=2 mode=julia c=-0.4,0.6 zoom=1.55 palette=neon paletteScale=0.8",
  "plane=mobius q=1 r=1 b=0.2,0 mode=julia c=-0.12,0.75 center=-0.3,-0.45 zoom=1.25 rotation=70 palette=gold paletteScale=2.2",
  "plane=inside-out q=0.4 mode=julia c=-0.8,0.156 center=0,-1.1 zoom=1.1 rotation=90 palette=aurora paletteScale=1.3",
  "plane=inside-out q=1 mode=julia c=-0.8,0.156 zoom=1 rotation=90 palette=aurora",
].map((settings) => `${LIT} ${settings}`);

/** A globe of the Mandelbrot set, a tilted globe of Newton's method, and a dome master. */
export const ROUND_STILLS = [
  `${LIT} projection=sphere center=-0.6,0 zoom=1 tilt=15 rotation=-15 paletteScale=2 background=#0b0d14`,
  "projection=sphere formula=newton(z^3-1) escape=converge roots=1 zoom=2 tilt=60 rotation=20 light=0.5 palette=ocean background=#0b0d14",
  `${LIT} projection=dome center=-0.7453,0.1127 zoom=1500 palette=gold`,
];

export const PANORAMA_STILLS = [
  `${LIT} projection=equirectangular center=-0.7453,0.1127 zoom=500 tilt=90 palette=glacier bloom=0.3`,
];
