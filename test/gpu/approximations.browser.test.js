// The default preset leaves work out. Each way of doing so is held against a picture that does all of it.
import { describe, expect, test } from "vitest";
import { decibels, fractionDiffering, largestDifference, meanSquaredError } from "../support/compare.js";
import { openLab } from "../support/engines.js";

const lab = openLab("auto");
/** The smallest picture that looks orbits up in a Julia map. */
const SIZE = { width: 256, height: 144 };
const JULIA = { c: [-0.78, 0.14], zoom: 2.4, iterations: 300, center: [0.1, 0.05] };
const psnr = (picture, truth) => decibels(meanSquaredError(picture, truth));
const expose = (scene, samples, request, options = {}) =>
  lab("expose", scene, { size: SIZE, samples, ...request }, options);

describe.each([1, 4])("with %d lanes", (lanes) => {
  test.each([
    ["light and stripes", { light: 0.7, stripes: 0.6 }],
    ["an outline and a trap", { outline: 1, outlineWidth: 6, trap: 0.6 }],
    ["a transcendental formula", { formula: "z*sin(z) + c", c: [-0.88, 0.27], bailout: 50, light: 0.6 }],
    ["a kaleidoscope", { kaleidoscope: 1, kaleidoscopeFolds: 7, kaleidoscopeAngle: 20, light: 0.6 }],
  ])("four samples of %s are as near to 64 with the short cuts as without", async (_, look) => {
    const scene = { ...JULIA, ...look };
    const truth = await expose(scene, 64, { isAdaptive: false }, { lanes });
    const exact = await expose(scene, 4, { isAdaptive: false }, { lanes });
    const quick = await expose(scene, 4, { isAdaptive: true }, { lanes });
    expect(quick).not.toEqual(exact);
    expect(psnr(quick, truth)).toBeGreaterThan(psnr(exact, truth) - 0.5);
  });
});

test.each([
  [256, 144],
  [101, 57],
])("half of a centred Julia set of %d×%d gives the whole, lit from one side", async (width, height) => {
  const scene = { ...JULIA, c: [-0.4, 0.62], iterations: 60, light: 1, stripes: 0.5, rotation: 25 };
  const request = { size: { width, height }, isAdaptive: false };
  const halved = await expose({ ...scene, center: [0, 0] }, 4, request);
  const whole = await expose({ ...scene, center: [1e-12, 0] }, 4, request);
  expect(fractionDiffering(halved, whole, 2)).toBeLessThan(0.005);
});

test("what a letterbox hides is not drawn, and what an earlier frame left there is never seen", async () => {
  const scene = { ...JULIA, letterbox: 1, bloom: 1, aberration: 3 };
  const white = { c: [0, 0], zoom: 100, interior: "white", exposure: 2 };
  expect(await lab("draw", [white, scene], SIZE, 4)).toEqual(await lab("draw", scene, SIZE, 4));
});

test.each([
  ["plain", {}],
  ["lit and striped", { light: 0.7, stripes: 0.5 }],
  [
    "round a minibrot",
    { zoom: 2e17, iterations: 9000, center: ["-0.77567570587272668405245232", "0.136461148364381186089060959"] },
  ],
  ["of a Julia set", { mode: "julia", c: [0, 1], center: [0, 1], zoom: 1e12 }],
])("a zoom image by blocks, %s, is nearly as near the truth as one of exact samples", async (_, look) => {
  const center = ["-0.77568376800905379746948350393", "0.13646736829469012473327440961"];
  const scene = { mode: "mandelbrot", center, zoom: 1e10, iterations: 1500, depthContrast: 0, ...look };
  const size = { width: 126, height: 72 };
  const truth = await expose(scene, 16, { size, isAdaptive: false });
  const exact = await expose(scene, 1, { size });
  const images = await lab("zoomImage", scene, size);
  expect(new Set(truth).size).toBeGreaterThan(50);
  expect(psnr(images[0], truth)).toBeGreaterThan(psnr(exact, truth) - 0.5);
  // The second time, the deep kernels try to finish in one draw.
  expect(images[1]).toEqual(images[0]);
});

test("a deep picture that outgrows one draw, after one that did not, is finished all the same", async () => {
  const center = ["-0.77567570587272668405245232", "0.136461148364381186089060959"];
  const long = { mode: "mandelbrot", center, zoom: 2e17, iterations: 9000 };
  const size = { width: 45, height: 27 };
  const options = { chunkTurns: 60 };
  const afterShort = await lab("draw", [{ ...long, iterations: 20 }, long], size, 1, options);
  expect(afterShort).toEqual(await lab("draw", long, size, 1, options));
});

test("sharpening steepens an edge, and at no strength changes nothing", async () => {
  const disc = { c: [0, 0], zoom: 1, iterations: 50, palette: ["#606060"], interior: "#a0a0a0" };
  const plain = await expose(disc, 4, {});
  const [none, some] = await Promise.all(
    [0, 0.45].map((sharpening) => expose(disc, 4, { sharpening }, { sharpens: true })),
  );
  const middleRow = (bytes) => bytes.filter((_, at) => at % 4 === 0 && Math.floor(at / 4 / SIZE.width) === 72);
  expect(largestDifference(none, plain)).toBeLessThanOrEqual(1);
  expect(Math.max(...middleRow(some))).toBeGreaterThan(0xa0 + 3);
  expect(Math.min(...middleRow(some))).toBeLessThan(0x60 - 3);
  expect(Math.abs(middleRow(some)[128] - 0xa0)).toBeLessThanOrEqual(1);
});

test("the polynomials for sRGB are within a fiftieth of a level of the standard's curves", async () => {
  const main = `uniform float level; out vec4 results;
    void main() { results = vec4(decodeSrgb(vec3(level)).x, encodeSrgb(vec3(level * level)).x, 0.0, 0.0); }`;
  const shader = { files: ["color/srgb.glsl", "(formula)"], defines: {}, formula: main };
  const encode = (light) => (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
  for (let byte = 0; byte <= 255; byte += 5) {
    const level = byte / 255;
    const [decoded, encoded] = await lab("probe", { shader, uniforms: { level } });
    expect(Math.abs(encode(decoded) - level)).toBeLessThan(0.02 / 255);
    expect(Math.abs(encoded - encode(level ** 2))).toBeLessThan(0.02 / 255);
  }
});
