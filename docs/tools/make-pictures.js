// `npm run pictures` draws the manual's pictures with the command. It needs ffmpeg, to join and compress them.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ORBIT_COLOURING_STILLS } from "./colouring-pictures.js";
import { LANDSCAPE_STILLS, RISING_STILLS } from "./landscape-pictures.js";
import { blendStills, LAYER_STILLS } from "./layer-pictures.js";
import { PANORAMA_STILLS, PLANE_STILLS, ROUND_STILLS } from "./plane-pictures.js";
import { TRAILS_TIMELINES } from "./trails-pictures.js";
import { trapStills, WHEEL_SVG } from "./trap-pictures.js";

/** The names of the pictures to draw. With none, all are drawn. */
const wanted = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), "escapement-pictures-"));

/** @type {(name: string, size: string, columns: number, stills: string[][]) => void} */
function sheet(name, size, columns, stills) {
  if (wanted.length > 0 && !wanted.includes(name)) return;
  for (const [index, args] of stills.entries()) {
    const output = ["-o", join(scratch, `${name}-${index}.png`), "--size", size, "--samples", "16"];
    execFileSync(process.execPath, ["src/cli/escapement.js", "still", ...args, ...output], { stdio: "inherit" });
  }
  const tile = `tile=${columns}x${Math.ceil(stills.length / columns)}:padding=4`;
  const frames = join(scratch, `${name}-%d.png`);
  execFileSync("ffmpeg", [
    "-v",
    "error",
    "-y",
    "-i",
    frames,
    "-vf",
    tile,
    "-frames:v",
    "1",
    "-q:v",
    "4",
    `docs/pictures/${name}.jpg`,
  ]);
}

sheet(
  "demo",
  "640x360",
  3,
  ["9b", "29b", "44b", "52b", "74b", "90b", "112b", "133b", "157b"].map((time) => [
    "timelines/escapement.json",
    "--at",
    time,
  ]),
);

const SCHEMA = JSON.parse(readFileSync("docs/timeline.schema.json", "utf8"));
const palettes = /** @type {string[]} */ (SCHEMA.definitions.palette.anyOf[0].enum);
sheet(
  "palettes",
  "288x162",
  5,
  palettes.map((name) => [
    "timelines/dragon-morph.json",
    "--at",
    "5",
    "--set",
    `palette=${name}`,
    "--set",
    "paletteScale=1",
  ]),
);

const BLANK = join(scratch, "blank.json");
writeFileSync(BLANK, '{ "version": 1, "duration": 1 }');
/** @type {(settings: string) => string[]} */
const held = (settings) => [BLANK, ...settings.split(" ").flatMap((setting) => ["--set", setting])];

const presets = /** @type {string[]} */ (SCHEMA.definitions.scene.properties.preset.enum);
/** @type {(name: string) => string[]} */
const presetStill = (name) => held(`preset=${name} paletteOffset=0.06`);
const firstConverging = presets.indexOf("newton");
sheet("formulas", "400x225", 4, presets.slice(0, firstConverging).map(presetStill));
sheet("more-formulas", "534x300", 3, presets.slice(firstConverging).map(presetStill));

const VALLEY = "mode=mandelbrot center=-0.7453,0.1127 zoom=3000";
const WHOLE = "mode=mandelbrot center=-0.65,0 zoom=1.6";
const looks = [
  VALLEY,
  `${VALLEY} coloring=distance palette=glacier`,
  `${VALLEY} outline=1 outlineWidth=1 palette=[white]`,
  `${VALLEY} light=1 palette=gold`,
  "c=0.285,0.01 zoom=1.7 trap=1 trapCenter=0.3,0.45 trapWidth=0.5",
  "c=-0.4,0.65 zoom=1.8 trap=1 trapShape=line trapWidth=0.08 palette=neon",
  "c=0.36,0.1 zoom=1.6 trap=1 trapShape=circle trapWidth=0.1 palette=aurora",
  `${VALLEY} stripes=1 light=0.6 palette=ocean`,
  `${WHOLE} decomposition=1 palette=pastel`,
  `${VALLEY} posterize=1 paletteScale=2`,
  `${WHOLE} escape=derivative`,
  `${WHOLE} escape=derivative-lead bailout=1000 iterations=20000 paletteScale=0.5 palette=glacier`,
  ...["nearest", "angle", "period", "trap"].map((name) => `${WHOLE} interiorShading=1 interiorColoring=${name}`),
];
sheet("colourings", "400x225", 4, looks.map(held));
sheet("orbit-colourings", "576x324", 2, ORBIT_COLOURING_STILLS.map(held));

const effects = [
  "bloom=1",
  "aberration=1 vignette=1",
  "contrast=1.6 saturation=0.4 letterbox=1",
  "grain=0.6 scanlines=0.6 scanlineCount=56",
  "mirror=1",
  "kaleidoscope=1",
  "tunnel=1",
  "inversion=1",
];
sheet(
  "effects",
  "400x225",
  4,
  effects.map((settings) => held(`c=-0.78,0.14 zoom=1.9 ${settings}`)),
);

/** @type {(name: string, timelines: object[]) => string[][]} */
const written = (name, timelines) =>
  timelines.map((fields, index) => {
    const path = join(scratch, `${name}-${index}.json`);
    writeFileSync(path, JSON.stringify({ version: 1, duration: 4, ...fields }));
    return [path];
  });
sheet(
  "trails",
  "800x450",
  2,
  written("trails", TRAILS_TIMELINES).map((still) => [...still, "--at", "3"]),
);
for (const row of [1, 2, 3])
  sheet(`layers-${row}`, "640x400", 2, written("layers", LAYER_STILLS.slice(2 * row - 2, 2 * row)));
sheet("blend-modes", "240x160", 6, written("blend-modes", blendStills(SCHEMA.definitions.layer.properties.blend.enum)));

sheet("planes", "400x225", 4, PLANE_STILLS.map(held));
sheet("globes", "534x534", 3, ROUND_STILLS.map(held));
sheet("panorama", "1280x640", 1, PANORAMA_STILLS.map(held));
sheet("landscapes", "784x441", 2, LANDSCAPE_STILLS.map(held));
sheet("landscape-steps", "440x248", 4, RISING_STILLS.map(held));

sheet(
  "endless-zoom",
  "400x225",
  4,
  ["0", "1.33", "2.67", "4"].map((time) => ["endless-zoom", "--at", time]),
);

const wheel = join(scratch, "wheel.svg");
writeFileSync(wheel, WHEEL_SVG);
sheet("image-traps", "768x432", 2, trapStills(wheel).map(held));

rmSync(scratch, { recursive: true });
