import type { Sound } from "../../audio/sound.ts";
import { Failure } from "../../base/failure.ts";
import type { Size } from "../../math/geometry.ts";
import type { TransparentPart } from "../../passes/cutout.ts";
import { type RenderRequest, renderRequestOf } from "../../passes/render-request.ts";
import { ZoomPlan } from "../../passes/zoom/zoom-plan.ts";
import { type Numbers, precisionWarning } from "../../scene/precision.ts";
import type { ShotState } from "../../timeline/evaluate/composition.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import { flattenShots } from "../../timeline/evaluate/scopes.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { assertEncodable, type Codec } from "./codecs.ts";

/** Those that a browser writes by itself. */
const PAGE_FORMATS = ["mp4", "webm", "gif", "png"] as const;
export const CLIP_FORMATS = [...PAGE_FORMATS, "mov", "y4m"] as const;
export type PageFormat = (typeof PAGE_FORMATS)[number];
export type ClipFormat = (typeof CLIP_FORMATS)[number];

export const DEFAULT_QUALITY = 75;

export interface ClipRequest {
  readonly format: ClipFormat;
  /** By default, the format's usual one. */
  readonly codec?: Codec | undefined;
  readonly transparent?: TransparentPart | undefined;
  readonly size: Size;
  readonly fps: number;
  /** Seconds. */
  readonly from: number;
  readonly to: number;
  readonly samples: number;
  /** 1 to 100. */
  readonly quality: number;
  /** Bits a second, in place of `quality`. */
  readonly bitrate?: number | undefined;
  /** Whether the frames of a dive may be resampled from zoom images. By default they may. */
  readonly reuse?: boolean;
  /** Whether only the parts that need them get all the samples. By default that is so. */
  readonly adaptive?: boolean;
  /** By default they are as long as suits the picture. */
  readonly segmentFrames?: number | undefined;
}

/** A recording that has been checked. Plain JSON. */
export interface Clip extends ClipRequest {
  readonly timeline: Timeline;
  readonly frames: number;
}

/** Some of a clip's frames. */
export interface Segment {
  readonly first: number;
  readonly frames: number;
}

/** A clip with its soundtrack decoded, and the files of its artwork. */
export interface LoadedClip extends Clip {
  /** The timeline, for the file to carry. */
  readonly embedded?: string | undefined;
  readonly sound?: Sound | undefined;
  /** Copies of the first frame to encode before it, for a file that will be joined without them. */
  readonly primingFrames?: number;
  readonly files?: Readonly<Record<string, Uint8Array<ArrayBuffer>>> | undefined;
}

export const carriesSound = ({ format, timeline }: Clip): boolean =>
  timeline.audio !== undefined && ["mp4", "webm", "mov"].includes(format);

/** GIF delays are hundredths of a second, and viewers stretch a delay of one to ten. */
const FASTEST_GIF = 50;
const PRECISION_PROBES = 64;

export function frameTime({ from, fps }: ClipRequest, frame: number): number {
  return from + frame / fps;
}

/** How each shot in a clip's frames is drawn. Call it once for a clip, since it plans the dives as it goes. */
export function renderRequestsOf(clip: Clip): (side: ShotState) => RenderRequest {
  const zoomPlans = new WeakMap<Timeline, ZoomPlan>();
  return (side) => {
    const exposure = { ...renderRequestOf(side, clip.size, clip.samples, clip.fps), isAdaptive: clip.adaptive ?? true };
    if (clip.reuse === false) return exposure;
    const zoomPlan = zoomPlans.get(side.shotTimeline) ?? new ZoomPlan(side.shotTimeline, clip);
    zoomPlans.set(side.shotTimeline, zoomPlan);
    return { ...exposure, sources: zoomPlan.sourcesAt(side.time, side.scene) };
  };
}

function firstPrecisionWarning(clip: Clip, numbers: Numbers): string | undefined {
  for (let probe = 0; probe <= PRECISION_PROBES; probe++) {
    const time = frameTime(clip, Math.round(((clip.frames - 1) * probe) / PRECISION_PROBES));
    const warning = precisionWarning(sceneAt(clip.timeline, time), clip.size, numbers);
    if (warning) return warning;
  }
  return undefined;
}

/** Refuses what cannot be recorded as asked, before any work is done. */
export function planClip(
  timeline: Timeline,
  request: ClipRequest,
  warn: (message: string) => void,
  numbers: Numbers = "floats",
): Clip {
  const { format, from, to } = request;
  assertEncodable(request);
  const fps = format === "gif" ? Math.min(request.fps, FASTEST_GIF) : request.fps;
  const frames = Math.round((to - from) * fps);
  if (frames < 1)
    throw new Failure(
      `There is no frame from ${from} s to ${to} s at ${fps} frames a second. End the clip later than it starts.`,
    );

  const clip = { ...request, timeline, fps, frames };
  if (fps !== request.fps)
    warn(`A GIF cannot play at ${request.fps} frames a second, so this one is recorded at ${fps}.`);
  if (to > timeline.duration + 1e-9 && !timeline.loop)
    warn(`The clip runs to ${to} s, past the timeline's end at ${timeline.duration} s.`);
  const blurs = flattenShots(timeline).some(
    ({ scene, tracks, drivers }) => scene.shutter > 0 || "shutter" in tracks || "shutter" in drivers,
  );
  if (blurs && request.samples === 1)
    warn('Motion blur needs more than one sample a pixel, so "shutter" does nothing here.');
  const imprecise = firstPrecisionWarning(clip, numbers);
  if (imprecise) warn(imprecise);
  return clip;
}
