// What a moving frame draws.

import { runAtOnce } from "../../gpu/gl/work.ts";
import type { DeferredPass } from "../../gpu/iterate/deferred-pass.ts";
import { isSlow } from "../../gpu/iterate/iterate-pass.ts";
import type { Renderer } from "../../gpu/renderer.ts";
import { liveTaps } from "../../gpu/zoom-cache/resampler.ts";
import type { Size } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { type RenderRequest, renderRequestOf } from "../../passes/render-request.ts";
import type { Sources } from "../../passes/zoom/zoom-image.ts";
import { overlay } from "../../scene/overlay.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Composition, ShotState } from "../../timeline/evaluate/composition.ts";
import type { Scope, Timeline } from "../../timeline/model/timeline.ts";
import { sizeWithin } from "../pacing/dynamic-resolution.ts";

/** At any size. One sample in a larger frame is hardly sharper for the same time, and sparkles. */
export const DRAFT_SAMPLES = 4;

/** From this share of the titles' least width, the shots and the titles are drawn at one size. */
const CLOSE_ENOUGH = 0.7;
/** The unsharp mask's strength, and the enlargement at which it reaches that. More would add aliasing as fast as detail. */
const MOST_SHARPENING = 0.45;
const FULL_SHARPENING_AT = 1.6;

/** One shot of a frame. Without sources, it is iterated. */
interface DraftShot {
  readonly side: ShotState;
  readonly sources: Sources | undefined;
}

export interface Draft {
  readonly composition: Composition;
  /** The canvas in device pixels, to which the frame is enlarged. */
  readonly fullSize: Size;
  /** The later shot first. */
  readonly shots: readonly [DraftShot, ...DraftShot[]];
}

/** Undefined if there is nothing to show. A deep shot that has no zoom image yet leaves the picture to the other. */
export function draftOf(
  composition: Composition,
  fullSize: Size,
  sourcesFor: (scene: Scene) => Sources | undefined,
): Draft | undefined {
  const [first, ...others] = [composition, composition.leaving].flatMap((side) => {
    const sources = side && sourcesFor(side.scene);
    return side && (sources || !isSlow(side.scene, fullSize)) ? [{ side, sources }] : [];
  });
  if (!first) return undefined;
  const isAlone = composition.leaving && others.length === 0;
  const drawn = isAlone ? { ...composition, leaving: undefined } : composition;
  return { composition: drawn, fullSize, shots: [first, ...others] };
}

function placeOf({ shots: [shot] }: Scope): string {
  return shot ? `${shot.t} ${shot.footage ? `${shot.footage.file} ${placeOf(shot.footage.scope)}` : ""}` : "";
}

export const resampledShotName = (shotTimeline: Timeline): string => `${placeOf(shotTimeline)} resampled`;

/** Names that are the same wherever a shot costs about the same: in the next lap, or at its next launch. */
export function shotNames({ shots }: Draft): string[] {
  return shots.map(({ side, sources }) =>
    sources ? resampledShotName(side.shotTimeline) : `${placeOf(side.shotTimeline)} ${side.scene.formula}`,
  );
}

/** Titles keep at least `leastPixels` while the shots get smaller. Near that size, one pass for both is faster and sharper. */
export function titleSizeFor(size: Size, fullSize: Size, leastPixels: number): Size {
  const least = sizeWithin(fullSize, leastPixels);
  return size.width > CLOSE_ENOUGH * least.width ? size : least;
}

/** No inner zoom image while the outer has a sample for each pixel: shading the inner would double the cost. */
function cheapened(sources: Sources, scene: Scene, size: Size): Sources {
  const isDenseEnough = overlay({ scene, size }, sources.outer).density >= 1;
  return { ...sources, inner: isDenseEnough ? undefined : sources.inner };
}

/** Issues all but the last pass. Titles are drawn at `titleSize`. */
export function renderDraft(renderer: Renderer, draft: Draft, size: Size, titleSize: Size): DeferredPass {
  const { composition, fullSize, shots } = draft;
  const sharpening = MOST_SHARPENING * clamp((fullSize.width / size.width - 1) / (FULL_SHARPENING_AT - 1), 0, 1);
  const requestFor = (wanted: ShotState): RenderRequest => {
    const { side, sources } = (wanted === composition ? undefined : shots[1]) ?? shots[0];
    if (sources) {
      const filtered = { ...sources, taps: liveTaps(renderer.gpu) };
      const used = renderer.gpu.isSoftware ? cheapened(filtered, side.scene, size) : filtered;
      return { scene: side.scene, size, samples: 1, sharpening, sources: used };
    }
    const exposure = { ...renderRequestOf(side, size, DRAFT_SAMPLES), sharpening };
    // Motion blur takes a pass for each sample, which a software renderer cannot afford. Nor can a frame wait for a deep one.
    const isBlurred = !renderer.gpu.isSoftware && !exposure.subframes?.some((moment) => isSlow(moment, size));
    return isBlurred ? exposure : { ...exposure, subframes: undefined };
  };
  return runAtOnce(renderer.frame(composition, titleSize, requestFor), renderer.gpu);
}
