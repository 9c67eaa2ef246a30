import { describe, expect, test } from "vitest";
import { fractalKey } from "../../../src/passes/iterate/field.ts";
import { imageOf } from "../../../src/passes/zoom/region.ts";
import { applyOverrides } from "../../../src/player/overrides.ts";
import { coverage, overlay } from "../../../src/scene/overlay.ts";
import { compositionAt } from "../../../src/timeline/evaluate/composition.ts";
import { leavesOf } from "../../../src/timeline/model/picture-tree.ts";
import { keys, timelineOf } from "../../support/timelines.js";
import { DIVE, planOf, SIZE } from "./dive.js";

/** Whether some level's image covers all of a shot's frame. */
const isCovered = ({ levels }, { scene, time }) =>
  levels.some(({ from, until, region }) => {
    const image = imageOf(region, 1);
    const isOfScene = from <= time && time < until && image.fractal === fractalKey(scene);
    return isOfScene && coverage(overlay({ scene, size: SIZE }, image), image.size) > 0.9999;
  });

describe("the live zoom plan", () => {
  test.each([0, 6.1])("of a dive, begun at %d s, has an image for every time, and one for each doubling", (start) => {
    const timeline = timelineOf(DIVE);
    const plan = planOf(timeline, start);
    for (let time = 0; time < 10; time += 0.0437)
      expect(isCovered(plan, compositionAt(timeline, time)), time).toBe(true);
    expect(plan.levels.length).toBeGreaterThanOrEqual(20);
    expect(plan.levels.length).toBeLessThanOrEqual(24);
  });

  test("of a loop has no short level before the seam", () => {
    const tracks = { zoom: keys([0, 1e9, "linear"], [2, 2.3e9]) };
    const levelsOf = (loop) => planOf(timelineOf({ duration: 2, loop, scene: DIVE.scene, tracks })).levels.length;
    expect([false, true].map(levelsOf)).toEqual([2, 1]);
  });

  test("covers both shots of a transition, and a pan", () => {
    const pan = {
      scene: { ...DIVE.scene, zoom: 1e9 },
      tracks: { center: keys([0, [0, 1], "linear"], [6, [4e-8, 1]]) },
    };
    const timeline = timelineOf({
      shots: [
        { t: 0, ...DIVE },
        { t: 4, ...pan, transition: { type: "crossfade", duration: 2 } },
      ],
    });
    const plan = planOf(timeline);
    for (let time = 0; time < 10; time += 0.0913) {
      const composition = compositionAt(timeline, time);
      for (const shot of leavesOf(composition.shots)) expect(isCovered(plan, shot), time).toBe(true);
    }
  });

  test("is empty while the fractal itself changes", () => {
    const morph = { scene: { iterations: 20_000 }, tracks: { c: keys([0, [0, 0.6], "linear"], [10, [0.1, 0.6]]) } };
    expect(planOf(timelineOf(morph)).levels).toEqual([]);
  });

  test("is kept while a colour or an effect is held", () => {
    const timeline = timelineOf(DIVE);
    const before = applyOverrides(timeline, {});
    expect(applyOverrides(timeline, { paletteOffset: 0.3, bloom: 1 }, before).planned).toBe(before.planned);
  });

  test("has images for the frames that are drawn while depthContrast is held, which changes the field's layout", () => {
    const timeline = timelineOf(DIVE);
    const { drawn, planned } = applyOverrides(timeline, { depthContrast: 0 }, applyOverrides(timeline, {}));
    const frame = compositionAt(drawn, 9);
    expect(isCovered(planOf(timeline), frame)).toBe(false);
    expect(isCovered(planOf(planned), frame)).toBe(true);
  });
});
