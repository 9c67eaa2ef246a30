import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cutOut, matteOf } from "../../src/passes/cutout.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { BLENDS, composite } from "../support/blend-modes.js";
import { fractionDiffering, largestDifference, psnr } from "../support/compare.js";
import { openLab } from "../support/engines.js";
import { flat, keys, timelineOf } from "../support/timelines.js";

const SIZE = { width: 46, height: 26 };
const DOT = { width: 2, height: 2 };
const MANDELBROT = { mode: "mandelbrot", center: [-0.6, 0.1], zoom: 1.7, iterations: 40, interior: "#204060" };
const OTHER_FRACTAL = { mode: "julia", c: [-0.12, 0.75], center: [0, 0] };

const sceneOf = (scene, layers) => sceneAt(timelineOf({ scene, layers }), 0);
const colorsOf = (bytes) =>
  Array.from({ length: bytes.length / 4 }, (_, pixel) => bytes.slice(4 * pixel, 4 * pixel + 3).map((c) => c / 255));
const levelsOf = (colors) => colors.flat().map((c) => 255 * c);

const byte = fc.integer({ min: 0, max: 255 });
const rgb = fc.tuple(byte, byte, byte);
/** Some modes jump at black, at white or at grey. */
const SPECIAL = [
  [0, 0, 0],
  [255, 255, 255],
  [119, 119, 119],
  [255, 0, 40],
];
const PAIRS = [
  ...SPECIAL.flatMap((backdrop) => SPECIAL.map((source) => [backdrop, source, 1])),
  ...fc.sample(fc.tuple(rgb, rgb, fc.constantFrom(1, 0.8, 0.35)), 12),
];

describe.each(["auto", "cpu"])("on the engine %s", (engine) => {
  const lab = openLab(engine);
  const draw = async (scene, layers) => colorsOf(await lab("draw", sceneOf(scene, layers), SIZE));

  test.each(Object.keys(BLENDS))("%s follows the standard's formula", async (blend) => {
    const scenes = PAIRS.map(([backdrop, source, opacity]) =>
      sceneOf(flat(`rgb(${backdrop})`), [{ blend, opacity, scene: { interior: `rgb(${source})` } }]),
    );
    const pictures = await Promise.all(scenes.map((scene) => lab("draw", scene, DOT)));
    for (const [index, [backdrop, source, opacity]] of PAIRS.entries()) {
      const [b, s] = [backdrop, source].map((color) => color.map((c) => c / 255));
      const expected = levelsOf([composite(blend, b, s, opacity)]);
      expect(largestDifference(pictures[index].slice(0, 3), expected), `${source} over ${backdrop}`).toBeLessThan(1.05);
    }
  });

  /** Draws each picture of a stack by itself, and blends them here. */
  async function blendedByHand(scene, layers) {
    let below = scene;
    let colors = await draw(scene);
    for (const { blend = "normal", opacity = 1, mask, scene: own } of layers) {
      const counts = await lab("measure", sceneOf(below), SIZE, "count");
      below = { ...below, ...own };
      const source = await draw(below);
      colors = colors.map((backdrop, pixel) => {
        const [r, g, b] = backdrop;
        const interior = Number(counts[pixel] < 0);
        const share = { interior, exterior: 1 - interior, luma: 0.2126 * r + 0.7152 * g + 0.0722 * b }[mask] ?? 1;
        return composite(blend, backdrop, source[pixel], opacity * share);
      });
    }
    return colors;
  }

  test.each([
    [
      "layers that need more of the field than the scene does",
      [
        { blend: "screen", opacity: 0.6, mask: "exterior", scene: { palette: "ocean", trap: 1, light: 1 } },
        {
          blend: "multiply",
          opacity: 0.7,
          mask: "luma",
          scene: { trapShape: "line", coloring: "bands", paletteScale: 3 },
        },
        { mask: "interior", scene: { interiorShading: 1 } },
      ],
    ],
    [
      "layers with fields of their own",
      [
        { opacity: 0, scene: OTHER_FRACTAL },
        { blend: "difference", mask: "interior", scene: { ...MANDELBROT, palette: "neon" } },
        { blend: "lighten", mask: "exterior", scene: { zoom: 3, interior: "red" } },
        { blend: "add", opacity: 0.3, mask: "luma", scene: { palette: "gray" } },
      ],
    ],
  ])("%s give the blend of their pictures", async (_, layers) => {
    const expected = levelsOf(await blendedByHand(MANDELBROT, layers));
    expect(fractionDiffering(levelsOf(await draw(MANDELBROT, layers)), expected, 3)).toBeLessThan(0.003);
  });

  test("effects apply once, to the blend", async () => {
    const layers = [{ blend: "add", scene: { interior: "rgb(0 0 200)", exposure: 3 } }];
    const blended = await draw({ ...flat("rgb(200 0 0)"), exposure: -1 }, layers);
    const expected = await draw({ ...flat("rgb(200 0 200)"), exposure: -1 });
    expect(largestDifference(levelsOf(blended), levelsOf(expected))).toBeLessThan(1.05);
  });

  if (engine === "cpu") {
    const coloring = fc.record(
      {
        coloring: fc.constantFrom("smooth", "bands", "ramp", "distance"),
        light: fc.constantFrom(0, 1),
        stripes: fc.constantFrom(0, 1),
        stripeDensity: fc.constantFrom(3, 8),
        trap: fc.constantFrom(0, 0.7),
        trapShape: fc.constantFrom("point", "line", "circle"),
        formulaColor: fc.constantFrom(0, 0.5),
        exteriorFormula: fc.constantFrom("n/9", "abs(c); 0.5; n/20"),
        interiorShading: fc.constantFrom(0, 1),
        interiorColoring: fc.constantFrom("nearest", "angle", "trap", "formula"),
      },
      { requiredKeys: [] },
    );

    test("sharing a field changes no picture, whatever the colourings", async () => {
      const check = async (own, scenes) => {
        const scene = { ...MANDELBROT, ...own };
        const layers = scenes.map((each) => ({ opacity: 0.5, scene: each }));
        const expected = levelsOf(await blendedByHand(scene, layers));
        expect(fractionDiffering(levelsOf(await draw(scene, layers)), expected, 2)).toBeLessThan(0.01);
      };
      await fc.assert(fc.asyncProperty(coloring, fc.array(coloring, { minLength: 1, maxLength: 2 }), check), {
        numRuns: 3,
      });
    });

    test("a deep zoom's jumps keep each of two traps right", async () => {
      const scene = { mode: "mandelbrot", center: [0, 1], zoom: 1e40, iterations: 400, trap: 1, trapFade: 0.5 };
      const line = { trapShape: "line", trapAngle: 30 };
      expect(await draw(scene, [{ scene: line }])).toEqual(await draw({ ...scene, ...line }));
    });

    test("a transparent picture is cut by the scene's own set, whatever its layers", async () => {
      const scene = sceneOf(MANDELBROT, [{ blend: "screen", scene: OTHER_FRACTAL }]);
      const frame = { shots: { scene }, titles: [] };
      const counts = await lab("measure", scene, SIZE, "count");
      const whole = colorsOf(await lab("draw", scene, SIZE));
      const cut = colorsOf(await lab("draw", cutOut(frame, "interior").shots.scene, SIZE));
      const matte = colorsOf(await lab("draw", matteOf(frame, "interior").shots.scene, SIZE));
      expect(cut).toEqual(whole.map((color, pixel) => (counts[pixel] < 0 ? [0, 0, 0] : color)));
      expect(matte).toEqual(counts.map((count) => (count < 0 ? [0, 0, 0] : [1, 1, 1])));
    });
    return;
  }

  test("four samples in one pass blend as they do one by one, in either half of a symmetric picture", async () => {
    const scene = sceneOf({ c: [-0.12, 0.75], iterations: 40, stripes: 1 }, [
      { blend: "overlay", scene: { light: 1, stripeDensity: 8 } },
    ]);
    const fused = await lab("draw", scene, SIZE, 4);
    const oneByOne = await lab("render", scene, { size: SIZE, samples: 4, subframes: Array(4).fill(scene) });
    expect(psnr(fused, oneByOne)).toBeGreaterThan(45);
  });

  test("a dive's layers are resampled from zoom images, and follow their keys", async () => {
    const text = JSON.stringify({
      version: 1,
      duration: 4,
      fps: 30,
      size: [128, 72],
      scene: { mode: "mandelbrot", center: [0, 1], iterations: 300 },
      tracks: { zoom: keys([0, 1e13, "linear"], [4, 16e13]) },
      layers: [
        {
          blend: "screen",
          scene: { palette: "ocean" },
          tracks: { opacity: keys([1, 0.1], [1.1, 1]) },
        },
        { blend: "difference", mask: "exterior", scene: { iterations: 200, palette: "gold", paletteScale: 2 } },
      ],
    });
    const frames = async (reuse) => (await lab("renderFrames", text, [1, 1.1], { samples: 4, reuse })).frames;
    const iterated = await frames(false);
    for (const [index, { isResampled, bytes }] of (await frames(true)).entries()) {
      expect(isResampled).toBe(true);
      expect(psnr(bytes, iterated[index].bytes)).toBeGreaterThan(30);
    }
    expect(psnr(iterated[0].bytes, iterated[1].bytes)).toBeLessThan(20);
  });
});
