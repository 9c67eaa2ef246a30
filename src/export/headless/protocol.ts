// The messages between the command, the page that it opens in a headless browser, and that page's Web Worker.
import type { Analysis, Envelope } from "../../audio/analysis.ts";
import type { SampleRange, Sound } from "../../audio/sound.ts";
import type { SerialisedFailure } from "../../base/failure.ts";
import type { DriverFaults } from "../../gpu/gl/fast-paths.ts";
import type { Size, Vector } from "../../math/geometry.ts";
import type { DataKind } from "../../passes/iterate/field.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { SelfTestReport } from "../../self-test/report.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import type { Palette } from "../../values/palette.ts";
import type { Clip } from "../plan/clip.ts";
import type { Codec } from "../plan/codecs.ts";

/** Decodes a sound file, and computes the signals that drivers read. */
export interface AnalyseTask {
  readonly type: "analyse";
  /** The sound's path among the task's media. */
  readonly file: string;
  readonly envelope: Envelope;
  readonly findsTempo: boolean;
  /** The clip of the tasks that will follow. Its shaders are compiled, and its sound encoded, during the analysis. */
  readonly upcoming?: Clip | undefined;
}

/** Draws a clip. "segments" encodes each segment that the command hands out, and "flashes" only measures the frames. */
export interface DrawTask {
  readonly type: "segments" | "flashes";
  readonly clip: Clip;
  readonly onCpu?: boolean;
}

/** What the command asks of the browser. It is plain JSON. */
export type BrowserTask =
  | AnalyseTask
  | DrawTask
  /** Writes a file with only the clip's sound. */
  | { readonly type: "sound"; readonly clip: Clip }
  /** Writes the number at each pixel's centre as a 32-bit float, top row first. */
  | { readonly type: "data"; readonly scene: Scene; readonly size: Size; readonly kind: DataKind }
  /** Decodes a timeline's sound, fonts and images. */
  | { readonly type: "check"; readonly timeline: Timeline }
  /** Finds the palette of a picture, by its path among the task's media. */
  | { readonly type: "palette"; readonly file: string }
  | { readonly type: "capabilities" }
  | { readonly type: "self-test" };

/** A task as the command sends it, with what is known of the drivers' faults. */
export type SentTask = BrowserTask & { readonly faults: DriverFaults };

/** The sound file that a task decodes, if any. */
export function soundFileOf(task: BrowserTask): string | undefined {
  if (task.type === "analyse") return task.file;
  return task.type === "sound" ? task.clip.timeline.audio?.file : undefined;
}

/** What `escapement doctor` reports about a browser. */
export interface Capabilities {
  readonly browser: string;
  /** The WebGL2 driver's name for itself. */
  readonly renderer: string;
  readonly isSoftware: boolean;
  /** The codecs that the browser can encode. */
  readonly codecs: readonly Codec[];
}

/** What is wrong with a timeline's files. */
export interface Findings {
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
}

/** Each field is the result of one type of task. The other tasks send their output as they make it. */
export interface TaskResult {
  readonly analysis?: Analysis;
  /** The intervals that flash, in seconds. */
  readonly flashes?: readonly Vector[];
  readonly findings?: Findings;
  readonly palette?: Palette;
  readonly capabilities?: Capabilities;
  readonly selfTest?: SelfTestReport;
}

export type TaskOutcome = { readonly result: TaskResult } | { readonly failure: SerialisedFailure };

/** What the Web Worker asks of the page, which alone can decode sound. Each request comes with a port for its reply. */
export type SoundRequest =
  | AnalyseTask
  /** Copies some samples. */
  | { readonly type: "excerpt"; readonly file: string; readonly range: SampleRange }
  /** Transfers all the samples, which the page then no longer has. */
  | { readonly type: "samples"; readonly file: string }
  /** Frees every decoded sound. */
  | { readonly type: "release" };

export interface SoundReply {
  readonly analysis?: Analysis;
  readonly sound?: Sound;
  readonly failure?: SerialisedFailure;
}
