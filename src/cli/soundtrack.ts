import type { Analysis, Envelope } from "../audio/analysis.ts";
import type { ListenJob } from "../export/plan/job.ts";
import { needsAudioAnalysis } from "../timeline/evaluate/drivers.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { runJob } from "./browser/run-job.ts";
import { whileCatchingInterrupts } from "./interrupt.ts";
import { assetsBeside, type Media } from "./timeline-file.ts";

/** Does the job in a browser, which is the decoder. */
type Listen = (job: ListenJob, media: Media) => ReturnType<typeof runJob>;

const inOwnBrowser: Listen = (job, media) => whileCatchingInterrupts((signal) => runJob(job, "cpu", { media }, signal));

async function analysisOf(audio: Uint8Array, job: ListenJob, listen: Listen): Promise<Analysis> {
  const { analysis } = await listen(job, new Map([[job.name, audio]]));
  if (!analysis) throw new Error("The browser gave no analysis.");
  return analysis;
}

export function listenTo(audio: Uint8Array, name: string, response: Envelope): Promise<Analysis> {
  return analysisOf(audio, { type: "listen", name, response, findsTempo: true }, inOwnBrowser);
}

/** The timeline with its soundtrack's signals, if a driver needs them. No frame depends on the tempo that is heard. */
export async function withAnalysis(timeline: Timeline, timelinePath: string, listen = inOwnBrowser): Promise<Timeline> {
  const { audio } = timeline;
  if (!audio || !needsAudioAnalysis(timeline)) return timeline;
  const bytes = await assetsBeside(timelinePath)({ kind: "audio", path: audio.file });
  const job: ListenJob = { type: "listen", name: audio.file, response: audio, findsTempo: false };
  return { ...timeline, analysis: await analysisOf(bytes, job, listen) };
}
