// Finds the programs that a timeline will need while it plays, so that they can be compiled before the show.

import { SOUND_VARIABLES } from "../audio/signals.ts";
import { keysOf } from "../base/lists.ts";
import { isWarped, WARP_VARIANTS } from "../features/warps.ts";
import { log10 } from "../math/exact.ts";
import { COLORINGS, EFFECTS, effectsOf, type SceneEffect } from "../scene/features.ts";
import { fieldGroupsOf } from "../scene/field-groups.ts";
import { iterationLimit } from "../scene/iterations.ts";
import type { Scene } from "../scene/parameters.ts";
import { sceneAt, shotSceneAt } from "../timeline/evaluate/scene-at.ts";
import { allScopes, flattenShots } from "../timeline/evaluate/scopes.ts";
import { visibleShotsAt } from "../timeline/evaluate/shot-timelines.ts";
import { leavesOf } from "../timeline/model/picture-tree.ts";
import { isLayer, mapScopes, type Scope, type Timeline } from "../timeline/model/timeline.ts";
import { MAX_ITERATIONS } from "../values/kinds.ts";
import { isLandscape } from "../values/landscape.ts";
import { playedSceneAt, withDrivenFeaturesOn } from "./driven-features.ts";
import { hasShortEscape } from "./iterate/kernel.ts";
import { statisticDefines, statisticsOf } from "./iterate/statistics.ts";
import { symmetryOf } from "./iterate/symmetry.ts";
import { shadingSource } from "./shade.ts";

/** log₁₀ of zooms on either side of each change of kernel. */
const DEPTHS = [2, 5, 8, 11, 13];
/** The number of times at which a timeline is sampled, where its keys cannot tell which features are on together. */
const SAMPLED_TIMES = 240;
const DRIVEN_LAYER_TIMES = 23;

const COLORING_VARIANTS: Readonly<Record<string, readonly number[]>> = Object.assign(
  {},
  ...COLORINGS.map(({ variants }) => variants),
);

/** For each number that picks between kernels: one value for each kernel, any of which a driver may reach. */
const VARIANTS: Readonly<Record<string, readonly number[]>> = {
  bailout: [2, 256],
  zoom: [1, 1e8, 1e30],
  depthContrast: [0, 1],
  iterations: [1, MAX_ITERATIONS],
  tilt: [0, 45],
  terrain: [0, 1],
  ...WARP_VARIANTS,
  ...COLORING_VARIANTS,
};

/** The parameters that decide a scene's kernel and shading programs. */
const KERNEL_PARAMETERS = [
  ...["mode", "formula", "plane", "projection", "escape", "coloring", "center"],
  ...Object.keys(VARIANTS),
  ...COLORINGS.flatMap(({ name, parameters }) => [
    name,
    ...Object.keys(parameters).filter((each) =>
      ["choice", "boolean", "formula"].includes(parameters[each]?.kind.type ?? ""),
    ),
  ]),
];

const OPTIONAL_EFFECTS = EFFECTS.filter((effect) => !effect.isAlwaysCompiled);

function groupKey(scene: Scene): unknown {
  return [
    [scene.mode, scene.formula, scene.plane, scene.projection, scene.escape, scene.coloring, scene.depthContrast > 0],
    [isWarped(scene), isLandscape(scene), symmetryOf(scene, true), hasShortEscape(scene)],
    [shadingSource(scene), statisticDefines(statisticsOf(scene))],
    [Math.ceil(Math.min(log10(scene.zoom), 20)), Math.ceil(Math.min(iterationLimit(scene) / 1024, 16))],
  ];
}

/** A key that is equal for two scenes which need the same kernel and shading programs. */
const programKey = (scene: Scene): string => JSON.stringify(fieldGroupsOf(scene).map(groupKey));

/** Keeps one item for each key. */
function distinct<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

/** A scope with the tracks of these parameters only, which is much quicker to evaluate. */
function withOnlyTracks<S extends Scope>(scope: S, names: readonly string[]): S {
  return {
    ...scope,
    tracks: Object.fromEntries(Object.entries(scope.tracks).filter(([name]) => names.includes(name))),
  };
}

/**
 * The scenes at the start, the middle and the end of each interval between the keys of these parameters, in a timeline without
 * shots. Within one interval a feature is on throughout, or off throughout.
 */
function keyIntervals(timeline: Timeline, names: readonly string[]): { first: Scene; middle: Scene; last: Scene }[] {
  const keyed = mapScopes(withOnlyTracks(timeline, names), (scope) => ({ ...scope, drivers: {} }));
  const keyTimes = allScopes(keyed).flatMap(({ tracks }) =>
    Object.values(tracks).flatMap((track) => track.map(({ t }) => t)),
  );
  const times = [...new Set([0, ...keyTimes, timeline.duration])].sort((a, b) => a - b);
  const at = (time: number): Scene => withDrivenFeaturesOn(sceneAt(keyed, time), timeline);
  return times.map((time, index) => {
    const next = times[index + 1] ?? time;
    return { first: at(time), middle: at((time + next) / 2), last: at(next) };
  });
}

/**
 * Scenes at regular times, if several scopes key these parameters. Each scope has its own clock, so their keys do not tell
 * which values meet.
 */
function scenesAcrossScopes(timeline: Timeline, names: readonly string[]): Scene[] {
  const keyingScopes = allScopes(timeline).filter(({ tracks }) => names.some((name) => name in tracks));
  if (keyingScopes.length < 2) return [];
  const keyed = mapScopes(timeline, (scope) => (isLayer(scope) ? scope : withOnlyTracks(scope, names)));
  const times = Array.from(
    { length: SAMPLED_TIMES },
    (_, index) => (timeline.duration * (index + 0.5)) / SAMPLED_TIMES,
  );
  return times.flatMap((time) =>
    leavesOf(visibleShotsAt(keyed, time).shotTimelines).map((shotTimeline) => {
      const undriven = mapScopes(shotTimeline, (scope) => ({ ...scope, drivers: {} }));
      return withDrivenFeaturesOn(shotSceneAt(undriven, time), shotTimeline);
    }),
  );
}

/**
 * Scenes at regular times, in silence and in loud sound, if a layer of this timeline without shots has a driver. A driver
 * can give a layer a field of its own, and take that away again.
 */
function scenesOfDrivenLayers(timeline: Timeline): Scene[] {
  if (!timeline.layers?.some(({ drivers }) => keysOf(drivers).some((name) => name !== "opacity"))) return [];
  const scenes = [0, 1].flatMap((value) => {
    const signals = Object.fromEntries(SOUND_VARIABLES.map((name) => [name, [{ t: 0, value, ease: "step" as const }]]));
    const played = { ...timeline, signals };
    return Array.from({ length: DRIVEN_LAYER_TIMES }, (_, index) =>
      playedSceneAt(played, (timeline.duration * index) / DRIVEN_LAYER_TIMES),
    );
  });
  return distinct(scenes, programKey);
}

/** Does the work of `coveringScenes` for a timeline without shots. */
function coveringScenesOfShot(timeline: Timeline): Scene[] {
  const keyed = keyIntervals(timeline, KERNEL_PARAMETERS).flatMap(({ first, middle, last }) => {
    const crossed = DEPTHS.filter((depth) => (log10(first.zoom) - depth) * (log10(last.zoom) - depth) < 0);
    const zooms = [first.zoom, last.zoom, ...crossed.map((depth) => 10 ** depth)];
    return [
      first,
      ...zooms.flatMap((zoom) => [first, last].map(({ iterations }) => ({ ...middle, zoom, iterations }))),
    ];
  });
  let scenes = distinct([...keyed, ...scenesOfDrivenLayers(timeline)], programKey);
  // A flight zooms out between its keys, perhaps all the way.
  if (timeline.tracks.center?.some(({ ease }) => ease === "fly"))
    scenes = scenes.flatMap((scene) => [scene, ...[0, ...DEPTHS].map((depth) => ({ ...scene, zoom: 10 ** depth }))]);
  // A colouring's number passes through every variant between two keys, as it may under a driver.
  const swept = Object.keys(COLORING_VARIANTS).filter((name) => name in timeline.tracks);
  const varied = [...new Set([...keysOf(timeline.drivers), ...swept])].filter((name) => name in VARIANTS);
  // Merging equal scenes at each step keeps their number bounded. A full kaleidoscope is kept apart, as its folds vary next.
  for (const name of Object.keys(VARIANTS).filter((each) => varied.includes(each))) {
    const variants = scenes.flatMap((scene) => (VARIANTS[name] ?? []).map((value) => ({ ...scene, [name]: value })));
    scenes = distinct(variants, (scene) => `${programKey(scene)} ${scene.kaleidoscope >= 1}`);
  }
  return scenes;
}

/** Scenes that between them need every kernel and shading program that a timeline does while it plays. */
export function coveringScenes(timeline: Timeline): Scene[] {
  const coloringNames = COLORINGS.map(({ name }) => name);
  const scenes = [
    ...flattenShots(timeline).flatMap(coveringScenesOfShot),
    ...scenesAcrossScopes(timeline, coloringNames),
  ];
  // A driver or a user can move a centred Julia set off its centre at any time.
  return scenes.flatMap((scene): Scene[] =>
    symmetryOf(scene, true) === "point" ? [scene, { ...scene, center: [0.1, 0] }] : [scene],
  );
}

/**
 * Each set of optional effects that a timeline reaches while it plays. Every set has its own post shader. The list is
 * empty if the timeline has no effects.
 */
export function effectSets(timeline: Timeline): SceneEffect[][] {
  const names = OPTIONAL_EFFECTS.map(({ name }) => name);
  const hasEffects = ({ scene, tracks, drivers }: Timeline): boolean =>
    effectsOf(scene).length > 0 || EFFECTS.some(({ name }) => name in tracks || name in drivers);
  // A fade through a colour turns the post pass on in a shot that has no effect.
  const fades = allScopes(timeline).some(({ shots }) => shots.some(({ transition }) => transition.type === "fade"));
  const shots = flattenShots(timeline).filter((shot) => fades || hasEffects(shot));
  const scenes = shots.flatMap((shot) => keyIntervals(shot, names).flatMap(({ first, middle }) => [first, middle]));
  const sets = [...scenes, ...scenesAcrossScopes(timeline, names)].map((scene) =>
    effectsOf(scene).filter((effect) => !effect.isAlwaysCompiled),
  );
  return distinct(sets, (effects) => effects.map(({ name }) => name).join());
}
