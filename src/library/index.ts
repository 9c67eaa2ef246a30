// The package's public face. Programs depend on every name here, so things may be added and never taken away.
import { analyse } from "../audio/analysis.ts";
import { decodeText } from "../base/decode-text.ts";
import { Failure } from "../base/failure.ts";
import type { Scene } from "../scene/parameters.ts";
import { needsAudioAnalysis } from "../timeline/evaluate/drivers.ts";
import { sceneAt as evaluate } from "../timeline/evaluate/scene-at.ts";
import { readTimeline as read } from "../timeline/format/read.ts";
import { parseTime } from "../timeline/model/time.ts";
import type { Timeline as Whole } from "../timeline/model/timeline.ts";

export { Failure, type Scene };

/** Seconds, or any time form of a timeline file, such as "1:23.5" or "32b". */
export type Time = number | string;

/** Only `readTimeline` makes one. */
export interface Timeline {
  readonly title?: string | undefined;
  /** Seconds. */
  readonly duration: number;
  readonly fps: number;
  readonly size: { readonly width: number; readonly height: number };
  readonly loop: boolean;
  readonly bpm?: number | undefined;
}

export interface Options {
  /** Names it in messages. */
  readonly name?: string;
  /** The files that it names, by their paths from its folder. Nothing else is ever read or fetched. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
}

export interface PlayerEvents {
  /** A picture has reached the canvas. */
  frame: Scene;
  load: undefined;
  /** Drawing failed; the cause. */
  failure: string;
}

export interface Player {
  /** Seconds. */
  readonly time: number;
  readonly playing: boolean;
  readonly scene: Scene;
  readonly framesShown: number;
  /** Whether it waits for a click or a key, before the browser lets its sound out. Call `play` from that. */
  readonly blocked: boolean;
  /** From 0 to 1 while the playhead waits for the show's precalculation, and undefined otherwise. */
  readonly precalculated: number | undefined;
  looping: boolean;
  /** In and out points, in seconds, which playing goes round. */
  range: readonly [number, number] | undefined;
  readonly held: Partial<Scene>;
  /** "cpu" where the browser has no WebGL2. */
  readonly engine: "gpu" | "cpu";
  /** The fractal's resolution, as a share of the canvas's. */
  readonly scale: number;
  /** Whether a resting picture has reached full quality. */
  readonly refined: boolean;
  /** Gives the function that stops listening. */
  on<Name extends keyof PlayerEvents>(name: Name, listener: (detail: PlayerEvents[Name]) => void): () => void;
  play(): void;
  pause(): void;
  seek(time: Time): void;
  /** Holds parameters at these values, over their tracks and drivers. */
  hold(values: Partial<Scene>): void;
  release(name?: keyof Scene): void;
  /** Stops for good, and lets go of its sound and its threads. */
  dispose(): void;
}

const sources = new WeakMap<Timeline, readonly [string, Options]>();

/** Throws a `Failure`, with a `name:line:column: cause` line for each fault. */
export function readTimeline(text: string, options: Options = {}): Timeline {
  const { name = "timeline", files = {} } = options;
  const texts = Object.entries(files).flatMap(([path, file]): [string, string][] =>
    typeof file === "string"
      ? [[path, file]]
      : /\.(jsonc?|map|ggr|ugr|kfp)$/i.test(path)
        ? [[path, decodeText(file)]]
        : [],
  );
  const timeline = read(text, name, new Map(texts));
  sources.set(timeline, [text, options]);
  return timeline;
}

/** For a timeline whose drivers listen to its soundtrack: give that decoded, as one channel or two at 48 kHz. */
export function withSound(timeline: Timeline, channels: readonly Float32Array<ArrayBuffer>[]): Timeline {
  const { audio } = timeline as Whole;
  const source = sources.get(timeline);
  const heard: Whole = { ...(timeline as Whole), analysis: audio && analyse(channels, audio) };
  if (source) sources.set(heard, source);
  return heard;
}

/** Every parameter at a time. */
export function sceneAt(timeline: Timeline, time: Time): Scene {
  const whole = timeline as Whole;
  if (!whole.analysis && needsAudioAnalysis(whole))
    throw new Failure("This timeline listens to its soundtrack. Give it that with withSound first.");
  return evaluate(whole, parseTime(time, whole.bpm, whole.beatOffset));
}

/** Plays a timeline, or its text, on a canvas, filling whatever size CSS gives that. Only in a browser. */
export async function mount(
  canvas: HTMLCanvasElement,
  timeline: Timeline | string,
  options: Options = {},
): Promise<Player> {
  const [text, first] = typeof timeline === "string" ? [timeline, {}] : (sources.get(timeline) ?? []);
  if (text === undefined) throw new Failure("mount needs a timeline's text, or what readTimeline gave.");
  return (await import("./mount.ts")).mountText(canvas, text, { ...first, ...options });
}
