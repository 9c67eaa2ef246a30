import { readFile, stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import type { Analysis, Response } from "../audio/analysis.ts";
import { AUDIO_FORMATS, looksLikeAudio } from "../audio/sound.ts";
import { Failure } from "../base/failure.ts";
import { listensToSound } from "../timeline/drivers.ts";
import type { Timeline } from "../timeline/timeline.ts";
import { runJob } from "./browser/run-job.ts";
import { withFile } from "./file-errors.ts";
import { whileCatchingInterrupts } from "./interrupt.ts";

const LARGEST_AUDIO = 2 ** 30;

/** Refuses whatever is not audio, so that a stranger's timeline cannot have another file served. */
export function readAudio(path: string): Promise<Uint8Array> {
  return withFile("read", path, async () => {
    const facts = await stat(path);
    if (facts.size > LARGEST_AUDIO) throw new Failure(`${path} is over 1 GiB. Save it as FLAC or Ogg, or cut it.`);
    const bytes = facts.isFile() ? await readFile(path) : new Uint8Array();
    if (!looksLikeAudio(bytes)) throw new Failure(`${path} is not a sound file. Use ${AUDIO_FORMATS}.`);
    return bytes;
  });
}

/** The bytes of a timeline's soundtrack, if it has one. */
export async function audioOf({ audio }: Timeline, timelinePath: string): Promise<Uint8Array | undefined> {
  return audio && readAudio(resolve(dirname(timelinePath), audio.file));
}

/** Takes a browser, which is the decoder. */
export async function listenTo(audio: Uint8Array, name: string, response: Response): Promise<Analysis> {
  const { analysis } = await whileCatchingInterrupts((signal) =>
    runJob({ type: "listen", name, response }, "cpu", { audio }, signal),
  );
  if (!analysis) throw new Error("The browser gave no analysis.");
  return analysis;
}

/** The timeline with its soundtrack's analysis, if a driver needs that. */
export async function withAnalysis(timeline: Timeline, timelinePath: string): Promise<Timeline> {
  const bytes = listensToSound(timeline) && (await audioOf(timeline, timelinePath));
  if (!bytes || !timeline.audio) return timeline;
  return { ...timeline, analysis: await listenTo(bytes, timeline.audio.file, timeline.audio) };
}
