// The task of `escapement check`: decodes a timeline's files as a render would, and draws nothing.

import { Failure } from "../../base/failure.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { loadTitleAssets } from "../../titles/assets.ts";
import { titleWarnings } from "../../titles/warnings.ts";
import { openDecodedVideo } from "../record/decoded-video.ts";
import { readAsset } from "./client.ts";
import type { Findings } from "./protocol.ts";
import { assertSoundDecodes } from "./soundtrack.ts";

export async function checkMedia(timeline: Timeline): Promise<Findings> {
  const errors: string[] = [];
  const note = (error: unknown): undefined => {
    if (!(error instanceof Failure)) throw error;
    errors.push(error.message);
  };
  if (timeline.audio) await assertSoundDecodes(timeline.audio.file).catch(note);
  const titleAssets = await loadTitleAssets(timeline, readAsset, openDecodedVideo).catch(note);
  return { errors, warnings: titleAssets ? titleWarnings(timeline, titleAssets) : [] };
}
