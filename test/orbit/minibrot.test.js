import { expect, test } from "vitest";
import { log10 } from "../../src/math/exact.ts";
import { findMinibrot } from "../../src/orbit/minibrot.ts";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { exactCounter } from "../support/big-orbit.js";
import { workspace } from "../support/command.js";
import PLACES from "../support/deep-places.json";
import HYBRID_PLACES from "../support/hybrid-places.json";

const { run, succeed, timeline } = workspace();
const SIZE = { width: 400, height: 400 };
const find = (scene, offset = [0, 0]) =>
  findMinibrot({ scene: { ...DEFAULT_SCENE, mode: "mandelbrot", ...scene }, size: SIZE, offset });

/** Checks points of the Mandelbrot set, and points near it, where a minibrot's view should have them. */
function expectWholeSetIn(view) {
  const countAt = exactCounter({ ...view, mode: "mandelbrot", iterations: view.iterations / 10 }, SIZE);
  const [cos, sin] = [Math.cos, Math.sin].map((wave) => wave((view.rotation * Math.PI) / 180));
  const isInside = ([x, y]) => countAt(200 + 100 * (x * cos - y * sin), 200 - 100 * (x * sin + y * cos)) < 0;
  expect(
    [
      [0.2, 0],
      [-1, 0],
      [-0.12, 0.75],
      [0.4, 0],
      [-1, 0.45],
      [0, 1.2],
    ].map(isInside),
  ).toEqual([true, true, true, false, false, false]);
}

test("the minibrot on the needle is the real root of c³ + 2c² + c + 1, from outside or from inside", () => {
  for (const camera of [
    { center: [-1.75, 0.02], zoom: 5 },
    { center: [-1.757, 0.001], zoom: 1e6 },
  ]) {
    const { period, size, view } = find(camera);
    expect([period, view.center[1], view.rotation]).toEqual([3, 0, 0]);
    expect(view.center[0]).toBeCloseTo(-1.754877666246693, 9);
    expect(size).toBeCloseTo(0.019, 3);
  }
});

test("at depth, the view shows the whole set again, the right way up", () => {
  const { view } = find({ center: [0, 1], zoom: 1e50 }, [60, 30]);
  expect(log10(view.zoom)).toBeGreaterThan(95);
  expectWholeSetIn(view);
});

test("a hybrid's minibrot has a whole number of rounds as its period, and fills the view as the whole set does", () => {
  const place = HYBRID_PLACES["powers 2 and 3"];
  const { period, view } = find({ ...place, zoom: 1e20 });
  expect(period % 2).toBe(0);
  expectWholeSetIn({ ...place, ...view });
  expect(() => find({ formula: "z^2 + c; sin(z) + c" })).toThrow("hybrids of those");
});

test.each(["the Burning Ship", "the Tricorn", "z⁷ + c"])(
  "in %s the centre is inside, and the view's edge is not",
  (name) => {
    const { view } = find({ ...PLACES[name], zoom: 1e20 });
    const countAt = exactCounter({ ...PLACES[name], ...view, iterations: view.iterations / 20 }, SIZE);
    expect(countAt(200, 200)).toBe(-1);
    expect(Math.max(countAt(0, 0), countAt(400, 0))).toBeGreaterThan(0);
  },
);

test("a bulb is not a minibrot, and neither is empty space or a Julia set", () => {
  expect(() => find({ center: [-0.12, 0.75], zoom: 50 })).toThrow("No minibrot was found");
  expect(() => find({ center: [2, 2], zoom: 50 })).toThrow("No minibrot was found");
  expect(() => find({ mode: "julia" })).toThrow('Set "mode" to "mandelbrot"');
  expect(() => find({ formula: "sin(z) + c" })).toThrow("can be found for z^n + c");
});

test("the command prints what it finds at a pixel, and refuses one outside the picture", async () => {
  const file = timeline("set.json", { size: [400, 400], scene: { mode: "mandelbrot" } });
  const { stdout } = await succeed("minibrot", file, "--pixel", "184,96");
  expect(JSON.parse(stdout)).toMatchObject({
    period: 4,
    center: [expect.closeTo(-0.1565201668, 9), expect.closeTo(1.0322471089, 9)],
  });
  expect(await run("minibrot", file, "--pixel", "400,0")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("outside a picture of 400x400"),
  });
});
