import { expect, test } from "vitest";
import { playedSceneAt } from "../../src/passes/driven-features.ts";
import { kernelFor } from "../../src/passes/iterate/kernel.ts";
import { postShader } from "../../src/passes/post.ts";
import { fieldShader } from "../../src/passes/shade.ts";
import { coveringScenes, effectSets } from "../../src/passes/shader-variants.ts";
import { effectsOf } from "../../src/scene/features.ts";
import { compositionAt } from "../../src/timeline/evaluate/composition.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { readTimeline } from "../../src/timeline/format/read.ts";
import { keys } from "../support/timelines.js";

const timelineOf = (fields) => readTimeline(JSON.stringify({ version: 1, duration: 8, ...fields }), "show");
const programsOf = (scene) =>
  JSON.stringify([
    kernelFor(scene, { width: 640, height: 360 }, "picture", "floats").shader(1, false),
    fieldShader(scene, 1),
  ]);
const postOf = (effects) => JSON.stringify(postShader(effects));
/** Each driver is 0 for half of the time, at a rate of its own. */
const blinking = (names) => Object.fromEntries(names.map((name, index) => [name, `0.5 max(sin(${index + 1.3} t), 0)`]));

function expectCovered(timeline) {
  const programs = new Set(coveringScenes(timeline).map(programsOf));
  const posts = new Set(effectSets(timeline).map(postOf));
  for (let time = 0.01; time < timeline.duration; time += 0.05) {
    const scene = playedSceneAt(compositionAt(timeline, time).shots.shotTimeline, time);
    expect(programs.has(programsOf(scene)), `the kernel at ${time}`).toBe(true);
    expect(posts.has(postOf(effectsOf(scene))), `the post shader at ${time}`).toBe(true);
  }
  return { programs, posts };
}

test("any number of driven colourings and effects play with one kernel and one post shader", () => {
  const colorings = ["outline", "light", "trap", "stripes", "decomposition", "interiorShading"];
  const effects = ["bloom", "aberration", "scanlines", "grain"];
  const { programs, posts } = expectCovered(timelineOf({ drivers: blinking([...colorings, ...effects]) }));
  expect([programs.size, posts.size]).toEqual([1, 1]);
});

test("drivers on all four warps as well only double that", () => {
  const drivers = blinking(["mirror", "kaleidoscope", "tunnel", "inversion", "light", "trap", "stripes", "bloom"]);
  const timeline = timelineOf({ drivers });
  expect(expectCovered(timeline).programs.size).toBe(2);
  // Unwarped on and off centre, warped, mirrored, and one wedge with and without the mirror's symmetry.
  expect(coveringScenes(timeline).length).toBeLessThanOrEqual(6);
});

test("features that are keyed on different clocks are covered where they meet", () => {
  const on = (from, to) => keys([0, 0, "step"], [from, 1, "step"], [to, 0]);
  const shots = [{ t: 4, tracks: { light: on(1, 2), grain: on(1, 2) } }];
  expectCovered(timelineOf({ scene: { vignette: 0.3 }, tracks: { stripes: on(5.5, 7), bloom: on(5.5, 7) }, shots }));
});

test("a driven amount of 0 stays exactly 0 in the scene that is evaluated and recorded", () => {
  const timeline = timelineOf({ drivers: { light: "0" } });
  expect(sceneAt(timeline, 1).light).toBe(0);
  expect(playedSceneAt(timeline, 1).light).toBeGreaterThan(0);
  expect(playedSceneAt(timeline, 1).light).toBeLessThan(1e-9);
});
