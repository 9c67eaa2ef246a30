import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inSharedBrowser } from "../support/browser-tabs.js";
import { workspace } from "../support/command.js";
import { psnr } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import { keys } from "../support/timelines.js";

const lab = openLab("auto");
const { path, succeed, timeline } = workspace({ browser: inSharedBrowser });
const WIDTH = 128;
const HEIGHT = 72;
const TARGET = ["-0.77568376800905379746948350393", "0.13646736829469012473327440961"];

const dive = (tracks, scene) => ({
  duration: 4,
  fps: 30,
  size: [WIDTH, HEIGHT],
  scene: { mode: "mandelbrot", center: TARGET, iterations: 1500, ...scene },
  tracks: { zoom: keys([0, 1e9, "linear"], [4, 16e9]), ...tracks },
});
const renderFrames = (fields, times, options) =>
  lab("renderFrames", JSON.stringify({ version: 1, ...fields }), times, options);

/** The PSNR of two frames over the pixels where `isInside(x, y)`, with x and y from −1/2 to 1/2. */
const psnrWithin = (a, b, isInside) => {
  const pick = ({ bytes }) =>
    bytes.filter(
      (_, index) =>
        index % 4 < 3 && isInside(((index >> 2) % WIDTH) / WIDTH - 0.5, (index >> 2) / WIDTH / HEIGHT - 0.5),
    );
  return psnr(pick(a), pick(b));
};

/** Four concentric rectangular rings that cover the picture. */
const RINGS = [0, 0.125, 0.25, 0.375].map(
  (from) => (x, y) => Math.abs(Math.max(Math.abs(x), Math.abs(y)) - from - 0.0625) <= 0.0625,
);

test.each([
  ["straight down", dive()],
  [
    "out, while turning",
    dive({ zoom: keys([0, 16e9, "linear"], [4, 1e9]), rotation: keys([0, 0, "linear"], [4, 90]) }),
  ],
  [
    "toward a target off the centre",
    dive({ center: keys([0, ["-0.775683766", "0.136467369"], "linear"], [4, TARGET]) }),
  ],
  [
    "while the colours and the light move",
    dive(
      { paletteOffset: keys([0, 0], [4, 2]), lightAngle: keys([0, 0], [4, 360]) },
      { light: 1, outline: 0.5, iterations: "auto" },
    ),
  ],
  ["across the depth at which the distance comes in", dive({ zoom: keys([0, 3e11, "linear"], [4, 48e11]) })],
])("a dive %s is resampled, and in every ring is nearer the truth than one sample is", async (_, fields) => {
  const times = [1.1, 1.5, 1.9, 2.05, 2.31];
  const truth = await renderFrames(fields, times, { reuse: false, samples: 16 });
  const plain = await renderFrames(fields, times, { reuse: false, samples: 1 });
  const reused = await renderFrames(fields, times, { samples: 1 });
  expect(reused.frames.filter(({ isResampled }) => isResampled).length).toBeGreaterThanOrEqual(4);
  for (const [k, frame] of reused.frames.entries()) {
    for (const ring of RINGS)
      expect(psnrWithin(frame, truth.frames[k], ring)).toBeGreaterThanOrEqual(
        psnrWithin(plain.frames[k], truth.frames[k], ring),
      );
  }
});

test("the picture does not jump where the dive switches to the next zoom image", async () => {
  // The zoom passes 2³¹ between two frames. Two times this close show the same view.
  const switchTime = Math.ceil(Math.log2(2 ** 31 / 1e9) * 30) / 30;
  const { frames } = await renderFrames(dive(), [switchTime - 1e-5, switchTime + 1e-5], { samples: 1 });
  expect(frames.map(({ isResampled }) => isResampled)).toEqual([true, true]);
  expect(psnrWithin(...frames, () => true)).toBeGreaterThan(42);
});

test("a first frame that is alone on its zoom level is resampled like the rest", async () => {
  const { frames } = await renderFrames(dive({ zoom: keys([0, 2 ** 30 * 0.99, "linear"], [4, 2 ** 34]) }), [0], {
    samples: 1,
  });
  expect(frames[0].isResampled).toBe(true);
});

test("however long the dive, two zoom images are kept", async () => {
  const fields = dive({ zoom: keys([0, 1e9, "linear"], [4, 1e12]) });
  const { frames, zoomImagesKept } = await renderFrames(
    fields,
    Array.from({ length: 16 }, (_, k) => k / 4 + 0.1),
    { samples: 1 },
  );
  expect([frames.filter(({ isResampled }) => isResampled).length > 12, zoomImagesKept]).toEqual([true, 2]);
});

test.each([
  ["the fractal moves", dive({ start: keys([0, [0, 0]], [4, [1e-9, 0]]) })],
  ["the camera stands still", dive({ zoom: keys([0, 1e9]) })],
  ["there are too few frames for resampling to save time", dive({ zoom: keys([0, 1e9, "linear"], [4, 1e30]) })],
  ["iterating is cheap", dive({ zoom: keys([0, 1, "linear"], [4, 16]) })],
])("nothing is resampled where %s", async (_, fields) => {
  expect((await renderFrames(fields, [1.5], { samples: 1 })).frames[0].isResampled).toBe(false);
});

test("a frame is the same wherever the render began; --no-reuse gives the still", async () => {
  const file = timeline("dive.json", dive());
  const render = (folder, from, ...options) =>
    succeed("render", file, "-o", `${folder}/%d.png`, "--samples", "1", "--from", from, "--to", "1.6", ...options);
  await render("early", "0.5");
  await render("late", "1.5");
  await render("plain", "1.5", "--no-reuse");
  await succeed("still", file, "-o", "still.png", "--samples", "1", "--at", "1.5");
  const [early, late, plain, still] = ["early/30", "late/0", "plain/0", "still"].map((name) =>
    readFileSync(path(`${name}.png`)),
  );
  expect([early.equals(late), plain.equals(still), late.equals(plain)]).toEqual([true, true, false]);
});
