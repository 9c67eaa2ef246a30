import { describe, expect, test } from "vitest";
import { exactCounter } from "../support/big-orbit.js";
import { fractionDiffering } from "../support/compare.js";
import { expectExactCounts, PICTURE, SIZE, stablePixelFilter, zoomsAroundSwitch } from "../support/deep-checks.js";
import { openLab } from "../support/engines.js";
import PLACES from "../support/hybrid-places.json";

const WITH_SHIP = PLACES["two Mandelbrot steps and a Burning Ship step"];
const TWO_POWERS = PLACES["powers 2 and 3"];
/** These places would each cost the GPU a new shader, and add nothing that its other places lack. */
const CPU_ONLY = ["another start", "five families", "a Julia set of powers 2 and 3"];
const repeated = (formula, times) => Array(times).fill(formula).join("; ");

describe.each(["auto", "cpu"])("on %s", (engine) => {
  const lab = openLab(engine);
  const check = (scene, options) => expectExactCounts(lab("measure", scene, SIZE, "count"), scene, options);

  // The oracle is slow with a thousand bits, so it takes fewer pixels there.
  test.each(Object.entries(PLACES).filter(([name]) => engine === "cpu" || !CPU_ONLY.includes(name)))(
    "%s has the counts of big integers",
    (_, scene) => check(scene, { stride: scene.iterations > 1000 ? 16 : 7 }),
  );

  test.each([
    ["a Mandelbrot set", WITH_SHIP],
    ["a Julia set", PLACES["a Julia set with a fold"]],
  ])("%s is right on both sides of the switch to perturbation", async (_, scene) => {
    for (const zoom of zoomsAroundSwitch(scene, engine === "cpu" ? "doubles" : "floats"))
      await check({ ...scene, zoom }, { stride: 1 });
  });

  test("an orbit that comes back to the same z at another turn is not taken for a cycle", async () => {
    // The orbit of −1 goes between 0 and −1 until the cube is applied to −1, at step 26.
    const center = ["-1.000000000000000000000000000001", 0];
    const scene = {
      formula: `${repeated("z^2 + c", 12)}; z^3 + c`,
      mode: "mandelbrot",
      center,
      zoom: 1e30,
      iterations: 99,
    };
    const count = exactCounter(scene, SIZE)(0, 0);
    expect(count).toBeGreaterThan(26);
    expect(new Set(await lab("measure", scene, SIZE, "count"))).toEqual(new Set([count]));
  });

  test("the smooth count of two powers is a linear function of the potential's logarithm", async () => {
    const scene = { formula: TWO_POWERS.formula, mode: "mandelbrot", center: [0, 0], zoom: 1, iterations: 12 };
    const smooth = await lab("measure", scene, SIZE, "smooth");
    const errors = smooth.flatMap((value, pixel) => {
      const a = (4 * ((pixel % SIZE.width) + 0.5 - SIZE.width / 2)) / SIZE.height;
      const b = (4 * (SIZE.height / 2 - Math.floor(pixel / SIZE.width) - 0.5)) / SIZE.height;
      let x = 0;
      let y = 0;
      let degree = 1;
      for (let step = 0; step < 10 && Math.hypot(x, y) < 1e30; step++) {
        [x, y] =
          step % 2 ? [x ** 3 - 3 * x * y * y + a, 3 * x * x * y - y ** 3 + b] : [x * x - y * y + a, 2 * x * y + b];
        degree *= 2 + (step % 2);
      }
      if (Math.hypot(x, y) < 1e30) return [];
      const potential = Math.log(Math.hypot(x, y)) / degree;
      return [Math.abs(value - 1 - Math.log(Math.log(256) / potential) / Math.log(Math.sqrt(6)))];
    });
    expect(errors.length).toBeGreaterThan(500);
    expect(Math.max(...errors)).toBeLessThan(1e-3);
  });
});

describe("on the fastest back end", () => {
  const lab = openLab("auto");
  const cpu = openLab("cpu");

  test.each([
    ["that is unrolled", WITH_SHIP.formula, 4],
    ["that is unrolled", WITH_SHIP.formula, 1],
    ["too long to unroll", `${repeated("z^2 + c", 16)}; conj(z)^2 + c`, 4],
  ])("a shallow hybrid %s is right when it is cut into draws of 40 steps", (_, formula, lanes) => {
    const scene = { formula, mode: "mandelbrot", center: [-0.75, 0.15], zoom: 12, iterations: 131 };
    return expectExactCounts(lab("measure", scene, SIZE, "count", { lanes, chunkSteps: 40 }), scene, { stride: 2 });
  });

  // At this zoom the CPU engine needs no perturbation, since it iterates in doubles.
  test("light, stripes and the smooth count are the same by perturbation, in one draw or many", async () => {
    const scene = { ...PLACES["five families"], zoom: 1e10, light: 1, stripes: 1 };
    const expected = cpu("draw", scene, PICTURE);
    const stable = stablePixelFilter(scene, expected);
    expect(new Set(stable(expected)).size).toBeGreaterThan(50);
    for (const options of [{}, { chunkTurns: 7 }]) {
      const drawn = await lab("draw", scene, PICTURE, 1, options);
      expect(fractionDiffering(stable(drawn), stable(expected), 4)).toBeLessThan(0.01);
    }
  });
});
