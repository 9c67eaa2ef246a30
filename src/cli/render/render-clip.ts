// From a planned clip to a file: encode the sound, render the segments that are missing, and join them.
import { Failure } from "../../base/failure.ts";
import { type Clip, frameTime, hasSoundTrack, type Segment } from "../../export/plan/clip.ts";
import { CELLS, FlashMeter, flashWarning } from "../../export/plan/flashes.ts";
import { isImageSequence, muxerHoldsClusters } from "../../export/plan/formats.ts";
import { segmentsOf } from "../../export/plan/segments.ts";
import { clamp } from "../../math/scalar.ts";
import type { Engine } from "../browser/flags.ts";
import type { TaskRunner } from "../browser/task-runner.ts";
import { writeFileAt, writeToStandardOutput } from "../output/file.ts";
import { sequencePaths } from "../output/sequence.ts";
import { destinationOf } from "../output/staging.ts";
import { y4mFrame, y4mHeader } from "../output/y4m.ts";
import { ProgressBar, warn } from "../report.ts";
import { BrowserWorker } from "./browser-worker.ts";
import { joinSegments } from "./join/join.ts";
import { type RenderJob, renderJobId } from "./render-job.ts";
import { createManifest } from "./segment-manifest.ts";
import { IncompatibleSegment, SegmentStore } from "./segment-store.ts";
import { openSegmentWriter, type SegmentWriter } from "./segment-writer.ts";

/** A render job, with what this run of the command adds to it. */
export interface RenderContext {
  readonly job: RenderJob;
  /** The runner still has the browser that analysed the soundtrack, if one did. */
  readonly runner: TaskRunner;
  /** The engine of the browser that encodes the sound. */
  readonly soundEngine: Engine;
  /** The output's path, as the user gave it. */
  readonly output: string;
  /** The timeline's text, to embed in the output's metadata. */
  readonly embedded: string | undefined;
  readonly signal: AbortSignal;
}

/** Renders the missing segments into the store, either on this machine or on a farm. */
export type RenderSegments = (
  context: RenderContext,
  missing: readonly Segment[],
  store: SegmentStore,
  bar: ProgressBar,
) => Promise<void>;

export const renderSegmentsLocally: RenderSegments = async ({ job, runner, output, signal }, missing, store, bar) => {
  const { clip } = job;
  const doneBefore = store.frames;
  const framesDoneAt = (frame: number): number =>
    missing.reduce((sum, { first, frames }) => sum + clamp(frame - first, 0, frames), doneBefore);
  const worker = new BrowserWorker(job, runner, signal, { onProgress: (frame) => bar.update(framesDoneAt(frame)) });
  const renderings = missing.map(async (segment) => {
    const path = store.temporaryPath();
    const luminances = await worker.render(segment, () => openSegmentWriter(clip, path, output));
    await store.add(path, await createManifest(clip, segment, path, luminances));
  });
  try {
    await Promise.all(renderings);
  } catch (error) {
    if (!(error instanceof IncompatibleSegment)) throw error;
    throw new Failure(
      `The browser or ffmpeg has changed. ${error.message} Go back to the other, or remove ${store.folder}.`,
    );
  } finally {
    await worker.close();
    await Promise.allSettled(renderings);
  }
};

async function warnOfFlashes(
  clip: Clip,
  segments: readonly Segment[],
  luminancesOf: (segment: Segment) => Promise<Uint8Array>,
): Promise<void> {
  const meter = new FlashMeter();
  for (const segment of segments) {
    // The bytes are copied, since a Buffer may begin anywhere in a larger ArrayBuffer.
    const luminances = new Uint16Array(new Uint8Array(await luminancesOf(segment)).buffer);
    for (let frame = 0; frame < segment.frames; frame++)
      meter.add(luminances.subarray(frame * CELLS, (frame + 1) * CELLS), frameTime(clip, segment.first + frame));
  }
  const warning = flashWarning(meter.intervals);
  if (warning) warn(warning);
}

/** Writes the whole clip's sound to a temporary file in the store, and returns that file's path. */
async function encodeSound(context: RenderContext, store: SegmentStore): Promise<string> {
  const { job, runner, soundEngine, output, signal } = context;
  const path = store.temporaryPath();
  // The analysis is large, and only the picture needs it.
  const clip = { ...job.clip, timeline: { ...job.clip.timeline, analysis: undefined } };
  await writeFileAt(path, output, ({ write }) =>
    runner.run({ type: "sound", clip }, soundEngine, { media: job.media, write }, signal),
  );
  return path;
}

async function renderAndJoin(
  context: RenderContext,
  segments: readonly Segment[],
  store: SegmentStore,
  renderSegments: RenderSegments,
): Promise<void> {
  const { job, output, embedded, signal } = context;
  const { clip } = job;
  // The sound comes first, so that a sound which cannot be decoded costs no frames.
  const soundPath = hasSoundTrack(clip) ? await encodeSound(context, store) : undefined;
  const missing = segments.filter((segment) => !store.has(segment));
  const bar = new ProgressBar(clip.frames, store.frames);
  const storedLuminances = async (segment: Segment): Promise<Uint8Array> =>
    Buffer.from((await store.readManifest(segment)).luminances, "base64");
  const renderMissing = async (): Promise<void> => {
    if (missing.length > 0) await renderSegments(context, missing, store, bar).finally(() => bar.clear());
    await warnOfFlashes(clip, segments, storedLuminances);
  };
  const rendering = renderMissing();
  const ready = store.whenReady(segments, rendering);
  const join = (): Promise<void> => joinSegments({ clip, segments: ready, store, soundPath, embedded, output, signal });
  // Joining clusters takes tens of megabytes, so on this machine it waits until the browser has given its memory back.
  const joinsLast = muxerHoldsClusters(clip) && renderSegments === renderSegmentsLocally;
  const joining = joinsLast ? rendering.then(join) : join();
  // A join that fails does not stop the rendering, whose segments are kept for the next run.
  for (const result of await Promise.allSettled([rendering, joining]))
    if (result.status === "rejected") throw result.reason;
}

/** Renders a clip to its output. The segments that an earlier run of the same job finished are not rendered again. */
export async function renderToFile(context: RenderContext, renderSegments: RenderSegments): Promise<void> {
  const { job, output } = context;
  const { clip } = job;
  const segments = segmentsOf(clip);
  // A bad name for the frames is refused before any is drawn.
  if (isImageSequence(clip.format)) await destinationOf(sequencePaths(output)(0));
  const store = new SegmentStore(await destinationOf(output), output, renderJobId(job));
  let isDone = false;
  try {
    const { hasOtherClips } = await store.open(segments);
    if (hasOtherClips)
      warn(
        `${store.folder} has segments of another timeline, other options or another version. They are not used, and go when this render is done.`,
      );
    if (store.frames > 0) console.error(`Resuming: ${store.frames} of ${clip.frames} frames are done.`);
    await renderAndJoin(context, segments, store, renderSegments);
    isDone = true;
  } catch (error) {
    if (error instanceof Failure && store.frames > 0)
      error.message += ` ${store.frames} of ${clip.frames} frames are kept in ${store.folder}, and the same command carries on.`;
    throw error;
  } finally {
    await store.close(isDone);
  }
}

/** Writes Y4M to standard output, as one segment that is not stored and so cannot be resumed. */
export async function renderToPipe({ job, runner, signal }: RenderContext): Promise<void> {
  const { clip } = job;
  const bar = new ProgressBar(clip.frames);
  const wholeClip = { first: 0, frames: clip.frames };
  const worker = new BrowserWorker(job, runner, signal, {
    onProgress: (frame) => bar.update(frame),
    mayRestart: false,
  });
  const doNothing = async (): Promise<void> => undefined;
  const openWriter = async (): Promise<SegmentWriter> => {
    await writeToStandardOutput(y4mHeader(clip.size, clip.fps));
    return { write: (nv12) => writeToStandardOutput(y4mFrame(nv12, clip.size)), finish: doNothing, cancel: doNothing };
  };
  const luminances = await worker.render(wholeClip, openWriter).finally(() => worker.close());
  bar.clear();
  await warnOfFlashes(clip, [wholeClip], async () => luminances);
}
