// A driver can turn its feature on and off in any frame, and each combination of features is another program: n drivers
// would need 2ⁿ programs to be compiled before a show. So while a timeline plays, a feature that has a driver stays compiled
// in, at an amount too small to see. Stills, recordings and a paused player use the exact scene.

import type { Feature } from "../features/feature.ts";
import { isOn } from "../features/feature.ts";
import { COLORINGS, EFFECTS } from "../scene/features.ts";
import { type LayeredScene, withEachPicture } from "../scene/layers.ts";
import type { Scene } from "../scene/parameters.ts";
import { shotSceneAt } from "../timeline/evaluate/scene-at.ts";
import { allScopes, flattenShots } from "../timeline/evaluate/scopes.ts";
import type { Timeline } from "../timeline/model/timeline.ts";

/** The features that are compiled in only while they are on. */
export const OPTIONAL_FEATURES: readonly Feature[] = [
  ...COLORINGS,
  ...EFFECTS.filter((effect) => !effect.isAlwaysCompiled),
];

const INVISIBLE_AMOUNT = 1e-12;

const drivenFeatures = new WeakMap<Timeline, readonly Feature[]>();

function drivenFeaturesOf(shotTimeline: Timeline): readonly Feature[] {
  const cached = drivenFeatures.get(shotTimeline);
  if (cached) return cached;
  const scopes = allScopes(shotTimeline);
  const features = OPTIONAL_FEATURES.filter(({ name }) => scopes.some(({ drivers }) => name in drivers));
  drivenFeatures.set(shotTimeline, features);
  return features;
}

/**
 * A shot's scene as it is drawn while playing, with every driven feature at least barely on. If no driven feature is
 * off, a scene without layers is itself returned.
 */
export function withDrivenFeaturesOn(scene: LayeredScene, shotTimeline: Timeline): LayeredScene {
  const barelyOn = (picture: Scene): Partial<Scene> =>
    Object.fromEntries(
      drivenFeaturesOf(shotTimeline)
        .filter((feature) => !isOn(feature, picture))
        .map(({ name, parameters }) => [name, Number(parameters[name]?.initial) + INVISIBLE_AMOUNT]),
    );
  if (!scene.layers) return Object.keys(barelyOn(scene)).length > 0 ? { ...scene, ...barelyOn(scene) } : scene;
  // A layer of opacity 0 is left out of the programs too.
  const [flat = shotTimeline] = flattenShots(shotTimeline).slice(-1);
  const layers = scene.layers.map((layer, index) => {
    const { drivers, hidden } = flat.layers?.[index] ?? {};
    return drivers?.opacity && !hidden ? { ...layer, opacity: Math.max(layer.opacity, INVISIBLE_AMOUNT) } : layer;
  });
  return withEachPicture({ ...scene, layers }, barelyOn);
}

/** The scene of a shot at a time, as it is drawn while playing. */
export function playedSceneAt(shotTimeline: Timeline, time: number): Scene {
  return withDrivenFeaturesOn(shotSceneAt(shotTimeline, time), shotTimeline);
}
