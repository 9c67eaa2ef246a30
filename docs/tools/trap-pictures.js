// The scenes of the stills on docs/image-traps.md, and the SVG that some of them repeat.

const TEETH = 18;
/** @type {(count: number, draw: string) => string} */
const turned = (count, draw) =>
  Array.from({ length: count }, (_, index) => `<g transform="rotate(${(360 * index) / count})">${draw}</g>`).join("");

/** A clock's escape wheel in brass, with a ruby at its hub. */
export const WHEEL_SVG = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-100 -100 200 200">
<radialGradient id="brass" gradientUnits="userSpaceOnUse" cx="0" cy="0" r="100">
<stop offset=".15" stop-color="#fff3c4"/><stop offset=".4" stop-color="#b06c14"/><stop offset=".62" stop-color="#6b3a08"/>
<stop offset=".7" stop-color="#ffeaa8"/><stop offset=".79" stop-color="#a8640f"/><stop offset="1" stop-color="#ffdf8a"/>
</radialGradient>
<radialGradient id="ruby" cx=".35" cy=".3"><stop stop-color="#ffb3c0"/><stop offset=".4" stop-color="#e01440"/><stop offset="1" stop-color="#5a0018"/></radialGradient>
<g fill="url(#brass)" stroke="#2a1503" stroke-width="1.2">
${turned(TEETH, '<path d="M-12-76Q0-86 16-98L21-96Q12-86 12-76z"/>')}
${turned(5, '<path d="M-8-16Q6-40-7-65H6Q16-40 8-16z"/>')}
<path fill-rule="evenodd" d="M-79 0a79 79 0 1 0 158 0a79 79 0 1 0-158 0M-62 0a62 62 0 1 0 124 0a62 62 0 1 0-124 0"/>
<circle r="21"/><circle r="11" fill="url(#ruby)"/>
</g></svg>`;

const TRAP = "trap=1 trapShape=image";
const MIDNIGHT = "palette=#04070d,#0c2238,#1d5c78,#08131f";

/** The settings of each still, given the path of the wheel's SVG. */
export const trapStills = (/** @type {string} */ wheel) =>
  [
    `trapImage=${wheel} c=-0.76,0.24 trapCenter=0.6,0.62 trapRadius=0.42 center=0.35,0.34 zoom=2.6 ${MIDNIGHT}`,
    "c=-0.4,0.62 trapCenter=0.75,0.55 trapRadius=0.4 center=0.3,0.22 zoom=2.7 palette=#fbf3e4,#f0dcc0,#7fa88a,#24483c paletteScale=1.2",
    'trapImage={"text":"echo","color":"#fff2d8"} c=-0.7,0.33 trapCenter=0.22,0.9 trapRadius=0.42 center=0,0.1 zoom=1.9 palette=#12020c,#6a0f2a,#d8442a,#3a0820',
    `trapImage=${wheel} mode=mandelbrot center=-0.77568377,0.13646737 zoom=2e5 trapCenter=0.5,0.75 trapRadius=0.5 trapFade=1 palette=#0b0504,#4a120c,#1a060a`,
  ].map((settings) => `${TRAP} ${settings}`);
