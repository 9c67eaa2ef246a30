import type { Analysis, Response } from "../audio/analysis.ts";
import { listensToSound } from "../timeline/drivers.ts";
import type { Timeline } from "../timeline/timeline.ts";
import { runJob } from "./browser/run-job.ts";
import { whileCatchingInterrupts } from "./interrupt.ts";
import { assetsBeside } from "./timeline-file.ts";

/** Takes a browser, which is the decoder. */
export async function listenTo(audio: Uint8Array, name: string, response: Response): Promise<Analysis> {
  const { analysis } = await whileCatchingInterrupts((signal) =>
    runJob({ type: "listen", name, response }, "cpu", { media: new Map([[name, audio]]) }, signal),
  );
  if (!analysis) throw new Error("The browser gave no analysis.");
  return analysis;
}

/** The timeline with its soundtrack's analysis, if a driver needs that. */
export async function withAnalysis(timeline: Timeline, timelinePath: string): Promise<Timeline> {
  const { audio } = timeline;
  if (!audio || !listensToSound(timeline)) return timeline;
  const bytes = await assetsBeside(timelinePath)({ kind: "audio", path: audio.file });
  return { ...timeline, analysis: await listenTo(bytes, audio.file, audio) };
}
