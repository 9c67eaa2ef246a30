import { describe, expect, test } from "vitest";
import { openLab } from "../support/engines.js";
import { DESKTOP, PHONE, UNOPTIMISED } from "../support/hostile-gpu.js";
import { fractionCorrect, REFERENCE_CASES, referenceCase } from "../support/reference.js";
import { timelineOf } from "../support/timelines.js";

/** What a fragment shader with this body writes to one pixel. `x` is 0, which the compiler cannot know. */
const probe = (lab, body) =>
  lab("probe", {
    shader: {
      files: ["lanes/complex.glsl", "(formula)"],
      defines: { LANES: 1 },
      formula: `out vec4 color;\nvoid main() {\n  float x = gl_FragCoord.x - 0.5;\n${body}\n}`,
    },
    uniforms: {},
  });

describe.each([DESKTOP, PHONE])("on a $name", (hostile) => {
  const lab = openLab("auto", { hostile, env: UNOPTIMISED });

  if (hostile === DESKTOP)
    test("a boolean mix and what GLSL leaves undefined give NaN, and `choose` does not", async () => {
      const body =
        "color = vec4(mix(1.0, 1.0 / x, x > 1.0), pow(x - 2.0, 2.0), atan(x, x), choose(x > 1.0, 1.0 / x, 1.0));";
      // JSON has null for NaN.
      expect(await probe(lab, body)).toEqual([null, null, null, 1]);
    });

  if (hostile === PHONE)
    test("there is no infinity, NaN or denormal", async () => {
      const body =
        "  float a = 1.0 / x;\n  float b = x / x;\n  float c = uintBitsToFloat(uint(x) + 9u);\ncolor = vec4(a, b, c, 1.0);";
      expect(await probe(lab, body)).toEqual([3.4028234663852886e38, 0, 0, 1]);
    });

  test.each(REFERENCE_CASES)("%s matches arbitrary precision", async (name) => {
    const reference = referenceCase(name);
    const [width, height] = reference.size;
    const values = await lab("measure", timelineOf(reference.timeline).scene, { width, height }, reference.data);
    expect(fractionCorrect(reference, values)).toBeGreaterThanOrEqual(0.98);
  });

  test("every kernel and look is right, with no fast path given up", async () => {
    const { renderer, results } = await lab("selfTest");
    expect(renderer).toBe(hostile.name);
    expect(results.length).toBeGreaterThan(40);
    expect(results.filter(({ fault }) => fault)).toEqual([]);
  });

  test("a pole escapes at once", async () => {
    const scene = { formula: "z^2 + c/z", c: [0.1, 0.1], iterations: 9 };
    expect(await lab("measure", scene, { width: 1, height: 1 }, "count")).toEqual([1]);
  });

  if (hostile === PHONE)
    test("a zoom image that is too large for a texture is done without", async () => {
      const scene = { mode: "mandelbrot", center: [0, 1], zoom: 1e40, iterations: 400 };
      const size = { width: 8, height: 4 };
      const sources = { outer: { scene, size: { width: 3000, height: 1500 } }, blend: 0, taps: 2 };
      expect(await lab("render", scene, { size, samples: 1, sources })).toEqual(await lab("draw", scene, size));
    });
});
