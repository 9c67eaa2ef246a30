// A real-time frame is drawn at a reduced size while the picture moves. A paused picture is refined from the exact scene.

import { runAtOnce } from "../../gpu/gl/work.ts";
import type { DeferredPass } from "../../gpu/iterate/deferred-pass.ts";
import { needsManyDraws } from "../../gpu/iterate/iterate-pass.ts";
import { REAL_TIME_SAMPLES, realTimeSamples } from "../../gpu/real-time-samples.ts";
import type { Renderer } from "../../gpu/renderer.ts";
import { liveTaps } from "../../gpu/zoom-cache/resampler.ts";
import type { Size } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { withDrivenFeaturesOn } from "../../passes/driven-features.ts";
import { type RenderRequest, renderRequestOf, type TrailsRequest } from "../../passes/render-request.ts";
import type { ZoomSources } from "../../passes/zoom/zoom-image.ts";
import { overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { ShownTitle } from "../../scene/title.ts";
import type { Composition, ShotState } from "../../timeline/evaluate/composition.ts";
import { filterLeaves, leavesOf, mapLeaves, type PictureTree } from "../../timeline/model/picture-tree.ts";
import type { Scope, Timeline } from "../../timeline/model/timeline.ts";
import { isLandscape } from "../../values/landscape.ts";
import { sizeWithin } from "../pacing/dynamic-resolution.ts";

/** From this share of the titles' least width, the shots and the titles are drawn at one size. */
const CLOSE_ENOUGH = 0.7;
/** The unsharp mask's greatest strength. More would add aliasing as fast as detail. */
const MAX_SHARPENING = 0.45;
/** The enlargement at which the unsharp mask reaches its greatest strength. */
const FULL_SHARPENING_AT = 1.6;

/** The zoom images that a shot is resampled from. The real-time frame chooses the filter. */
export type RealTimeSources = Omit<ZoomSources, "taps">;

export interface RealTimeShot extends ShotState {
  /** Without zoom images, the shot is iterated. */
  readonly sources?: RealTimeSources | undefined;
}

export interface RealTimeFrame {
  readonly shots: PictureTree<RealTimeShot>;
  readonly titles: readonly ShownTitle[];
  /** The canvas in device pixels, to which the frame is enlarged. */
  readonly fullSize: Size;
}

/** A composition's shots, with the scenes that are drawn while it plays. */
export function playedShots({ shots }: Composition): PictureTree<ShotState> {
  return mapLeaves(shots, (shot) => ({ ...shot, scene: withDrivenFeaturesOn(shot.scene, shot.shotTimeline) }));
}

/** A slow shot that has no zoom image yet is left out of the real-time frame. It is undefined if that leaves no shot. */
export function realTimeFrameOf(
  composition: Composition,
  fullSize: Size,
  sourcesFor: (scene: Scene) => RealTimeSources | undefined,
): RealTimeFrame | undefined {
  const all = mapLeaves(
    playedShots(composition),
    (shot): RealTimeShot => ({ ...shot, sources: sourcesFor(shot.scene) }),
  );
  const shots = filterLeaves(all, ({ scene, sources }) => sources !== undefined || !needsManyDraws(scene, fullSize));
  return shots && { shots, titles: composition.titles, fullSize };
}

/** A text that tells which shot of which file a shot timeline is. A shot that runs on past a loop's seam keeps its text. */
export function pathOf({ shots: [shot], duration }: Scope): string {
  if (!shot) return "";
  const start = Math.fround(shot.t < 0 ? shot.t + duration : shot.t);
  return `${start} ${shot.footage ? `${shot.footage.file} ${pathOf(shot.footage.scope)}` : ""}`;
}

export const resampledCostKey = (shotTimeline: Timeline): string => `${pathOf(shotTimeline)} resampled`;

/** The keys under which a real-time frame's cost is remembered. A shot has the same key in the next repeat of a loop, and at its next launch. */
export function costKeys({ shots }: RealTimeFrame): string[] {
  return leavesOf(shots).map(({ shotTimeline, scene, sources }) =>
    sources
      ? resampledCostKey(shotTimeline)
      : `${pathOf(shotTimeline)} ${scene.formula} ${scene.plane} ${isLandscape(scene) ? "landscape" : scene.projection}`,
  );
}

/** Titles keep at least `minPixels` while the shots get smaller. Near that size, one pass for both is faster and sharper. */
export function titleSizeFor(size: Size, fullSize: Size, minPixels: number): Size {
  const smallest = sizeWithin(fullSize, minPixels);
  return size.width > CLOSE_ENOUGH * smallest.width ? size : smallest;
}

function requestOf(shot: RealTimeShot, size: Size, gpu: Renderer["gpu"]): RenderRequest {
  const { scene, shotTimeline, sources } = shot;
  if (sources) {
    // Shading the inner image doubles the cost, so a software renderer leaves it out while the outer has a sample per pixel.
    const skipsInner = gpu.isSoftware && overlay({ scene, size }, sources.outer).density >= 1;
    const inner = skipsInner ? undefined : sources.inner;
    return { scene, size, samples: 1, sources: { ...sources, inner, taps: liveTaps(gpu) } };
  }
  // Motion blur takes a pass for each sample, which a software renderer cannot afford.
  if (gpu.isSoftware) return { scene, size, samples: realTimeSamples(gpu, scene) };
  const request = renderRequestOf(shot, size, REAL_TIME_SAMPLES);
  // The shutter may span the zoom at which a scene turns deep, and a real-time frame cannot wait for a reference orbit.
  const canBlur = !request.subframes?.some((subframe) => needsManyDraws(subframe, size));
  const subframes = request.subframes?.map((subframe) => withDrivenFeaturesOn(subframe, shotTimeline));
  return { ...request, subframes: canBlur ? subframes : undefined };
}

/** Issues all but a real-time frame's last pass, with its shots at `size` and its titles at `titleSize`. */
export function renderRealTimeFrame(
  renderer: Renderer,
  realTimeFrame: RealTimeFrame,
  size: Size,
  titleSize: Size,
  trails?: ReadonlyMap<Timeline, TrailsRequest>,
): DeferredPass {
  const enlargement = realTimeFrame.fullSize.width / size.width;
  const sharpening = MAX_SHARPENING * clamp((enlargement - 1) / (FULL_SHARPENING_AT - 1), 0, 1);
  const shots = mapLeaves(realTimeFrame.shots, (shot) => ({
    ...requestOf(shot, size, renderer.gpu),
    sharpening,
    trails: trails?.get(shot.shotTimeline),
  }));
  return runAtOnce(renderer.frame({ shots, titles: realTimeFrame.titles, size: titleSize }), renderer.gpu);
}
