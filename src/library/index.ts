// The package's public API. Programs depend on every name here, so things may be added and never taken away.

import { analyse } from "../audio/analysis.ts";
import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import type { LayeredScene } from "../scene/layers.ts";
import type { Scene } from "../scene/parameters.ts";
import { needsAudioAnalysis } from "../timeline/evaluate/drivers.ts";
import { sceneAt as evaluate } from "../timeline/evaluate/scene-at.ts";
import { readTimeline as read } from "../timeline/format/read.ts";
import { parseTime } from "../timeline/model/time.ts";
import type { Timeline as InternalTimeline } from "../timeline/model/timeline.ts";
import type { Options } from "./options.ts";

export { Failure, type LayeredScene, type Options, type Scene };

/** Seconds, or any time form of a timeline file, such as "1:23.5" or "32b". */
export type Time = number | string;

/** A timeline that has been read and checked. Only `readTimeline` and `withSound` can make one. */
export interface Timeline {
  readonly title?: string | undefined;
  /** The length in seconds. */
  readonly duration: number;
  readonly fps: number;
  readonly size: { readonly width: number; readonly height: number };
  readonly loop: boolean;
  readonly bpm?: number | undefined;
}

/** Each event's name, and the value that its listeners get. */
export interface PlayerEvents {
  /** A frame has reached the canvas. */
  frame: Scene;
  /** A timeline has been loaded. */
  load: undefined;
  /** Drawing failed. The value is a message for the user. */
  failure: string;
}

/** A timeline that is playing on a canvas. `mount` returns one. */
export interface Player {
  /** The playhead's position in seconds. */
  readonly time: number;
  readonly playing: boolean;
  readonly scene: Scene;
  readonly framesShown: number;
  /** Whether the browser is blocking the sound until a click or a key press. Call `play` from that event's handler. */
  readonly blocked: boolean;
  /** From 0 to 1 while the playhead waits for the show's precalculation, and undefined otherwise. */
  readonly precalculated: number | undefined;
  looping: boolean;
  /** The in and out points, in seconds, between which playback loops. */
  range: readonly [number, number] | undefined;
  /** The parameters that `hold` has set. */
  readonly held: Partial<Scene>;
  /** The engine is "cpu" where the browser has no WebGL2. */
  readonly engine: "gpu" | "cpu";
  /** The fractal's resolution, as a share of the canvas's. */
  readonly scale: number;
  /** Whether a paused picture has reached full quality. */
  readonly refined: boolean;
  /** Adds a listener, and returns the function that removes it. */
  on<Name extends keyof PlayerEvents>(name: Name, listener: (detail: PlayerEvents[Name]) => void): () => void;
  play(): void;
  pause(): void;
  seek(time: Time): void;
  /** Holds parameters at these values, over their tracks and drivers. */
  hold(values: Partial<Scene>): void;
  /** Undoes `hold` for one parameter, or for all. */
  release(name?: keyof Scene): void;
  /** Stops the player for good, and frees its sound and its threads. */
  dispose(): void;
}

/** The arguments that each timeline was read from, which `mount` needs in order to load its sound, fonts and images. */
const sources = new WeakMap<Timeline, readonly [text: string, options: Options]>();

/** The extensions of the files that a timeline may include as text: other timelines, and palettes. */
const TEXT_FILE = /\.(jsonc?|txt|md|markdown|map|ggr|ugr|kfp)$/i;

/** Reads a timeline's text. Throws a `Failure`, with a `name:line:column: cause` line for each error. */
export function readTimeline(text: string, options: Options = {}): Timeline {
  const { name = "timeline", files = {} } = options;
  const included = new Map<string, string>();
  for (const [path, file] of Object.entries(files)) {
    if (typeof file === "string") included.set(path, file);
    else if (TEXT_FILE.test(path)) included.set(path, decodeText(file));
  }
  const timeline = read(text, name, included);
  sources.set(timeline, [text, options]);
  return timeline;
}

/**
 * Returns the timeline with its soundtrack analysed, for drivers that read the sound. Give one or two decoded channels
 * at 48 kHz.
 */
export function withSound(timeline: Timeline, channels: readonly Float32Array<ArrayBuffer>[]): Timeline {
  const { audio } = timeline as InternalTimeline;
  const source = sources.get(timeline);
  const analysed: InternalTimeline = { ...(timeline as InternalTimeline), analysis: audio && analyse(channels, audio) };
  if (source) sources.set(analysed, source);
  return analysed;
}

/** The value of every parameter at a time, and the layers if there are any. */
export function sceneAt(timeline: Timeline, time: Time): LayeredScene {
  const internal = timeline as InternalTimeline;
  if (!internal.analysis && needsAudioAnalysis(internal))
    throw new Failure("This timeline listens to its soundtrack. Give it that with withSound first.");
  return evaluate(internal, parseTime(time, internal.bpm, internal.beatOffset));
}

/** Plays a timeline, or its text, on a canvas, at whatever size CSS gives the canvas. This works only in a browser. */
export async function mount(
  canvas: HTMLCanvasElement,
  timeline: Timeline | string,
  options: Options = {},
): Promise<Player> {
  const [text, readOptions] = typeof timeline === "string" ? [timeline, {}] : (sources.get(timeline) ?? []);
  if (text === undefined) throw new Failure("mount needs a timeline's text, or what readTimeline gave.");
  return (await import("./mount.ts")).mountText(canvas, text, { ...readOptions, ...options });
}
