import type { Scene } from "../../scene/parameters.ts";
import type { ShownTitle } from "../../scene/title.ts";
import { mapLeaves, type PictureTree, topLeafOf } from "../model/picture-tree.ts";
import type { Timeline } from "../model/timeline.ts";
import { audioSignalsAt } from "./drivers.ts";
import { shotSceneAt } from "./scene-at.ts";
import { visibleShotsAt, withFadeThrough } from "./shot-timelines.ts";
import { titlesAt } from "./titles.ts";

/** One shot at one moment. */
export interface ShotState {
  /** The timeline, cut down to this shot. */
  readonly shotTimeline: Timeline;
  readonly time: number;
  readonly scene: Scene;
}

/** All that a frame shows: a tree of shots, and the titles over them. */
export interface Composition {
  readonly time: number;
  readonly shots: PictureTree<ShotState>;
  /** The scene of the top shot, which is the one that `sceneAt` gives. */
  readonly scene: Scene;
  /** From back to front. */
  readonly titles: readonly ShownTitle[];
}

export function compositionOf(shots: PictureTree<ShotState>, titles: readonly ShownTitle[] = []): Composition {
  const { time, scene } = topLeafOf(shots);
  return { time, shots, scene, titles };
}

export function compositionAt(timeline: Timeline, time: number): Composition {
  const visible = visibleShotsAt(timeline, time);
  const shots = mapLeaves(visible.shotTimelines, (shotTimeline): ShotState => {
    const scene = withFadeThrough(shotSceneAt(shotTimeline, time), visible.fadeThrough);
    return { shotTimeline, time, scene };
  });
  return compositionOf(shots, titlesAt(visible, time, audioSignalsAt(timeline, time)));
}
