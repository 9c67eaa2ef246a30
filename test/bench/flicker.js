// How much `equalize` flickers, beside plain smooth colouring and an equalisation of each frame's own pixels.
import { launchWith, openScript } from "../support/browser.js";
import { bundle } from "../support/bundle.js";
import { PARTS, printTable, settings } from "./tools.js";

const SIZE = { width: 192, height: 108 };
const FRAMES = 90;
const keys = (from, to) => [
  { t: 0, value: from, ease: "linear" },
  { t: FRAMES / 60, value: to },
];
const VALLEY = { mode: "mandelbrot", center: ["-0.77568376800905379746948350393", "0.13646736829469012473327440961"] };
const CLIPS = {
  "a dive": { scene: { ...VALLEY, iterations: 500 }, tracks: { zoom: keys(300, 1200) } },
  "a dive from zoom images": { scene: { ...VALLEY, iterations: 2500 }, tracks: { zoom: keys(1e9, 4e9) } },
  "a morph of a Julia set": { scene: { zoom: 1.6, iterations: 500 }, tracks: { c: keys([-0.8, 0.2], [-0.77, 0.17]) } },
  "a morph that gains an inside": {
    scene: { zoom: 1.6, iterations: 500 },
    tracks: { c: keys([-0.4, 0.62], [-0.4, 0.55]) },
  },
  "a dive in a kaleidoscope": {
    scene: { ...VALLEY, iterations: 500, kaleidoscope: 1 },
    tracks: { zoom: keys(300, 1200) },
  },
};

/** Runs in the page. Gives the root mean square and the largest flicker of each colouring, in 8-bit levels. */
async function measureClip(clip, size, frames) {
  const { lab } = window;
  const times = Array.from({ length: frames }, (_, frame) => frame / 60);
  const textOf = (values) =>
    JSON.stringify({ version: 1, duration: 2, fps: 60, ...clip, scene: { ...clip.scene, ...values } });
  const recorded = async (values) =>
    (await lab.renderFrames(textOf(values), times, { size, samples: 4 })).frames.map(({ bytes }) => bytes);

  // The colours of the palette, for the equalisation that is done here.
  const palette = [];
  for (let entry = 0; entry <= 256; entry++)
    palette.push(
      await lab.draw({ center: [9, 0], paletteScale: 0, paletteOffset: entry / 256 }, { width: 1, height: 1 }),
    );
  const timeline = lab.readTimeline(textOf({}), "bench");
  const counts = [];
  for (const time of times) counts.push(await lab.measure(lab.sceneAt(timeline, time), size, "smooth"));
  const ranked = counts.map((frame) => {
    const order = [...frame.keys()].filter((pixel) => frame[pixel] >= 0).sort((a, b) => frame[a] - frame[b]);
    const colors = new Float32Array(4 * frame.length);
    for (const [rank, pixel] of order.entries()) {
      const position = (256 * rank) / order.length;
      const [low, high] = palette.slice(position, position + 2);
      colors.set(
        low.map((level, channel) => level + (high[channel] - level) * (position % 1)),
        4 * pixel,
      );
    }
    return colors;
  });

  // Flicker is the fourth difference in time, which motion hardly has, scaled so that white noise gives its own deviation.
  // It is taken where the counts change smoothly, and averaged over each square of 12 pixels to leave out dither.
  const DIFFERENCE = [1, -4, 6, -4, 1].map((weight) => weight / Math.sqrt(70));
  const flickerOf = (pictures) => {
    const levels = times.slice(4).map((_, first) => {
      const bend = (list, at) => DIFFERENCE.reduce((sum, weight, step) => sum + weight * list[first + step][at], 0);
      const squares = new Map();
      for (const [pixel, count] of counts[first + 2].entries()) {
        const neighbours = [pixel - 1, pixel + 1, pixel - size.width, pixel + size.width];
        const isCalm = count > 0 && neighbours.every((other) => Math.abs(counts[first + 2][other] - count) < 0.6);
        if (!isCalm || Math.abs(bend(counts, pixel)) > 0.02) continue;
        const key = `${Math.floor((pixel % size.width) / 12)} ${Math.floor(pixel / size.width / 12)}`;
        if (!squares.has(key)) squares.set(key, []);
        squares.get(key).push(pixel);
      }
      const means = [...squares.values()]
        .filter((pixels) => pixels.length > 100)
        .flatMap((pixels) =>
          [0, 1, 2].map(
            (channel) => pixels.reduce((sum, at) => sum + bend(pictures, 4 * at + channel), 0) / pixels.length,
          ),
        );
      return Math.hypot(...means) / Math.sqrt(means.length);
    });
    return [Math.hypot(...levels) / Math.sqrt(levels.length), Math.max(...levels)];
  };
  return [await recorded({}), await recorded({ equalize: 1 }), ranked].map(flickerOf);
}

export async function flicker() {
  const browser = await launchWith(await import(PARTS), settings.engine);
  const page = await openScript(browser, await bundle("test/support/lab-page.js"));
  const rows = [];
  for (const [name, clip] of Object.entries(CLIPS)) {
    const results = await page.evaluate(measureClip, clip, SIZE, FRAMES);
    rows.push([name, ...results.map(([mean, worst]) => `${mean.toFixed(2)} (${worst.toFixed(2)})`)]);
  }
  await browser.close();
  printTable(
    `Flicker in 8-bit levels over ${FRAMES} frames at 60 a second: root mean square (worst frame)`,
    ["clip", "smooth", "`equalize`", "each frame's own pixels"],
    rows,
  );
}
