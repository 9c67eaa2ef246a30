import { createHash } from "node:crypto";
import type { Clip, ClipRequest } from "../../export/plan/clip.ts";
import type { Scene } from "../../scene/parameters.ts";
import { buildId } from "../paths.ts";
import type { Media, Texts } from "../timeline-file.ts";

/** A clip, with all that it is made from. */
export interface Order {
  readonly texts: Texts;
  readonly held: Partial<Scene>;
  readonly request: ClipRequest;
  readonly clip: Clip;
  readonly media: Media;
}

/** Changes with anything that could change a frame, and not with a comment or with the file's name. */
export function idOf({ clip, media }: Order, engine: string): string {
  const hash = createHash("sha256").update(JSON.stringify([buildId(), engine, clip]));
  for (const bytes of media.values()) hash.update(`${bytes.length}:`).update(bytes);
  return hash.digest("hex");
}
