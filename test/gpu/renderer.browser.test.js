import { describe, expect, test } from "vitest";
import { largestDifference } from "../support/compare.js";
import { openLab } from "../support/engines.js";

const SIZE = { width: 61, height: 37 };

/** Each pixel's escape count by its definition, in doubles. */
function plainCounts(
  { mode = "julia", c, start = [0, 0], center = [0, 0], zoom = 1, rotation = 0, flip, iterations, bailout },
  size = SIZE,
) {
  const step = 4 / (zoom * size.height);
  const cos = Math.cos((rotation * Math.PI) / 180);
  const sin = Math.sin((rotation * Math.PI) / 180);
  return Array.from({ length: size.width * size.height }, (_, pixel) => {
    const right = (pixel % size.width) + 0.5 - size.width / 2;
    const up = (size.height / 2 - Math.floor(pixel / size.width) - 0.5) * (flip ? -1 : 1);
    const point = [center[0] + step * (right * cos - up * sin), center[1] + step * (right * sin + up * cos)];
    let [x, y] = mode === "julia" ? point : start;
    const [re, im] = mode === "julia" ? c : point;
    for (let n = 0; n <= iterations; n++) {
      if (Math.hypot(x, y) > bailout) return n;
      [x, y] = [x * x - y * y + re, 2 * x * y + im];
    }
    return -1;
  });
}

/** `tolerance` is the relative error that a count may have. */
const SCENES = {
  "a Julia set with an interior": { c: [-0.12, 0.75], iterations: 500, bailout: 2, zoom: 1.4 },
  "a rotated and flipped view": {
    mode: "mandelbrot",
    center: [-0.5, 0.4],
    rotation: 50,
    flip: true,
    zoom: 2,
    iterations: 300,
    bailout: 256,
  },
  "another start": { mode: "mandelbrot", start: [0.4, -0.3], iterations: 200, bailout: 4 },
  "a bailout from which orbits come back": {
    mode: "mandelbrot",
    center: [-1, 0],
    zoom: 2,
    iterations: 90,
    bailout: 1.2,
  },
  "a huge bailout": { c: [0.3, 0.5], iterations: 100, bailout: 1e18 },
  "fewer iterations than a block": { c: [-0.8, 0.156], iterations: 5, bailout: 2 },
  "orbits that creep for thousands of steps": {
    c: [0.250001, 0],
    iterations: 5000,
    bailout: 2,
    zoom: 2,
    tolerance: 0.03,
  },
};

describe.each(["auto", "swiftshader"])("on %s", (engine) => {
  const lab = openLab(engine);
  const rgbAt = (bytes, pixel) => bytes.slice(pixel * 4, pixel * 4 + 3);

  describe.each([1, 4])("with %d lanes", (lanes) => {
    test.each(Object.entries(SCENES))(
      "%s has the counts of the plain loop, in one draw and in chunks",
      async (_, { tolerance = 0, ...scene }) => {
        const expected = plainCounts(scene);
        const whole = await lab("measure", scene, SIZE, "count", { lanes });
        const wrong = whole.filter(
          (count, pixel) =>
            Math.abs(count - expected[pixel]) > tolerance * expected[pixel] && count !== expected[pixel],
        );
        expect(wrong.length / whole.length).toBeLessThan(0.005);
        expect(await lab("measure", scene, SIZE, "count", { lanes, chunkSteps: 40, drawSteps: 50_000 })).toEqual(whole);
      },
    );
  });

  test("orbits run past a shader's limit of 65,535 loop iterations", async () => {
    // A fixed point λ/2 with |λ| = 1.00001 lets its neighbour spiral away slowly. So small a bailout is tested at every step.
    const [re, im] = [Math.cos(3.8832), Math.sin(3.8832)].map((part) => (part * 1.00001) / 2);
    const c = [re - (re * re - im * im), im - 2 * re * im].map(Math.fround);
    const scene = { c, center: [re + 0.003, im], iterations: 1e6, bailout: 1.1 };
    const pixel = { width: 1, height: 1 };
    const [expected] = plainCounts(scene, pixel);
    const [count] = await lab("measure", scene, pixel, "count");
    expect(expected).toBeGreaterThan(4 * 65_535);
    expect(count / expected).toBeCloseTo(1, 1);
  });

  test.each([
    ["gray", (t) => [1 - t, 1 - t, 1 - t]],
    ["bernstein", (t) => [9 * (1 - t) * t ** 3, 15 * (1 - t) ** 2 * t ** 2, 8.5 * (1 - t) ** 3 * t]],
  ])("ramp runs once across %s", async (palette, formula) => {
    const scene = {
      c: [-0.8, 0.156],
      iterations: 20,
      bailout: 2,
      zoom: 1.5,
      coloring: "ramp",
      palette,
      interior: "#102030",
    };
    const bytes = await lab("draw", scene, SIZE);
    const counts = await lab("measure", scene, SIZE, "count");
    expect(counts).toContain(20);
    counts.forEach((count, pixel) => {
      const expected = count < 0 ? [16, 32, 48] : formula(count / 20).map((value) => value * 255);
      expect(largestDifference(rgbAt(bytes, pixel), expected)).toBeLessThanOrEqual(count < 0 ? 0 : 1.25);
    });
  });

  test("bands give one colour per count, and smooth gives many", async () => {
    const scene = { c: [0.5, 0.5], iterations: 50, bailout: 256, palette: "gray", paletteScale: 4 };
    const counts = await lab("measure", scene, SIZE, "count");
    const spread = async (coloring) => {
      const bytes = await lab("draw", { ...scene, coloring }, SIZE);
      const reds = counts.flatMap((count, pixel) => (count === 3 ? [bytes[pixel * 4]] : []));
      return Math.max(...reds) - Math.min(...reds);
    };
    expect(await spread("bands")).toBeLessThanOrEqual(1);
    expect(await spread("smooth")).toBeGreaterThan(10);
  });

  test("samples are averaged in linear light: half black and half white is 188, not 128", async () => {
    // The edge of the unit disc runs down the middle of the one pixel.
    const scene = { c: [0, 0], center: [1, 0], zoom: 400, iterations: 100, palette: ["white"] };
    const [red] = await lab("draw", scene, { width: 1, height: 1 }, 16);
    expect(Math.abs(red - 188)).toBeLessThanOrEqual(1);
  });

  test("dither keeps the mean of a colour that lies between two 8-bit levels", async () => {
    const bytes = await lab("draw", { c: [0, 0], zoom: 10, interior: "rgb(100.3 100.3 100.3)" }, SIZE);
    const reds = bytes.filter((_, index) => index % 4 === 0);
    expect(new Set(reds)).toEqual(new Set([100, 101]));
    expect(reds.reduce((sum, red) => sum + red) / reds.length).toBeCloseTo(100.3, 1);
  });

  test("a frame does not depend on the frames before it, nor on a whole turn of the palette", async () => {
    const scene = { zoom: 2, palette: "ocean", paletteOffset: 0.25 };
    const history = [
      { mode: "mandelbrot", iterations: 20_000 },
      { ...scene, coloring: "bands" },
      { ...scene, palette: "gray" },
    ];
    for (const samples of [1, 4]) {
      expect(await lab("draw", [...history, { ...scene, paletteOffset: 3.25 }], SIZE, samples)).toEqual(
        await lab("draw", scene, SIZE, samples),
      );
    }
  });
});
