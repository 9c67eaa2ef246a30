import type { Analysis, Envelope } from "../../audio/analysis.ts";
import type { Size, Vector } from "../../math/geometry.ts";
import type { DataKind } from "../../passes/iterate/field.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Clip } from "./clip.ts";

export interface ListenJob {
  readonly type: "listen";
  readonly name: string;
  readonly response: Envelope;
  readonly findsTempo: boolean;
  /** The clip of the jobs that follow. Its shaders can be compiled and its sound encoded while this job is done. */
  readonly upcoming?: Clip | undefined;
}

/** What the command asks of a headless browser. Plain JSON. */
export type Job =
  | { readonly type: "segments" | "flashes" | "sound"; readonly clip: Clip; readonly onCpu?: boolean }
  /** Writes 32-bit floats, top row first. */
  | { readonly type: "data"; readonly scene: Scene; readonly size: Size; readonly kind: DataKind }
  | ListenJob
  | { readonly type: "survey" };

/** The file that a job decodes, if any. */
export function soundFileOf(job: Job): string | undefined {
  if (job.type === "listen") return job.name;
  return job.type === "sound" ? job.clip.timeline.audio?.file : undefined;
}

export interface Survey {
  readonly browser: string;
  readonly renderer: string;
  readonly isSoftware: boolean;
  readonly codecs: Readonly<Record<string, boolean>>;
}

export type Outcome =
  | {
      readonly type: "done";
      readonly survey?: Survey;
      readonly analysis?: Analysis;
      readonly flashes?: readonly Vector[];
    }
  | { readonly type: "no-webgl2" }
  /** The GPU was reset, so another try may do. */
  | { readonly type: "lost"; readonly message: string }
  | { readonly type: "failed"; readonly message: string };
