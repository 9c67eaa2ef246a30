import { describe, expect, test } from "vitest";
import { fractionDiffering, largestDifference } from "../support/compare.js";
import { openLab } from "../support/engines.js";

const SIZE = { width: 60, height: 36 };
/** The inside of the unit disc, all in one colour. */
const flat = (color) => ({ c: [0, 0], zoom: 100, interior: color });
const join = (under, over, progress, type = "crossfade") => ({ under, over, blend: { type, progress } });
const toSrgb = (light) => 255 * (1.055 * light ** (1 / 2.4) - 0.055);

describe.each(["auto", "cpu"])("on the engine %s", (engine) => {
  const lab = openLab(engine);

  // A crossfade eases by 3p² − 2p³, which is 1/2 at p = 1/2 and 5/32 at p = 1/4.
  test.each([
    ["to the left", join(join(flat("red"), flat("lime"), 0.5), flat("blue"), 0.5), [1 / 4, 1 / 4, 1 / 2]],
    ["to the right", join(flat("red"), join(flat("lime"), flat("blue"), 0.25), 0.5), [1 / 2, 27 / 64, 5 / 64]],
    [
      "on both sides",
      join(
        join(flat("red"), join(flat("lime"), flat("black"), 0.5), 0.5),
        join(flat("blue"), flat("white"), 0.25),
        0.5,
      ),
      [1 / 4 + 5 / 64, 1 / 8 + 5 / 64, 1 / 2],
    ],
  ])("crossfades that are nested %s weigh the light of every shot", async (_, tree, light) => {
    const bytes = await lab("composite", tree, SIZE);
    for (const pixel of [0, 1234])
      expect(largestDifference(bytes.slice(4 * pixel, 4 * pixel + 3), light.map(toSrgb))).toBeLessThan(1.1);
  });

  if (engine === "cpu") return;
  const julia = { c: [-0.8, 0.156], bloom: 1 };

  test("a wipe over a join follows the top shot beneath it", async () => {
    const alone = await lab("composite", join(julia, flat("blue"), 0.5, "wipe"), SIZE);
    const nested = await lab(
      "composite",
      join(join({ mode: "mandelbrot" }, julia, 1), flat("blue"), 0.5, "wipe"),
      SIZE,
    );
    expect(largestDifference(nested, alone)).toBeLessThanOrEqual(1);
    const crossfaded = await lab("composite", join(julia, flat("blue"), 0.5), SIZE);
    expect(fractionDiffering(crossfaded, alone, 8)).toBeGreaterThan(0.2);
  });

  test("a tile of three shots has the glow and the wipe of the whole picture", async () => {
    const tree = join(flat("green"), join(julia, { mode: "mandelbrot", bloom: 2 }, 0.5, "wipe"), 0.75);
    const whole = await lab("composite", tree, SIZE);
    const tile = await lab("composite", tree, SIZE, { corner: [0, 18], size: { width: 60, height: 18 } });
    expect(fractionDiffering(tile, whole.slice(4 * 60 * 18), 24)).toBeLessThan(0.05);
  });
});
