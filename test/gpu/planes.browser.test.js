import { describe, expect, test } from "vitest";
import { fractionDiffering, largestDifference } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import { cameraPoint, directionAt, pointOfDirection } from "../support/sphere.js";

const SIZE = { width: 48, height: 32 };
const MANDELBROT = { mode: "mandelbrot", iterations: 60 };
const CAMERA = { center: [-0.4, 0.2], zoom: 1.3, rotation: 25 };
const LIT = { light: 1, outline: 0.6, relief: 300, outlineWidth: 60 };
const PROJECTIONS = ["sphere", "dome", "equirectangular"];

const centers = ({ width, height }) =>
  Array.from({ length: width * height }, (_, at) => [(at % width) + 0.5, Math.floor(at / width) + 0.5]);
const pixelOf = (bytes, { width }, x, y) => bytes.slice(4 * (y * width + x), 4 * (y * width + x) + 3);

/** The count of a point of the Mandelbrot set, and ln|z| then. With `steps`, the orbit takes just so many. */
function orbitOf([re, im], steps) {
  let z = [0, 0];
  for (let count = 1; count <= MANDELBROT.iterations; count++) {
    z = [z[0] ** 2 - z[1] ** 2 + re, 2 * z[0] * z[1] + im];
    if (steps ? count === steps : Math.hypot(...z) > 256) return { count, log: Math.log(Math.hypot(...z)) };
  }
  return { count: -1 };
}

/** ln|z| over the length of its gradient, by central differences. `pointAt` takes a move in pixels. */
function distanceByDifferences(pointAt) {
  const { count, log } = orbitOf(pointAt(0, 0));
  if (count < 0) return -1;
  const STEP = 1e-7;
  const slope = (x, y) => (orbitOf(pointAt(x, y), count).log - orbitOf(pointAt(-x, -y), count).log) / (2 * STEP);
  return log / Math.hypot(slope(STEP, 0), slope(0, STEP));
}

const shareWithin = (values, expected, tolerance) =>
  expected.filter((value, at) => Math.abs(values[at] / value - 1) < tolerance).length / expected.length;

describe.each(["auto", "cpu"])("on the %s engine", (engine) => {
  const lab = openLab(engine);
  const SHEARED = "w + 0.5conj(w) + 0.2i*re(w)^2";

  test.each([
    ["1/w", ([x, y]) => [x / (x * x + y * y), -y / (x * x + y * y)]],
    [SHEARED, ([x, y]) => [1.5 * x, 0.5 * y + 0.2 * x * x]],
  ])("distances through the plane %s are those that differences between pixels give", async (plane, map) => {
    const scene = { ...MANDELBROT, ...CAMERA, plane };
    const pointAt = (x, y) => map(cameraPoint(scene, [(x - 24) / 16, (16 - y) / 16]));
    const expected = centers(SIZE).map(([x, y]) => distanceByDifferences((dx, dy) => pointAt(x + dx, y + dy)));
    expect(expected.filter((distance) => distance > 0).length).toBeGreaterThan(300);
    expect(shareWithin(await lab("measure", scene, SIZE, "distance"), expected, 0.01)).toBeGreaterThan(0.99);
  });

  test("a plane is lit and outlined as the same map is when it is a part of the formula", async () => {
    const scene = { ...MANDELBROT, ...CAMERA, ...LIT, flip: true };
    const inFormula = await lab("draw", { ...scene, formula: `z^2 + ${SHEARED.replaceAll("w", "c")}` }, SIZE, 4);
    expect(fractionDiffering(await lab("draw", { ...scene, plane: SHEARED }, SIZE, 4), inFormula, 3)).toBeLessThan(
      0.01,
    );
  });

  test("a pole of the plane is drawn as a point that is far outside", async () => {
    const size = { width: 3, height: 3 };
    const scene = { ...MANDELBROT, ...LIT, plane: "1/w", palette: ["#4080c0"], outline: 0, light: 1e-9 };
    expect(pixelOf(await lab("draw", scene, size), size, 1, 1)).toEqual([0x40, 0x80, 0xc0]);
  });

  test.each(PROJECTIONS)("a tilted %s has the distances that solid geometry gives", async (projection) => {
    const scene = { ...MANDELBROT, ...CAMERA, projection, tilt: 50, flip: projection === "dome" };
    const radiansPerPixel = { sphere: 1 / (0.92 * 16), dome: Math.PI / 32, equirectangular: Math.PI / 32 }[projection];
    const measured = await lab("measure", scene, SIZE, "distance");
    const shown = centers(SIZE).flatMap((position, at) => {
      const direction = directionAt(scene, SIZE, position);
      if (!direction) return [];
      const [x, y, z] = direction;
      const level = Math.hypot(x, y);
      const east = [-y / level, x / level, 0];
      const north = [(-z * x) / level, (-z * y) / level, level];
      const moved = (a, b) =>
        direction.map((part, axis) => part + radiansPerPixel * (a * east[axis] + b * north[axis]));
      return [[measured[at], distanceByDifferences((a, b) => pointOfDirection(scene, moved(a, b)))]];
    });
    const [values, expected] = [0, 1].map((column) => shown.map((pair) => pair[column]));
    expect(shareWithin(values, expected, 0.01)).toBeGreaterThan(0.99);
  });

  test.each([false, true])("a panorama's equator is lit as Mercator's map is, with flip %s", async (flip) => {
    const size = { width: 126, height: 63 };
    const scene = { ...MANDELBROT, ...LIT, center: [-0.4, 0.2], zoom: 2, tilt: 60, flip };
    // The zoom is such that a pixel is 2π/126 wide, and the Möbius map is a turn of the sphere by 60°.
    const circle = flip ? "exp(i*w)" : "exp(-i*w)";
    const plane = `-0.4 + 0.2i + (sqrt(3)*${circle} - 1)/(sqrt(3) + ${circle})`;
    const mercator = await lab("draw", { ...scene, plane, tilt: 0, center: [0, 0], zoom: 4 / Math.PI }, size);
    const panorama = await lab("draw", { ...scene, projection: "equirectangular" }, size);
    const equator = (bytes) => bytes.slice(4 * 126 * 31, 4 * 126 * 32);
    expect(fractionDiffering(equator(panorama), equator(mercator), 3)).toBeLessThan(0.02);
  });

  test("a globe has a smooth limb at one sample, its background round it, and more light toward the lamp", async () => {
    const scene = { projection: "sphere", c: [0, 0], zoom: 4, interior: "#c00", background: "#00f", iterations: 5 };
    const unlit = await lab("draw", { ...scene, globeLight: 0 }, SIZE);
    const blueAt = ([x, y]) => 255 * Math.min(Math.max(Math.hypot(x - 24, y - 16) - 0.92 * 16 + 0.5, 0), 1);
    const blues = unlit.filter((_, at) => at % 4 === 2);
    expect(largestDifference(blues, centers(SIZE).map(blueAt))).toBeLessThan(2);
    const lit = await lab("draw", { ...scene, lightAngle: 45 }, SIZE);
    expect(pixelOf(lit, SIZE, 31, 8)[0]).toBeGreaterThan(2 * pixelOf(lit, SIZE, 16, 23)[0]);
  });

  test("a deep zoom on a sphere has the counts of a shallow one, where c = i repeats itself", async () => {
    // Round c = i the picture repeats after a zoom of 4√2 and a turn of 45°, with counts higher by 2.
    const scene = { mode: "mandelbrot", center: [0, 1], iterations: 400, projection: "equirectangular", tilt: 70 };
    const shallow = await openLab("cpu")("measure", { ...scene, zoom: 1e8 }, SIZE, "count");
    const deep = await lab("measure", { ...scene, zoom: 1e8 * 32 ** 20 }, SIZE, "count");
    const expected = shallow.map((count) => count + 80);
    expect(fractionDiffering(deep, expected, 0)).toBeLessThan(0.01);
  });
});

describe("the fast paths", () => {
  const lab = openLab("auto");
  const cpu = openLab("cpu");

  test.each([
    ["a plane that is not even", { plane: "w + 0.4" }],
    ["a tilted globe with a mirror", { projection: "sphere", tilt: 40, mirror: 1 }],
  ])("draw a centred Julia set through %s as the CPU engine does, which has none", async (_, values) => {
    const size = { width: 256, height: 144 };
    const scene = { c: [-0.5, 0.56], iterations: 40, zoom: 1.6, light: 0.7, ...values };
    const fast = await lab("render", scene, { size, samples: 4, isAdaptive: true });
    expect(fractionDiffering(fast, cpu("draw", scene, size, 4), 8)).toBeLessThan(0.01);
  });

  test("do not keep a field when the plane or the tilt changes", async () => {
    const scene = { ...MANDELBROT, projection: "dome", tilt: 30 };
    const fresh = await lab("draw", scene, SIZE);
    for (const before of [{ tilt: 0 }, { plane: "1/w" }, { projection: "sphere" }])
      expect(await lab("draw", [{ ...scene, ...before }, scene], SIZE)).toEqual(fresh);
  });

  test("leave no seam in a panorama's effects, so a half turn only swaps its halves", async () => {
    const size = { width: 192, height: 96 };
    const effects = { bloom: 2, bloomThreshold: 0.1, vignette: 1, aberration: 3 };
    const scene = { ...MANDELBROT, ...effects, projection: "equirectangular", center: [-0.3, 0.3], zoom: 2.5 };
    const front = await lab("draw", scene, size);
    const back = await lab("draw", { ...scene, rotation: 180 }, size);
    const swapped = back.map((_, at) => back[at - (at % 768) + ((at + 384) % 768)]);
    expect(fractionDiffering(front, swapped, 3)).toBeLessThan(0.005);
  });
});
