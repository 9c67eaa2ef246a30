import { describe, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { largestDifference, psnr } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import { caughtSamples, meanColors, pictureFile } from "../support/image-trap.js";

const lab = openLab("auto");
const { path } = workspace();
const SIZE = { width: 120, height: 80 };
const GREY = 64;
const TRAP = { trap: 1, trapShape: "image", trapImage: "a.png", iterations: 60 };
const flat = (color) => ({ palette: [color], interior: color });

/** Red and green above, and blue and a hole below. */
const quadrants = (name, width, height, alpha) =>
  pictureFile(path(name), width, height, (x, y) =>
    [
      [255, 0, 0, alpha],
      [0, 255, 0, 255],
      [0, 0, 255, alpha],
      [255, 255, 255, 0],
    ].at(Number(2 * x >= width) + 2 * Number(2 * y >= height)),
  );
const WIDE = quadrants("wide.png", 256, 128, 255);
const TALL_AND_TRANSLUCENT = quadrants("tall.png", 160, 256, 40);

async function draw(scene, file, options) {
  const text = JSON.stringify({ version: 1, duration: 1, size: [SIZE.width, SIZE.height], scene });
  const { frames } = await lab("renderFrames", text, [0], { samples: 4, files: { "a.png": file }, ...options });
  return frames[0].bytes.filter((_, at) => at % 4 < 3);
}

/** Compares the pixels round which the trap's definition gives one colour. Returns the share of all that show the image. */
function expectPlaced(drawn, scene, picture) {
  const isSame = (a, b) => largestDifference(a, b) < 1;
  const plain = caughtSamples(scene, picture, SIZE, { side: 5, width: 3, grey: GREY })
    .map((samples, pixel) => ({ samples, pixel, color: samples[0] }))
    .filter(({ samples, color }) => samples.every((other) => isSame(other, color)));
  const wrong = plain.filter(({ pixel, color }) => largestDifference(drawn.slice(3 * pixel, 3 * pixel + 3), color) > 4);
  const caught = plain.filter(({ color }) => !isSame(color, [GREY, GREY, GREY]));
  // A copy may be small enough to lie between the points of the grid.
  expect(wrong.length).toBeLessThan(0.02 * caught.length);
  return caught.length / (SIZE.width * SIZE.height);
}

const JULIA = { c: [-0.12, 0.75], zoom: 1.7, trapCenter: [0.6, 0.5], trapRadius: 0.7, trapAngle: 30 };
const MANDELBROT = { mode: "mandelbrot", center: [-0.5, 0], zoom: 2, trapCenter: [-0.1, 0.1], trapRadius: 0.6 };

describe("the image lies where its definition puts it", () => {
  test.each([
    ["in a Julia set, turned", JULIA, WIDE, {}],
    ["on the path that GPUs take, in several draws", JULIA, WIDE, { lanes: 1, samples: 1, chunkSteps: 2 }],
    ["in the Mandelbrot set, without its first z", MANDELBROT, WIDE, {}],
    ["at the z that escapes", { ...JULIA, bailout: 2, trapCenter: [2.5, 0], trapRadius: 2 }, WIDE, {}],
    ["translucent, each step behind the last", { ...JULIA, trapAngle: -100 }, TALL_AND_TRANSLUCENT, {}],
    [
      "translucent, at every turn of a cycle",
      { ...JULIA, c: [0, 0], trapCenter: [0.1, -0.1] },
      TALL_AND_TRANSLUCENT,
      {},
    ],
  ])("%s", async (_, view, picture, options) => {
    const scene = { ...TRAP, ...flat("#404040"), ...view };
    expect(expectPlaced(await draw(scene, picture.file, options), scene, picture)).toBeGreaterThan(0.04);
  });

  test("in a deep zoom", async () => {
    const view = { mode: "mandelbrot", center: [0, 1], zoom: 1e11, trapCenter: [1.6, 0.3], trapRadius: 1.5 };
    const scene = { ...TRAP, ...flat("#404040"), ...view };
    expect(expectPlaced(await draw(scene, WIDE.file, { samples: 1 }), scene, WIDE)).toBeGreaterThan(0.04);
  });

  test("as an SVG", async () => {
    const svg = `<svg viewBox="0 0 2 1"><path fill="#f00" d="M0 0h1v.5H0"/><path fill="#0f0" d="M1 0h1v.5H1"/><path fill="#00f" d="M0 .5h1V1H0"/></svg>`;
    const scene = { ...TRAP, ...flat("#404040"), ...JULIA };
    expect(expectPlaced(await draw(scene, Array.from(Buffer.from(svg))), scene, WIDE)).toBeGreaterThan(0.04);
  });
});

test("trap is the amount", async () => {
  const scene = { ...TRAP, ...flat("#404040"), ...JULIA };
  const expected = (await draw(scene, WIDE.file)).map((byte) => GREY + (byte - GREY) / 4);
  expect(psnr(await draw({ ...scene, trap: 0.25 }, WIDE.file), expected)).toBeGreaterThan(38);
});

test("trapFade clears a deep zoom of the copy that covers it", async () => {
  // The orbit of i passes through −i at every other step.
  const view = { mode: "mandelbrot", center: [0, 1], zoom: 1e40, iterations: 200, trapCenter: [0.2, -1.1] };
  const scene = { ...TRAP, ...flat("black"), ...view };
  const colorsIn = (bytes) => [0, 1, 2].filter((channel) => bytes.some((byte, at) => at % 3 === channel && byte > 99));
  expect(colorsIn(await draw(scene, WIDE.file, { samples: 1 }))).toEqual([0]);
  expect(colorsIn(await draw({ ...scene, trapFade: 1 }, WIDE.file, { samples: 1 }))).toEqual([0, 1, 2]);
});

test("text is cropped to its ink, upright, in its colour", async () => {
  const view = { c: [9, 9], zoom: 1, trapCenter: [0, 0], trapRadius: 1, trapImage: { text: "L", color: "red" } };
  const bytes = await draw({ ...TRAP, ...flat("black"), ...view });
  const isRed = (x, y) => bytes[3 * (y * SIZE.width + x)] > 200 && bytes[3 * (y * SIZE.width + x) + 1] < 9;
  // The letter is 40 pixels tall, from row 20 to row 59. Its stem is on the left, and its foot below.
  const rows = Array.from({ length: SIZE.height }, (_, y) => y).filter((y) => isRed(52, y));
  expect([rows[0], rows.at(-1)]).toEqual([20, 59]);
  expect([isRed(68, 23), isRed(68, 57)]).toEqual([false, true]);
});

test.each([
  ["a fine grating", (x, y) => (((x >> 1) + (y >> 2)) % 2 === 0 ? [255, 255, 255, 255] : [0, 0, 90, 255])],
  ["thin lines with gaps", (x, y) => [255, 220, 120, x % 16 < 3 || y % 32 < 2 ? 255 : 0]],
])("the small copies of %s have under half the error that point samples leave", async (name, colorAt) => {
  const picture = pictureFile(path(`${name}.png`), 256, 256, colorAt);
  const scene = { ...TRAP, ...flat("black"), c: [-0.8, 0.2], zoom: 2, trapCenter: [0.5, 0.6], trapRadius: 0.45 };
  const [plain, truth] = [2, 10].map((side) => meanColors(caughtSamples(scene, picture, SIZE, { side })));
  const filtered = psnr(await draw(scene, picture.file), truth);
  expect(filtered).toBeGreaterThan(psnr(plain, truth) + 6);
});
