import type { Analysis, Envelope } from "../audio/analysis.ts";
import type { AnalyseTask, TaskResult } from "../export/headless/protocol.ts";
import { needsAudioAnalysis } from "../timeline/evaluate/drivers.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { runTask } from "./browser/task-runner.ts";
import { whileCatchingInterrupts } from "./interrupt.ts";
import { assetsBeside, type Media } from "./timeline-file.ts";

/** Runs the analysis in a browser, since Node cannot decode sound. */
type RunAnalysis = (task: AnalyseTask, media: Media) => Promise<TaskResult>;

const inOwnBrowser: RunAnalysis = (task, media) =>
  whileCatchingInterrupts((signal) => runTask(task, "cpu", { media }, signal));

async function analysisOf(bytes: Uint8Array, task: AnalyseTask, run: RunAnalysis): Promise<Analysis> {
  const { analysis } = await run(task, new Map([[task.file, bytes]]));
  if (!analysis) throw new Error("The browser gave no analysis.");
  return analysis;
}

/** Analyses a sound file, and also finds its tempo. */
export function analyseWithTempo(bytes: Uint8Array, file: string, envelope: Envelope): Promise<Analysis> {
  return analysisOf(bytes, { type: "analyse", file, envelope, findsTempo: true }, inOwnBrowser);
}

/**
 * Adds the soundtrack's signals to a timeline, if a driver reads them. No frame depends on the detected tempo, so that
 * is skipped.
 */
export async function withAnalysis(timeline: Timeline, timelinePath: string, run = inOwnBrowser): Promise<Timeline> {
  const { audio } = timeline;
  if (!audio || !needsAudioAnalysis(timeline)) return timeline;
  const bytes = await assetsBeside(timelinePath)({ kind: "audio", path: audio.file });
  const task: AnalyseTask = { type: "analyse", file: audio.file, envelope: audio, findsTempo: false };
  return { ...timeline, analysis: await analysisOf(bytes, task, run) };
}
