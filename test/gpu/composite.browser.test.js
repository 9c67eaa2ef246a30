import { copyFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { encode } from "fast-png";
import { expect, test } from "vitest";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { fractionDiffering, largestDifference, psnr } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import { readPng } from "../support/files.js";
import { flat, keys } from "../support/timelines.js";

const lab = openLab("auto");
const { path, run, succeed, timeline } = workspace({ browser: inSharedBrowser });

/** The RGBA bytes of a timeline's frames at some times, as a recording draws them. */
async function framesOf(fields, times, options = {}) {
  const text = JSON.stringify({ version: 1, duration: 4, size: [160, 90], ...fields });
  return (await lab("renderFrames", text, times, { samples: 1, ...options })).frames.map(({ bytes }) => bytes);
}
const reds = (bytes, stride = 4) => bytes.filter((_, index) => index % stride === 0);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** The bounding box [left, top, right, bottom] of the pixels that are not black, and their centroid. */
function extentOf(levels, width) {
  const lit = Array.from(levels, (level, index) => ({ level, x: index % width, y: Math.floor(index / width) })).filter(
    ({ level }) => level > 3,
  );
  const along = (axis) => lit.map((pixel) => pixel[axis]);
  const centroid = (axis) => mean(lit.map((pixel) => pixel[axis] * pixel.level)) / mean(along("level")) + 0.5;
  const box = [
    Math.min(...along("x")),
    Math.min(...along("y")),
    Math.max(...along("x")) + 1,
    Math.max(...along("y")) + 1,
  ];
  return { box, centroid: [centroid("x"), centroid("y")] };
}

test("a crossfade mixes light, alike on both engines", async () => {
  const shots = [{ t: 1, scene: flat("blue"), transition: { type: "crossfade", duration: 2 } }];
  const frames = await framesOf({ scene: flat("red"), shots }, [1, 2, 3]);
  // Half of white's light is 188 in sRGB.
  expect(
    largestDifference(
      frames.flatMap((bytes) => bytes.slice(0, 3)),
      [255, 0, 0, 188, 0, 188, 0, 0, 255],
    ),
  ).toBeLessThanOrEqual(1);
  const file = timeline("fade.json", { duration: 4, size: [160, 90], scene: flat("red"), shots });
  await succeed("still", file, "-o", "fade.png", "--at", "2", "--engine", "cpu");
  const { rgb } = readPng(path("fade.png"));
  // Dither spreads the exact level, 187.52, over the two nearest bytes.
  for (const [channel, level] of [187.52, 0, 187.52].entries()) {
    const levels = [...rgb.filter((_, index) => index % 3 === channel)];
    expect(new Set(levels)).toEqual(new Set([Math.floor(level), Math.ceil(level)]));
    expect(mean(levels)).toBeCloseTo(level, 1);
  }
});

test.each([
  ["a Julia set", { zoom: 2, iterations: 200 }, {}],
  ["a deep view", { mode: "mandelbrot", center: [0, 1], zoom: 1e30, iterations: 300 }, {}],
  ["a resampled dive", { mode: "mandelbrot", center: [0, 1], zoom: 1e30, iterations: 300 }, { zoom: "value * 1.02^t" }],
])("a wipe replaces %s in the order of its counts, at a steady pace", async (_, view, drivers) => {
  const shots = [
    { t: 0, scene: { ...view, palette: ["black"] }, drivers },
    { t: 1, scene: flat("white"), transition: { type: "wipe", duration: 2 } },
  ];
  const frames = (await framesOf({ shots }, [1, 1.5, 2, 2.5, 3])).map((bytes) => reds(bytes));
  const isReplaced = (level) => level > 188;
  const progress = frames.map((levels) => mean(levels.map((level) => Number(isReplaced(level)))));
  expect(largestDifference(progress, [0, 0.25, 0.5, 0.75, 1])).toBeLessThan(0.08);
  const counts = await lab("measure", view, { width: 160, height: 90 }, "smooth");
  const sortedCounts = (replaced) =>
    counts.filter((count, pixel) => count > 0 && isReplaced(frames[2][pixel]) === replaced).sort((a, b) => a - b);
  const behind = sortedCounts(true);
  const ahead = sortedCounts(false);
  expect(behind[Math.floor(0.85 * behind.length)]).toBeLessThan(ahead[Math.floor(0.15 * ahead.length)]);
});

test("a title has one shape at any size, with edges a pixel wide", async () => {
  const fields = { scene: flat("black"), titles: [{ text: "H", size: 0.5, position: [0.25, 0.5] }] };
  const [small] = await framesOf(fields, [0]);
  const [large] = await framesOf({ ...fields, size: [640, 360] }, [0]);
  const smallExtent = extentOf(reds(small), 160);
  const largeExtent = extentOf(reds(large), 640);
  expect(largestDifference(largeExtent.centroid, [160, 180])).toBeLessThan(4);
  expect(
    largestDifference(
      smallExtent.box,
      largeExtent.box.map((side) => side / 4),
    ),
  ).toBeLessThanOrEqual(1);
  const row = reds(large).slice(140 * 640, 141 * 640);
  // Two stems, with two edges each.
  expect([row.filter((level) => level > 8 && level < 247).length <= 4, Math.max(...row)]).toEqual([true, 255]);
});

test("a title glides by parts of a pixel, in its colour and opacity", async () => {
  const position = keys([0, [0.5, 0.5], "linear"], [4, [0.5 + 1 / 160, 0.5 + 1 / 90]]);
  const titles = [{ text: "H", size: 0.6, color: "#ff8000", opacity: 0.5, tracks: { position } }];
  const frames = await framesOf({ scene: flat("black"), titles }, [0, 2]);
  const [from, to] = frames.map((bytes) => extentOf(reds(bytes), 160).centroid);
  expect(largestDifference([to[0] - from[0], to[1] - from[1]], [0.5, 0.5])).toBeLessThan(0.2);
  const brightest = [0, 1, 2].map((channel) => Math.max(...reds(frames[0].slice(channel))));
  expect(largestDifference(brightest, [128, 64, 0])).toBeLessThanOrEqual(1);
});

test("the command draws a logo and the user's font, alike on both engines, and markup only as text", async () => {
  writeFileSync(path("lo go#.png"), encode({ width: 2, height: 1, data: new Uint8Array(8).fill(255) }));
  // This font has no Latin letters, so only Cyrillic text differs from the bundled font.
  const font = createRequire(import.meta.url).resolve(
    "@fontsource-variable/jost/files/jost-cyrillic-wght-italic.woff2",
  );
  copyFileSync(font, path('o"wn.woff2'));
  const still = async (titles, ...options) => {
    await succeed(
      "still",
      timeline("t.json", { size: [160, 90], scene: flat("black"), titles }),
      "-o",
      "t.png",
      ...options,
    );
    return readPng(path("t.png")).rgb;
  };
  const logo = { image: "lo go#.png", size: 2 / 9, align: "left", position: [0, 1 / 9], color: "red" };
  const text = { text: 'Жук<img src=x>"; }', size: 0.2 };
  const titles = [logo, { ...text, font: 'o"wn.woff2' }];
  const withOwnFont = await still(titles);
  const onCpu = await still(titles, "--engine", "cpu");
  const withBundledFont = await still([logo, text]);
  expect(extentOf(reds(withOwnFont.slice(0, 160 * 30 * 3), 3), 160).box).toEqual([0, 0, 40, 20]);
  expect([...withOwnFont.slice(3 * 805, 3 * 806)]).toEqual([255, 0, 0]);
  expect(largestDifference(withOwnFont, onCpu)).toBeLessThanOrEqual(1);
  expect(fractionDiffering(withOwnFont, withBundledFont, 40)).toBeGreaterThan(0.005);
});

test.each([
  [{ image: "gone.png" }, "Cannot read gone.png"],
  [{ image: "bad.json" }, "bad.json is not an image"],
  [{ text: "a", font: "bad.json" }, "bad.json is not a font"],
  [{ text: "a", font: "cut.woff2" }, "cut.woff2 cannot be decoded"],
])("a title with %j is an error", async (title, message) => {
  writeFileSync(path("cut.woff2"), "wOF2 and no more");
  const result = await run("still", timeline("bad.json", { size: [8, 8], titles: [title] }), "-o", "bad.png");
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});

test.each([
  ["a Julia set", { scene: { c: [-0.12, 0.75], zoom: 1.5, iterations: 100 } }, {}],
  ["one pixel to a fragment", { scene: { c: [-0.12, 0.75], zoom: 1.5, iterations: 100 } }, { lanes: 1 }],
  ["iterating in chunks", { scene: { zoom: 2, iterations: 300 } }, { chunkSteps: 52 }],
  ["a deep view", { scene: { mode: "mandelbrot", center: [0, 1], zoom: 1e30, iterations: 300 } }, {}],
  [
    "a flicker within the shutter",
    {
      scene: { ...flat("black"), shutter: 360 },
      fps: 1,
      tracks: { interior: keys([0.5, "black"], [1, "white"], [1.5, "black"]) },
    },
    {},
  ],
])("adaptive sampling of %s is nearly as close to the truth as uniform sampling", async (_, fields, options) => {
  const frame = async (samples, adaptive) => (await framesOf(fields, [1], { ...options, samples, adaptive }))[0];
  const truth = await frame(64, false);
  const uniform = await frame(16, false);
  const adaptive = await frame(16, true);
  const quality = (bytes) => Math.min(psnr(bytes, truth), 45);
  expect(quality(adaptive)).toBeGreaterThan(quality(uniform) - 0.7);
});

test("adaptive sampling does leave settled pixels with fewer samples", async () => {
  const frame = async (adaptive) => (await framesOf({ scene: { zoom: 0.8 } }, [0], { samples: 16, adaptive }))[0];
  expect(fractionDiffering(await frame(true), await frame(false), 0)).toBeGreaterThan(0.02);
});
