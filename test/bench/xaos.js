// node test/bench/xaos.js FOLDER [--engine NAME --size WxH --only NAMES --pictures FOLDER]
// Compares each .xpf file under a folder, as imported, with the picture that an installed XaoS draws of it. Debian's xaos
// package has 167 such files in /usr/share/XaoS/examples.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { encode } from "fast-png";
import { launchWith, openScript } from "../support/browser.js";
import { bundle } from "../support/bundle.js";
import { readPng } from "../support/files.js";
import { bundleToFile, median, PARTS, printTable, scratch, sections, settings } from "./tools.js";

/** Two pixels agree if no channel differs by more than this, out of 255. */
const TOLERANCE = 16;
/** XaoS's filters redraw the finished picture. They are not imported, so XaoS is asked for the picture under them. */
const FILTER = /\((filter|cycling)[^)]*\)/g;
/** XaoS writes a user formula over so many rows at the top. */
const CAPTION_ROWS = 24;

const [width, height] = settings.size.split("x").map(Number);
const size = { width, height };
const parts = await import(await bundleToFile("test/bench/import-parts.js", "import-parts.mjs", { forNode: true }));

/**
 * XaoS has two ways to draw, which sample at different places. Boundary tracing samples each pixel's top left corner, and
 * its zoomer spaces n samples n + 1 steps between the edges. Each grid has the sizes of XaoS's pixels that make
 * its samples square, and the camera that puts ours on them.
 */
const GRIDS = [
  {
    pixel: [1 + 1 / width, 1 + 1 / height],
    cameraOf: ({ zoom }) => ({ zoom: Number(zoom) * (1 + 1 / height) }),
  },
  { pixel: [1, 1], cameraOf: (scene) => ({ center: parts.pointAt(scene, size, [-0.5, -0.5]) }) },
];

function drawWithXaos(text, [pixelWidth, pixelHeight]) {
  const cwd = mkdtempSync(join(scratch, "xaos-"));
  writeFileSync(join(cwd, "position.xpf"), text.replace(FILTER, ""));
  const options = ["-size", settings.size, "-pixelwidth", `${pixelWidth / 40}`, "-pixelheight", `${pixelHeight / 40}`];
  const run = { cwd, env: { ...process.env, QT_QPA_PLATFORM: "offscreen" }, stdio: "ignore", timeout: 60_000 };
  execFileSync("xaos", ["-render", "position.xpf", "-basename", "frame", "-alwaysrecalc", ...options], run);
  return readPng(join(cwd, "frame000000.png")).rgb;
}

async function openEngine() {
  if (settings.engine === "cpu") {
    const runner = new parts.ShaderRunner(parts.SHADER_FILES);
    const band = { ...size, firstRow: 0, rows: height };
    return { draw: (scene) => parts.renderBand(runner, { band, job: { shots: { scene, samples: 1 } } }), close() {} };
  }
  const browser = await launchWith(await import(PARTS), settings.engine);
  const page = await openScript(browser, await bundle("test/support/lab-page.js"));
  const drawInPage = async (...args) => JSON.stringify(await window.lab.draw(...args));
  return {
    draw: async (scene) => JSON.parse(await page.evaluate(drawInPage, scene, size, 1)),
    close: () => browser.close(),
  };
}

/** The share of the pixels that agree, from a row on. */
function agreement(ours, theirs, firstRow) {
  let agreeing = 0;
  for (let at = 3 * width * firstRow; at < theirs.length; at += 3)
    if ([at, at + 1, at + 2].every((channel) => Math.abs(ours[channel] - theirs[channel]) <= TOLERANCE)) agreeing++;
  return agreeing / (width * (height - firstRow));
}

/** Both pictures and their agreement, on the grid that XaoS turns out to have used. */
async function compare(text, scene) {
  let best;
  for (const { pixel, cameraOf } of GRIDS) {
    const theirs = drawWithXaos(text, pixel);
    const drawn = await engine.draw({ ...scene, ...cameraOf(scene) });
    const ours = Uint8Array.from(drawn).filter((_, index) => drawn.length === theirs.length || index % 4 < 3);
    const share = agreement(ours, theirs, /\(usrform /.test(text) ? CAPTION_ROWS : 0);
    if (!best || share > best.share) best = { ours, theirs, share };
    if (share > 0.99) break;
  }
  return best;
}

const [folder] = sections;
const files = readdirSync(folder, { recursive: true })
  .filter((file) => file.endsWith(".xpf") && (settings.only?.split(",").includes(basename(file, ".xpf")) ?? true))
  .sort();
const engine = await openEngine();
const results = [];
let earlier;
for (const file of files) {
  const name = basename(file, ".xpf");
  const text = readFileSync(join(folder, file), "latin1");
  const opened = await parts.imported("position.xpf", text).catch((error) => console.log(`${name}: ${error.message}`));
  if (!opened) continue;
  const compared = await compare(text, opened.scene).catch((error) => console.log(`${name}: ${error.message}`));
  if (!compared) continue;
  const { ours, theirs, share } = compared;
  results.push({ name, share, control: agreement(earlier ?? [], theirs, 0), warnings: opened.warnings });
  earlier = ours;
  if (!settings.pictures) continue;
  mkdirSync(settings.pictures, { recursive: true });
  const pair = { width, height: 2 * height, channels: 3, data: Buffer.concat([theirs, ours]) };
  writeFileSync(join(settings.pictures, `${name}.png`), encode(pair));
}
await engine.close();

const percent = (share) => `${(100 * share).toFixed(1)}%`;
const countFrom = (least) => results.filter(({ share }) => share >= least).length;
printTable(
  "Files in which under 95% of the pixels agree, or with warnings",
  ["file", "pixels that agree", "warnings"],
  results
    .filter(({ share, warnings }) => share < 0.95 || warnings)
    .sort((a, b) => a.share - b.share)
    .map(({ name, share, warnings }) => [name, percent(share), warnings.replace(/^.*: /gm, "")]),
);
const bounds = [0.99, 0.95, 0.9, 0.75, 0.5];
printTable(
  `${results.length} of ${files.length} files were opened and compared`,
  ["median", ...bounds.map((least) => `at least ${100 * least}%`), "median against the wrong file"],
  [
    [
      percent(median(results.map(({ share }) => share))),
      ...bounds.map(countFrom),
      percent(median(results.map(({ control }) => control))),
    ],
  ],
);
