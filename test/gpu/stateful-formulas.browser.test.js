// Formulas that converge, or that read more than z and c, against loops written out here.
import { describe, expect, test } from "vitest";
import { PRESETS } from "../../src/scene/presets.ts";
import { fractionDiffering } from "../support/compare.js";
import { openLab } from "../support/engines.js";

const SIZE = { width: 64, height: 36 };
const ONE_PIXEL = { width: 1, height: 1 };

const plus = (...terms) => terms.reduce(([a, b], [c, d]) => [a + c, b + d]);
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const scaled = (k, [a, b]) => [k * a, k * b];
const over = (z, [c, d]) => scaled(1 / (c * c + d * d), times(z, [c, -d]));
const square = (z) => times(z, z);
const fold = ([a, b]) => [Math.abs(a), Math.abs(b)];

function pointsOf({ center = [0, 0], zoom = 1 }, { width, height }) {
  const step = 4 / zoom / Math.min(width, height);
  return Array.from({ length: width * height }, (_, at) => [
    center[0] + ((at % width) + 0.5 - width / 2) * step,
    center[1] - (Math.floor(at / width) + 0.5 - height / 2) * step,
  ]);
}

/** The counts of a scene. `stepFrom` is given each orbit's c and pixel, and returns its step, which may keep state. */
function countsOf(scene, stepFrom) {
  const { mode, start = [0, 0], escape: ending = "radius", bailout = 256, iterations } = scene;
  return pointsOf(scene, SIZE).map((pixel) => {
    const step = stepFrom(mode === "mandelbrot" ? pixel : scene.c, pixel);
    let z = mode === "mandelbrot" ? start : pixel;
    let previous = [0, 0];
    for (let n = 0; n < iterations; n++) {
      [previous, z] = [z, step(z, previous, n)];
      if (ending !== "converge" && Math.hypot(...z) > bailout) return n + 1;
      if (ending !== "radius" && Math.hypot(z[0] - previous[0], z[1] - previous[1]) < 0.001) return n + 1;
    }
    return -1;
  });
}

const CASES = [
  [
    "Newton's method with c in it",
    { formula: "newton(z^3 + (c - 1)z - c)", mode: "mandelbrot", escape: "converge", center: [0.1, 0.6] },
    (c) => (z) => over(plus(scaled(2, times(z, square(z))), c), plus(scaled(3, square(z)), c, [-1, 0])),
  ],
  [
    "the second Magnet",
    { ...PRESETS["magnet-2"], center: [1.2, 0.1], zoom: 1.3 },
    (c) => (z) => {
      const less1 = plus(c, [-1, 0]);
      const less2 = plus(c, [-2, 0]);
      const top = plus(times(z, square(z)), scaled(3, times(less1, z)), times(less1, less2));
      return square(over(top, plus(scaled(3, square(z)), scaled(3, times(less2, z)), times(less1, less2), [1, 0])));
    },
  ],
  [
    "the Spider, as it is usually written",
    PRESETS.spider,
    (c) => {
      let constant = c;
      return (z) => {
        const next = plus(square(z), constant);
        constant = plus(scaled(0.5, constant), next);
        return next;
      };
    },
  ],
  [
    "pixel and n in Julia mode",
    { formula: "z^2 + c + pixel/(n + 2)", c: [-0.7, 0.3], zoom: 1.5 },
    (c, pixel) => (z, _, n) => plus(square(z), c, scaled(1 / (n + 2), pixel)),
  ],
  [
    "a hybrid with zprev and if",
    { formula: "z^2 + c; if(im(z), z^2, -z^2) + c + zprev/4; (abs(re(z)) + i*abs(im(z)))^2 + c", mode: "mandelbrot" },
    (c) => (z, previous, n) =>
      plus(c, [square(z), plus(scaled(z[1] >= 0 ? 1 : -1, square(z)), scaled(0.25, previous)), square(fold(z))][n % 3]),
  ],
];

describe.each(["auto", "cpu"])("on %s", (engine) => {
  const lab = openLab(engine);

  test.each(CASES)("%s has the counts of a plain loop", async (_, values, stepFrom) => {
    const scene = { ...values, iterations: 40 };
    const expected = countsOf(scene, stepFrom);
    expect(new Set(expected).size).toBeGreaterThan(12);
    expect(fractionDiffering(await lab("measure", scene, SIZE, "count"), expected, 0)).toBeLessThan(0.01);
  });

  test("zprev, n and the turn last through an orbit of several draws", async () => {
    // z is (n + 1)/64 until it passes 256 at step 16,384. Only the right turn at step 15,001 ends it sooner.
    const scene = { center: [1 / 64, 0], iterations: 30_000 };
    const counts = [];
    for (const turns of [
      ["2z - zprev", "2z - zprev", "if(n - 15000, 1000, 2z - zprev)"],
      ["2z - zprev", "2z - zprev", "if(n - 25000, 1000, 2z - zprev)"],
    ])
      counts.push(...(await lab("measure", { ...scene, formula: turns.join(";") }, ONE_PIXEL, "count")));
    expect(counts).toEqual([15_003, 16_384]);
  });

  const TWO_ROOTS = { formula: "newton(z^2 - 1)", escape: "converge", iterations: 60 };

  test("the smooth count has no step where the count has one", async () => {
    const row = { width: 400, height: 1 };
    const scene = { ...TWO_ROOTS, center: [0.25, 0.3], zoom: 4000 };
    const largestStep = (values) => Math.max(...values.slice(1).map((value, at) => Math.abs(value - values[at])));
    expect(new Set(await lab("measure", scene, row, "count")).size).toBeGreaterThan(3);
    expect(largestStep(await lab("measure", scene, row, "smooth"))).toBeLessThan(0.1);
  });

  test("the distance is that to the edge of the basin, which for z² − 1 is the imaginary axis", async () => {
    for (const x of [0.3, -0.02, 0.001]) {
      const [distance] = await lab("measure", { ...TWO_ROOTS, center: [x, 0.4], zoom: 4 }, ONE_PIXEL, "distance");
      expect(distance / Math.abs(x)).toBeGreaterThan(0.5);
      expect(distance / Math.abs(x)).toBeLessThan(2);
    }
  });

  test("each root has one colour of its own", async () => {
    const scene = { ...TWO_ROOTS, roots: 1, rootSteps: 1e9, paletteScale: 0, palette: "spectrum" };
    const bytes = await lab("draw", scene, { width: 8, height: 4 });
    const colorAt = (pixel) => bytes.slice(4 * pixel, 4 * pixel + 3);
    const difference = (a, b) => Math.max(...colorAt(a).map((byte, channel) => Math.abs(byte - colorAt(b)[channel])));
    expect(Math.max(difference(0, 19), difference(7, 12))).toBeLessThan(3);
    expect(difference(0, 7)).toBeGreaterThan(40);
  });

  test("a division by zero ends an orbit, and one that never converges is inside", async () => {
    expect(await lab("measure", TWO_ROOTS, ONE_PIXEL, "count")).toEqual([1]);
    // Newton's method for z³ − 2z + 2 goes from 0 to 1 and back for ever.
    const cycling = { ...TWO_ROOTS, formula: "newton(z^3 - 2z + 2)", center: [0.01, 0], interior: "#00f", light: 1 };
    expect((await lab("draw", cycling, ONE_PIXEL)).slice(0, 3)).toEqual([0, 0, 255]);
  });
});
