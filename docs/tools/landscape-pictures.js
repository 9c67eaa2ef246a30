// The settings of the stills on docs/landscapes.md.

const RIDGE = "mode=mandelbrot center=-0.1011,0.9563 palette=royal";

export const LANDSCAPE_STILLS = [
  "mode=mandelbrot center=-0.77568377,0.13646737 zoom=20000 paletteScale=0.5 terrain=1 terrainWidth=0.5 tilt=76 lightHeight=8 lightAngle=108 bloom=0.3",
  `${RIDGE} zoom=200 rotation=180 terrain=1.2 tilt=73 lightHeight=16 lightAngle=160 fog=0.3`,
  "c=0.285,0.01 center=0.4,0.25 zoom=5 palette=aurora stripes=0.6 terrain=1.5 terrainWidth=0.6 tilt=76 lightHeight=9 lightAngle=70 bloom=0.3",
  "mode=mandelbrot center=-0.7,0 zoom=2.2 rotation=-60 paletteScale=2 stripes=0.7 terrain=1 tilt=62 lightHeight=18 fog=0.25 mist=0.15",
  "mode=mandelbrot center=0,1 zoom=1e40 rotation=20 iterations=600 palette=glacier paletteOffset=0.2 terrain=1.3 terrainWidth=0.7 tilt=74 lightHeight=12 lightAngle=40 mist=0.5 fog=0.3",
  "c=-0.12,0.75 center=0.3,-0.2 zoom=3 palette=ocean interior=#0b6f94 paletteScale=2 stripes=0.5 terrain=-0.6 terrainWidth=0.4 tilt=76 lightHeight=10 lightAngle=100 fog=0.3 mist=0.1",
].map((settings) => `${settings} vignette=0.3 contrast=1.1`);

/** One view as it is flat, raised, tilted, and both. */
export const RISING_STILLS = ["terrain=0", "terrain=1", "tilt=70", "terrain=1 tilt=70"].map(
  (settings) => `${RIDGE} zoom=90 rotation=180 lightHeight=22 ${settings}`,
);
