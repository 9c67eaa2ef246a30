// The expected values come from the textbook definitions, along orbits that are iterated in BigInt.
import { describe, expect, test } from "vitest";
import minibrot from "../reference/deep-minibrot-1e100.json";
import { exactCounter } from "../support/big-orbit.js";
import { largestDifference } from "../support/compare.js";
import PLACES from "../support/deep-places.json";
import { openLab } from "../support/engines.js";
import { channelOf } from "../support/field-channels.js";

const SIZE = { width: 8, height: 6 };
const ONE_PIXEL = { width: 1, height: 1 };
const VIEWS = {
  "the Mandelbrot set": { mode: "mandelbrot", center: [-0.6, 0.11], zoom: 2, iterations: 200 },
  "a cubic Julia set": { formula: "z^3 + c", c: [0.5, 0.4], center: [0.1, 0.05], zoom: 2, iterations: 200 },
  "a deep zoom": { mode: "mandelbrot", center: [0, 1], zoom: 1e30, iterations: 300 },
  "a deep Burning Ship": PLACES["the Burning Ship"],
  "a deep Julia set of the Tricorn": PLACES["a Julia set of the Tricorn"],
};

const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
const sizeOf = (z) => Math.hypot(...z);

/** The c and the orbit, from z₁ on, of each pixel that escapes, and whose last z hardly changes with a tiny move. */
const escapingOrbits = (view) => ORBITS.get(view) ?? ORBITS.set(view, findOrbits(view)).get(view);
const ORBITS = new Map();

function findOrbits(view) {
  const countAt = exactCounter(view, SIZE);
  return Array.from({ length: SIZE.width * SIZE.height }, (_, pixel) => {
    const x = (pixel % SIZE.width) + 0.5;
    const y = Math.floor(pixel / SIZE.width) + 0.5;
    const orbit = [];
    const moved = [];
    const count = countAt(x, y, (z) => orbit.push(z));
    countAt(x + 1 / 1024, y, (z) => moved.push(z));
    const isStable = count > 0 && sizeOf(minus(orbit.at(-1), moved.at(-1))) < 0.2 * sizeOf(orbit.at(-1));
    return isStable ? [{ pixel, orbit, c: view.mode === "mandelbrot" ? orbit[0] : view.c }] : [];
  }).flat();
}

/** Where |z| lies between the bounds that the triangle inequality gives it. */
function triangleTerms({ orbit, c }) {
  return orbit.map((z) => {
    const side = sizeOf(minus(z, c));
    const least = Math.abs(side - sizeOf(c));
    return side < 1e-12 ? 0 : (2 * (sizeOf(z) - least)) / (side + sizeOf(c) - least) - 1;
  });
}

function curvatureTerms({ orbit }) {
  const moves = orbit.map((z, step) => minus(z, orbit[step - 1] ?? [0, 0]));
  return moves.map((move, step) => {
    if (step === 0) return 0;
    const turn = Math.atan2(move[1], move[0]) - Math.atan2(moves[step - 1][1], moves[step - 1][0]);
    return (2 * Math.acos(Math.cos(turn))) / Math.PI - 1;
  });
}

function fadingMean(terms) {
  const weights = terms.map((_, step) => 0.95 ** (terms.length - step));
  return terms.reduce((sum, term, step) => sum + term * weights[step], 0) / weights.reduce((a, b) => a + b);
}

describe.each([
  ["triangleAverage", "triangleMean", triangleTerms],
  ["curvatureAverage", "turningMean", curvatureTerms],
])("%s", (name, channel, termsOf) => {
  test.each(Object.entries(VIEWS))("is the textbook's mean in %s", (_, view) => {
    const values = channelOf({ ...view, [name]: 1 }, SIZE, channel);
    const degree = view.formula?.includes("^3") ? 3 : 2;
    const errors = escapingOrbits(view).map((point) => {
      const terms = termsOf(point);
      const share = 1 + Math.log(Math.log(256) / Math.log(sizeOf(point.orbit.at(-1)))) / Math.log(degree);
      return Math.abs(values[point.pixel] - (share * fadingMean(terms) + (1 - share) * fadingMean(terms.slice(0, -1))));
    });
    expect(errors.length).toBeGreaterThan(20);
    expect(Math.max(...errors)).toBeLessThan(0.002);
  });

  test.each([
    { formula: "z^2 + c" },
    { formula: "z^p + c", p: 2.3, bailout: 6 },
    { formula: "9z^3 + c", mode: "mandelbrot" },
    { formula: "z^2 + c; z^3 + c" },
    { formula: "z^2 + c", bailout: 1e18 },
    { formula: "newton(z^3 - 1)", escape: "converge", c: [0, 0] },
  ])("has no seams between counts for %j", (fractal) => {
    const line = { width: 3000, height: 1 };
    const scene = { c: [0.1, 0.2], center: [2.6, 0.9], zoom: 4000, ...fractal, [name]: 1 };
    const values = channelOf(scene, line, channel);
    const range = Math.max(...values) - Math.min(...values);
    expect(range).toBeGreaterThan(0.01);
    expect(largestDifference(values.slice(1), values.slice(0, -1))).toBeLessThan(range / 40);
  });
});

describe("atom domains", () => {
  const nearMinibrot = { ...minibrot.timeline.scene, zoom: "4e97", iterations: 4000 };
  test.each([...Object.entries(VIEWS), ["the surroundings of a deep minibrot", nearMinibrot]])(
    "give the step and the size of the nearest pass to 0 in %s",
    (_, view) => {
      const scene = { ...view, atomDomains: 1 };
      const periods = channelOf(scene, SIZE, "atomPeriod");
      const radii = channelOf(scene, SIZE, "atomRadius");
      const points = escapingOrbits(view);
      expect(points.length).toBeGreaterThan(20);
      for (const { pixel, orbit } of points) {
        const sizes = orbit.map(sizeOf);
        const least = Math.min(...sizes);
        // Passes within a thousandth of each other count as equally near.
        expect(sizes[periods[pixel] - 1] / least).toBeLessThan(1.001);
        const before = Math.min(...sizes.slice(0, periods[pixel] - 1));
        expect(radii[pixel]).toBeCloseTo(least / before, 2);
      }
    },
  );
});

describe("the period of the cycle", () => {
  const CYCLE = { interiorShading: 1, interiorColoring: "cycle" };
  const periodsOf = (view, size = ONE_PIXEL) => channelOf({ ...CYCLE, ...view }, size, "nearestPass");

  test.each([
    [1, [0, 0]],
    [2, [-1, 0]],
    [3, [-0.122561, 0.744862]],
    [3, [-1.754878, 0]],
    [4, [-1.310703, 0]],
    [4, [0.282271, 0.530061]],
    [5, [-0.50434, 0.562766]],
    [6, [-1.772893, 0]],
    [8, [-1.381547, 0]],
    [16, [-1.396945, 0]],
  ])("is %d at the nucleus %j, at any depth, and in that Julia set", (period, c) => {
    for (const zoom of [100, 1e30]) expect(periodsOf({ mode: "mandelbrot", center: c, zoom })).toEqual([period]);
    expect(periodsOf({ c, center: [0.001, 0.002], zoom: 100 })).toEqual([period]);
  });

  test("is 1 throughout the main cardioid and 2 throughout its largest bulb", () => {
    for (let turn = 0; turn < 1; turn += 1 / 37) {
      for (const size of [0.5, 0.95]) {
        // A cycle with the multiplier λ lies at c = λ/2 − λ²/4 for period 1, and at c = λ/4 − 1 for period 2.
        const [x, y] = [Math.cos, Math.sin].map((part) => size * part(2 * Math.PI * turn));
        const centers = [
          [x / 2 - (x * x - y * y) / 4, y / 2 - (x * y) / 2],
          [x / 4 - 1, y / 4],
        ];
        expect(centers.flatMap((center) => periodsOf({ mode: "mandelbrot", center, zoom: 100 }))).toEqual([1, 2]);
      }
    }
  });

  test("is that of a deep minibrot, or a multiple in its bulbs", () => {
    const view = { ...minibrot.timeline.scene, zoom: "3e101" };
    const sizes = [];
    exactCounter({ ...view, iterations: 2000 }, ONE_PIXEL)(0.5, 0.5, (z) => sizes.push(sizeOf(z)));
    const period = sizes.findIndex((size) => size < 1e-30) + 1;
    const size = { width: 24, height: 18 };
    const inside = periodsOf(view, size).filter((each) => each >= period);
    expect(period).toBeGreaterThan(100);
    expect(inside.filter((each) => each === period).length).toBeGreaterThan(10);
    expect(inside).toContain(2 * period);
    expect(inside.filter((each) => each % period !== 0)).toEqual([]);
  });
});

test.each([
  ["nearest", "cycle"],
  ["cycle", "period"],
  ["atom", "cycle"],
])("over an interior by %s, a layer's interior by %s is as it is by itself", (below, interiorColoring) => {
  const draw = (values) =>
    openLab("cpu")("draw", { ...VIEWS["the Mandelbrot set"], interiorShading: 1, ...values }, SIZE);
  const layers = [{ blend: "normal", opacity: 1, scene: { interiorColoring } }];
  expect(largestDifference(draw({ interiorColoring: below, layers }), draw({ interiorColoring }))).toBeLessThanOrEqual(
    1,
  );
});
