import { keysOf } from "../base/lists.ts";
import { log10 } from "../math/exact.ts";
import { iterationLimit } from "../scene/iterations.ts";
import type { ParameterName, Scene } from "../scene/parameters.ts";
import { sceneAt } from "../timeline/evaluate/scene-at.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { MAX_ITERATIONS } from "../values/kinds.ts";
import { hasShortEscape } from "./iterate/kernel.ts";
import { STRIPE_DENSITIES, stripeDegree } from "./iterate/stripes.ts";
import { symmetryOf } from "./iterate/symmetry.ts";

const OFF_AND_ON = [0, 1];
/** A mirror that is fully in makes the picture symmetric. */
const OFF_PARTLY_AND_FULLY = [0, 0.5, 1];
/** log₁₀ of zooms on either side of each change of program. */
const DEPTHS = [2, 5, 8, 11, 13];

/** The parameters that decide which programs a scene needs, with the values to allow for where one has a driver. */
const DECIDING: Partial<Record<ParameterName, readonly number[]>> = {
  mode: [],
  formula: [],
  escape: [],
  coloring: [],
  trapShape: [],
  interiorColoring: [],
  center: [],
  bailout: [2, 256],
  zoom: [1, 1e8, 1e30],
  depthContrast: OFF_AND_ON,
  iterations: [1, MAX_ITERATIONS],
  mirror: OFF_PARTLY_AND_FULLY,
  kaleidoscope: OFF_PARTLY_AND_FULLY,
  kaleidoscopeFolds: [1, 8],
  tunnel: OFF_AND_ON,
  inversion: OFF_AND_ON,
  outline: OFF_AND_ON,
  light: OFF_AND_ON,
  trap: OFF_AND_ON,
  stripes: OFF_AND_ON,
  stripeDensity: STRIPE_DENSITIES,
  decomposition: OFF_AND_ON,
  interiorShading: OFF_AND_ON,
};

/** Equal for scenes that need the same programs, so that a timeline of many keys comes down to a few. */
function likeness(scene: Scene): string {
  const switches = keysOf(DECIDING).map((name) =>
    typeof scene[name] === "number" ? scene[name] > 0 : name === "zoom" || name === "center" || scene[name],
  );
  return JSON.stringify([
    switches,
    symmetryOf(scene, true),
    hasShortEscape(scene),
    stripeDegree(scene.stripeDensity),
    Math.ceil(Math.min(log10(scene.zoom), 20)),
    Math.ceil(Math.min(iterationLimit(scene) / 1024, 16)),
  ]);
}

/** Scenes that between them need every program that a timeline does. Between two keys, an amount is on throughout or off. */
export function coveringScenes(timeline: Timeline): Scene[] {
  const tracks = Object.entries(timeline.tracks).filter(([name]) => name in DECIDING);
  const keyTimes = tracks.flatMap(([, keys]) => keys.map(({ t }) => t));
  const times = [...new Set([0, ...keyTimes, timeline.duration])].sort((a, b) => a - b);
  const reduced = { ...timeline, tracks: Object.fromEntries(tracks), drivers: {} };
  let scenes = times.flatMap((time, index) => {
    const next = times[index + 1] ?? time;
    const [first, middle, last] = [time, (time + next) / 2, next].map((moment) => sceneAt(reduced, moment)) as [
      Scene,
      Scene,
      Scene,
    ];
    const passes = DEPTHS.filter((depth) => (log10(first.zoom) - depth) * (log10(last.zoom) - depth) < 0);
    const zooms = [first.zoom, last.zoom, ...passes.map((depth) => 10 ** depth)];
    return [
      first,
      ...zooms.flatMap((zoom) => [first, last].map(({ iterations }) => ({ ...middle, zoom, iterations }))),
    ];
  });
  scenes = [...new Map(scenes.map((scene) => [likeness(scene), scene])).values()];
  // A flight pulls out, perhaps all the way.
  if (timeline.tracks.center?.some(({ ease }) => ease === "fly"))
    scenes = scenes.flatMap((scene) => [scene, ...[0, ...DEPTHS].map((depth) => ({ ...scene, zoom: 10 ** depth }))]);
  // Between two keys, stripes pass through every density.
  const swept = timeline.tracks.stripeDensity ? (["stripeDensity"] as const) : [];
  for (const name of [...keysOf(timeline.drivers), ...swept]) {
    const values = DECIDING[name] ?? [];
    if (values.length > 0) scenes = scenes.flatMap((scene) => values.map((value) => ({ ...scene, [name]: value })));
  }
  // A driver or a hand can move a centred Julia set off its centre at any time.
  return scenes.flatMap((scene): Scene[] =>
    symmetryOf(scene, true) === "point" ? [scene, { ...scene, center: [0.1, 0] }] : [scene],
  );
}
