import type { Sound } from "../../audio/sound.ts";
import { Failure } from "../../base/failure.ts";
import { type RenderRequest, renderRequestOf } from "../../passes/render-request.ts";
import { withRunUp } from "../../passes/trails.ts";
import { ZoomPlan } from "../../passes/zoom/zoom-plan.ts";
import type { Numbers } from "../../scene/precision.ts";
import { sceneWarning } from "../../scene/warnings.ts";
import type { ShotState } from "../../timeline/evaluate/composition.ts";
import { layerWarning } from "../../timeline/evaluate/layers.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import { flattenShots } from "../../timeline/evaluate/scopes.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { panoramicFrames } from "../spherical/panorama.ts";
import type { CodecSettings } from "./codecs.ts";
import { assertEncodable, type EncodingRequest, FORMATS } from "./formats.ts";

/** What the user asks for, in the Record dialog or on the command line. */
export interface ClipRequest extends EncodingRequest, CodecSettings {
  readonly fps: number;
  /** The clip's start and end on the timeline, in seconds. */
  readonly from: number;
  readonly to: number;
  /** Samples per pixel. */
  readonly samples: number;
  /** Whether the frames of a dive may be resampled from zoom images. The default is true. */
  readonly reuse?: boolean;
  /** Whether only the pixels that need all the samples get them. The default is true. */
  readonly adaptive?: boolean;
  /** The length of each segment. By default, `segmentsOf` chooses lengths from the cost of the frames. */
  readonly segmentFrames?: number | undefined;
}

/** A request that `planClip` has checked, with its timeline. It is plain JSON. */
export interface Clip extends ClipRequest {
  readonly timeline: Timeline;
  readonly frames: number;
}

/** A run of consecutive frames of a clip. */
export interface Segment {
  readonly first: number;
  readonly frames: number;
}

/** A clip with the data that its encoder and its titles need. */
export interface LoadedClip extends Clip {
  /** The timeline's text, to embed in the output's metadata. */
  readonly embedded?: string | undefined;
  /** The decoded soundtrack. */
  readonly sound?: Sound | undefined;
  /** Copies of the first frame to encode before that frame. The step that joins segments drops them. */
  readonly primingFrames?: number;
  /** The fonts and images of the titles, by their paths in the timeline. */
  readonly files?: Readonly<Record<string, Uint8Array<ArrayBuffer>>> | undefined;
}

/** The clip is checked for lost precision, and the like, at the ends of this many equal intervals. */
const WARNING_PROBES = 64;

export const hasSoundTrack = ({ format, timeline }: Clip): boolean =>
  timeline.audio !== undefined && FORMATS[format].kind === "video";

/** The time on the timeline, in seconds, that a frame of the clip shows. */
export function frameTime({ from, fps }: ClipRequest, frame: number): number {
  return from + frame / fps;
}

/**
 * Returns the function that gives each shot's render request. Call this once for a clip, since the function caches zoom
 * plans.
 */
export function renderRequestsOf(clip: Clip): (shot: ShotState) => RenderRequest {
  const zoomPlans = new WeakMap<Timeline, ZoomPlan>();
  return withRunUp((shot) => {
    const request = { ...renderRequestOf(shot, clip.size, clip.samples, clip.fps), isAdaptive: clip.adaptive ?? true };
    if (clip.reuse === false) return request;
    const zoomPlan = zoomPlans.get(shot.shotTimeline) ?? new ZoomPlan(shot.shotTimeline, clip);
    zoomPlans.set(shot.shotTimeline, zoomPlan);
    return { ...request, sources: zoomPlan.sourcesAt(shot.time, shot.scene, request.subframes) };
  }, clip.fps);
}

function firstSceneWarning(clip: Clip, numbers: Numbers): string | undefined {
  for (let probe = 0; probe <= WARNING_PROBES; probe++) {
    const time = frameTime(clip, Math.round(((clip.frames - 1) * probe) / WARNING_PROBES));
    const warning = sceneWarning(sceneAt(clip.timeline, time), clip.size, numbers);
    if (warning) return warning;
  }
  return undefined;
}

/**
 * The first step of every recording. Throws a `Failure` for a request that cannot be met, and warns of one that may
 * surprise.
 */
export function planClip(
  timeline: Timeline,
  request: ClipRequest,
  warn: (message: string) => void,
  numbers: Numbers = "floats",
): Clip {
  const { format, from, to } = request;
  assertEncodable(request);
  const fps = Math.min(request.fps, FORMATS[format].maxFps ?? Infinity);
  const frames = Math.round((to - from) * fps);
  if (frames < 1)
    throw new Failure(
      `There is no frame from ${from} s to ${to} s at ${fps} frames a second. End the clip later than it starts.`,
    );

  const clip = { ...request, timeline, fps, frames };
  if (fps !== request.fps)
    warn(`A ${format.toUpperCase()} cannot play at ${request.fps} frames a second, so this one is recorded at ${fps}.`);
  if (to > timeline.duration + 1e-9 && !timeline.loop)
    warn(`The clip runs to ${to} s, past the timeline's end at ${timeline.duration} s.`);
  const hasMotionBlur = flattenShots(timeline).some(
    ({ scene, tracks, drivers }) => scene.shutter > 0 || "shutter" in tracks || "shutter" in drivers,
  );
  if (hasMotionBlur && request.samples === 1)
    warn('Motion blur needs more than one sample a pixel, so "shutter" does nothing here.');
  if (panoramicFrames(clip) === "some")
    warn("Only some of these frames are equirectangular, so the clip is not marked as 360°. Record that part alone.");
  for (const warning of [firstSceneWarning(clip, numbers), layerWarning(timeline)]) if (warning) warn(warning);
  return clip;
}
