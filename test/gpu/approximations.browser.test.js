// The default quality preset skips work in several ways. Each is compared with a picture that skips nothing.
import { describe, expect, test } from "vitest";
import { fractionDiffering, largestDifference, psnr } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import HYBRID_PLACES from "../support/hybrid-places.json";

const lab = openLab("auto");
/** The smallest size at which the renderer looks orbits up in a Julia map. */
const SIZE = { width: 256, height: 144 };
const JULIA = { c: [-0.78, 0.14], zoom: 2.4, iterations: 300, center: [0.1, 0.05] };
const render = (scene, samples, request, options = {}) =>
  lab("render", scene, { size: SIZE, samples, ...request }, options);

/** The 64-sample picture of each scene, which both numbers of lanes are compared with. */
const groundTruths = new Map();

describe.each([4, 1])("with %d lanes", (lanes) => {
  test.each([
    ["light and two averages", { light: 0.7, stripes: 0.6, triangleAverage: 0.5 }],
    ["an outline and a trap", { outline: 1, outlineWidth: 6, trap: 0.6 }],
    ["a transcendental formula", { formula: "z*sin(z) + c", c: [-0.88, 0.27], bailout: 50, light: 0.6 }],
    ["a kaleidoscope", { kaleidoscope: 1, kaleidoscopeFolds: 7, kaleidoscopeAngle: 20, light: 0.6 }],
  ])("four samples of %s are as near to 64 with adaptive sampling as without", async (name, values) => {
    const scene = { ...JULIA, ...values };
    if (!groundTruths.has(name)) groundTruths.set(name, await render(scene, 64, { isAdaptive: false }, { lanes: 4 }));
    const truth = groundTruths.get(name);
    const exact = await render(scene, 4, { isAdaptive: false }, { lanes });
    const adaptive = await render(scene, 4, { isAdaptive: true }, { lanes });
    expect(adaptive).not.toEqual(exact);
    expect(psnr(adaptive, truth)).toBeGreaterThan(psnr(exact, truth) - 0.5);
  });
});

test.each([
  [256, 144],
  [101, 57],
])("half of a centred Julia set of %d×%d gives the whole, lit from one side", async (width, height) => {
  const scene = { ...JULIA, c: [-0.4, 0.62], iterations: 60, light: 1, stripes: 0.5, rotation: 25 };
  const request = { size: { width, height }, isAdaptive: false };
  const halved = await render({ ...scene, center: [0, 0] }, 4, request);
  const whole = await render({ ...scene, center: [1e-12, 0] }, 4, request);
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
  ["with the triangle average", { triangleAverage: 1 }],
  [
    "round a minibrot",
    { zoom: 2e17, iterations: 9000, center: ["-0.77567570587272668405245232", "0.136461148364381186089060959"] },
  ],
  ["of a Julia set", { mode: "julia", c: [0, 1], center: [0, 1], zoom: 1e12 }],
  ["of a hybrid", { ...HYBRID_PLACES["powers 2 and 3"], zoom: 1e11, paletteScale: 5 }],
])("a zoom image computed in blocks, %s, is nearly as near the truth as one of exact samples", async (_, values) => {
  const center = ["-0.77568376800905379746948350393", "0.13646736829469012473327440961"];
  const scene = { mode: "mandelbrot", center, zoom: 1e10, iterations: 1500, depthContrast: 0, ...values };
  const size = { width: 126, height: 72 };
  const truth = await render(scene, 16, { size, isAdaptive: false });
  const exact = await render(scene, 1, { size });
  const images = await lab("zoomImage", scene, size);
  expect(new Set(truth).size).toBeGreaterThan(50);
  expect(psnr(images[0], truth)).toBeGreaterThan(psnr(exact, truth) - 0.5);
  // For the second image, the deep kernels try to finish in one draw.
  expect(images[1]).toEqual(images[0]);
});

test("a deep picture that needs several draws is complete, even after a picture that needed only one", async () => {
  const center = ["-0.77567570587272668405245232", "0.136461148364381186089060959"];
  const long = { mode: "mandelbrot", center, zoom: 2e17, iterations: 9000 };
  const size = { width: 45, height: 27 };
  const options = { chunkTurns: 60 };
  const afterShort = await lab("draw", [{ ...long, iterations: 20 }, long], size, 1, options);
  expect(afterShort).toEqual(await lab("draw", long, size, 1, options));
});

test("sharpening steepens an edge, and at no strength changes nothing", async () => {
  const disc = { c: [0, 0], zoom: 1, iterations: 50, palette: ["#606060"], interior: "#a0a0a0" };
  const plain = await render(disc, 4, {});
  const [unsharpened, sharpened] = await Promise.all(
    [0, 0.45].map((sharpening) => render(disc, 4, { sharpening }, { sharpens: true })),
  );
  const middleRow = (bytes) => bytes.filter((_, index) => index % 4 === 0 && Math.floor(index / 4 / SIZE.width) === 72);
  expect(largestDifference(unsharpened, plain)).toBeLessThanOrEqual(1);
  expect(Math.max(...middleRow(sharpened))).toBeGreaterThan(0xa0 + 3);
  expect(Math.min(...middleRow(sharpened))).toBeLessThan(0x60 - 3);
  expect(Math.abs(middleRow(sharpened)[128] - 0xa0)).toBeLessThanOrEqual(1);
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
