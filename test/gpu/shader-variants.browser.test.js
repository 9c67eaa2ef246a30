import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openLab } from "../support/engines.js";
import { UNOPTIMISED } from "../support/hostile-gpu.js";
import { keys, SHIPPED } from "../support/timelines.js";

// These tests count links and look at no pixel, so llvmpipe can skip its optimiser, which is most of their cost.
const lab = openLab("auto", { env: UNOPTIMISED });

const shippedText = (name) =>
  readFileSync(
    SHIPPED.find((path) => path.includes(name)),
    "utf8",
  );
const manyFeatures = {
  scene: { formula: "z^p + a*c" },
  tracks: {
    p: keys([0, 2], [4, 5]),
    light: keys([1, 0], [2, 1], [3, 0]),
    mirror: keys([3, 0], [4, 1]),
    mode: keys([0, "julia"], [2.5, "mandelbrot"]),
    iterations: keys([0, 50], [4, 20_000]),
  },
  drivers: { stripes: "sin(5t)", bloom: "sin(3t)", grain: "t - 2" },
};
const shots = [
  { t: 1, transition: "fade", scene: { mode: "mandelbrot" } },
  { t: 2, transition: "wipe", scene: { bloom: 1, trap: 1 }, titles: [{ text: "a", duration: 1.5 }] },
  { t: 3, transition: "crossfade", tracks: { stripes: keys([0.5, 0], [1, 1]) } },
];
const layers = [
  { blend: "screen", scene: { coloring: "bands" }, tracks: { opacity: keys([1, 0], [2, 1]) } },
  { blend: "add", drivers: { opacity: "sin(4t)", zoom: "value + max(t - 3, 0)" } },
];
test.each([
  ["keyed and driven layers", JSON.stringify({ version: 1, duration: 4, shots: [{ t: 0, layers }] })],
  ["a timeline of keyed and driven features", JSON.stringify({ version: 1, duration: 4, ...manyFeatures })],
  ["shots, transitions and titles", JSON.stringify({ version: 1, duration: 4, shots })],
  ["the tour", shippedText("formula-tour")],
  ["a deep dive", shippedText("long-way-down")],
])("%s compiles nothing once it is prepared", async (_, text) => {
  expect(await lab("compilesWhilePlaying", text)).toBe(0);
});
