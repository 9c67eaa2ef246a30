// The tasks that draw a clip's frames.

import { SILENT_ANALYSIS } from "../../audio/analysis.ts";
import type { Vector } from "../../math/geometry.ts";
import { loadTitleAssets } from "../../titles/assets.ts";
import { titleWarnings } from "../../titles/warnings.ts";
import { encodingRawImages } from "../encode/canvas-image.ts";
import { type Clip, frameTime, type Segment } from "../plan/clip.ts";
import { CELLS, FlashMeter } from "../plan/flashes.ts";
import { encodingOf, muxerHoldsClusters } from "../plan/formats.ts";
import { primingFramesOf } from "../plan/segments.ts";
import type { Sink } from "../plan/sink.ts";
import { ClipRenderer } from "../record/clip-renderer.ts";
import { openDecodedVideo } from "../record/decoded-video.ts";
import { cpuOfflineRenderer, gpuOfflineRenderer, type OfflineRenderer } from "../record/offline-renderer.ts";
import { type OnFrame, pipelineFrames, recordSegment } from "../record/record.ts";
import {
  commandSink,
  fetchSegment,
  postSegmentDone,
  postWarning,
  readAsset,
  reportProgress,
  withHeartbeat,
} from "./client.ts";
import { collectingGarbage } from "./collect-garbage.ts";
import type { DrawTask, TaskResult } from "./protocol.ts";

/**
 * The offline renderer that has compiled the upcoming clip's shaders. It resolves to undefined if the warm-up failed.
 */
let warmRenderer: Promise<OfflineRenderer | undefined> | undefined;

async function drawTrialFrame(clip: Clip): Promise<OfflineRenderer> {
  const offlineRenderer = gpuOfflineRenderer();
  try {
    offlineRenderer.setTitleAssets(await loadTitleAssets(clip.timeline, readAsset, openDecodedVideo));
    const silentClip = { ...clip, timeline: { ...clip.timeline, analysis: SILENT_ANALYSIS } };
    const frame = await new ClipRenderer(silentClip, offlineRenderer).frame(0);
    const readNv12 = frame.readNv12();
    await readNv12();
    return offlineRenderer;
  } catch (error) {
    offlineRenderer.dispose();
    throw error;
  }
}

/**
 * Begins to draw a clip's first frame as if in silence, and discards it. GPU drivers finish compiling a shader only at
 * its first use.
 */
export function warmUpShaders(clip: Clip): void {
  // Whatever fails here fails again in the task that draws the clip, and is reported there.
  warmRenderer = drawTrialFrame(clip).catch(() => undefined);
}

async function takeGpuRenderer(): Promise<OfflineRenderer> {
  const warm = warmRenderer && (await withHeartbeat(warmRenderer));
  warmRenderer = undefined;
  return warm ?? gpuOfflineRenderer();
}

function segmentSink(clip: Clip, { first }: Segment): Sink {
  const sink = commandSink(first);
  const encoding = encodingOf(clip);
  if (muxerHoldsClusters(clip)) return collectingGarbage(sink);
  return encoding.kind === "image-sequence" && !encoding.isStreamed ? encodingRawImages(clip, sink) : sink;
}

/** Records the segments that the command hands out, until it has no more. */
async function recordSegments(clipRenderer: ClipRenderer): Promise<void> {
  const clip = { ...clipRenderer.clip, primingFrames: primingFramesOf(clipRenderer.clip) };
  const encoding = encodingOf(clip);
  const hasLargeEncoder = encoding.kind === "browser-video" && encoding.codec.hasLargeEncoder;
  let earlierSegmentsDone = Promise.resolve();
  reportProgress(0);
  for (;;) {
    const next = withHeartbeat(fetchSegment());
    // An earlier segment's encoder may fail during the wait for the next segment.
    const segment = await Promise.race([next, earlierSegmentsDone.then(() => next)]);
    if (!segment) return earlierSegmentsDone;
    const luminances = new Uint16Array(segment.frames * CELLS);
    const onFrame: OnFrame = (index, frameLuminances) => {
      luminances.set(frameLuminances ?? [], (index - segment.first) * CELLS);
      reportProgress(index + 1);
    };
    const { finishing } = await recordSegment(clipRenderer, clip, segment, segmentSink(clip, segment), onFrame);
    earlierSegmentsDone = Promise.all([earlierSegmentsDone, finishing]).then(() =>
      postSegmentDone(segment, luminances),
    );
    earlierSegmentsDone.catch(() => undefined);
    if (hasLargeEncoder) await finishing;
  }
}

async function findFlashes(clipRenderer: ClipRenderer): Promise<Vector[]> {
  const { clip } = clipRenderer;
  const meter = new FlashMeter();
  const onFrame: OnFrame = (index, luminances) => {
    if (luminances) meter.add(luminances, frameTime(clip, index));
    reportProgress(index + 1);
  };
  await pipelineFrames(clipRenderer, { first: 0, frames: clip.frames }, (frame) => frame.readNv12(), onFrame);
  return meter.intervals;
}

export async function runDrawTask({ type, clip, onCpu }: DrawTask): Promise<TaskResult> {
  const offlineRenderer = onCpu ? cpuOfflineRenderer() : await takeGpuRenderer();
  try {
    const titleAssets = await loadTitleAssets(clip.timeline, readAsset, openDecodedVideo);
    for (const warning of titleWarnings(clip.timeline, titleAssets)) await postWarning(warning);
    offlineRenderer.setTitleAssets(titleAssets);
    const clipRenderer = new ClipRenderer(clip, {
      ...offlineRenderer,
      draw: (...args) => withHeartbeat(offlineRenderer.draw(...args)),
    });
    if (type === "flashes") return { flashes: await findFlashes(clipRenderer) };
    await recordSegments(clipRenderer);
    return {};
  } finally {
    offlineRenderer.dispose();
  }
}
