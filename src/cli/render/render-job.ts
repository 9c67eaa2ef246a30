import { createHash } from "node:crypto";
import type { Clip, ClipRequest } from "../../export/plan/clip.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Engine } from "../browser/flags.ts";
import { buildId } from "../paths.ts";
import type { Media, TimelineSource } from "../timeline-file.ts";

/** What a browser needs to draw a clip's frames. */
export interface RenderInput {
  readonly clip: Clip;
  readonly media: Media;
  readonly engine: Engine;
}

/** A clip to render, with the inputs from which a farm worker can plan the same clip again. */
export interface RenderJob extends RenderInput {
  readonly source: TimelineSource;
  /** The values of `--set`. */
  readonly held: Partial<Scene>;
  readonly request: ClipRequest;
}

/** A hash that changes with anything that could change a frame, and not with a comment or with the file's name. */
export function renderJobId({ clip, media, engine }: RenderInput): string {
  const hash = createHash("sha256").update(JSON.stringify([buildId(), engine, clip]));
  for (const bytes of media.values()) hash.update(`${bytes.length}:`).update(bytes);
  return hash.digest("hex");
}
