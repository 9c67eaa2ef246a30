import type { Vector } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { encodingRawImages } from "../encode/canvas-image.ts";
import { frameTime, type LoadedClip, type Segment } from "../plan/clip.ts";
import { canFlash, FlashMeter, luminancesOf } from "../plan/flashes.ts";
import type { Sink } from "../plan/sink.ts";
import { ClipRenderer } from "./clip-renderer.ts";
import { backgroundWriter, type DeliverFrame, type FrameOutput, openFrameOutput } from "./frame-outputs.ts";
import type { OfflineRenderer } from "./offline-renderer.ts";

/** Called after each frame, with its number in the clip, and its luminances if the clip is checked for flashes. */
export type OnFrame = (index: number, luminances: Uint16Array | undefined) => void;

const MAX_FRAMES_PER_BATCH = 8;
/** Bounds the memory of the read-backs: a batch is four frames of 1080p, or one of 4K. */
const MAX_PIXELS_PER_BATCH = 2 ** 23;
/** Slow frames go in smaller batches, so that progress is still reported often. */
const BATCH_MILLISECONDS = 300;

/**
 * Issues a batch of frames and the drawing of one more before waiting for any read-back, so that the GPU draws while
 * this thread reads and encodes. Frames are not collected one by one, because on Mesa each wait lasts until all earlier
 * commands are done.
 */
export async function pipelineFrames(
  clipRenderer: ClipRenderer,
  { first, frames }: Segment,
  beginRead: FrameOutput["beginRead"],
  onFrame: OnFrame,
): Promise<void> {
  const { clip } = clipRenderer;
  const framesInMemory = MAX_PIXELS_PER_BATCH / (clip.size.width * clip.size.height);
  const batch: DeliverFrame[] = [];
  let batchFrames = 1;
  let batchBegan = performance.now();
  let delivered = first;
  const deliverBatch = async (): Promise<void> => {
    for (const deliver of batch) {
      const nv12 = await deliver();
      onFrame(delivered++, nv12 && canFlash(clip.frames) ? luminancesOf(nv12, clip.size) : undefined);
    }
    const framesInTime = (batch.length * BATCH_MILLISECONDS) / (performance.now() - batchBegan);
    batchFrames = clamp(Math.floor(Math.min(framesInTime, framesInMemory)), 1, MAX_FRAMES_PER_BATCH);
    batch.length = 0;
    batchBegan = performance.now();
  };
  for (let index = first; index < first + frames; index++) {
    const frame = await clipRenderer.frame(index);
    if (batch.length === batchFrames) await deliverBatch();
    batch.push(await beginRead(frame));
  }
  await deliverBatch();
}

/**
 * Draws and encodes one segment. Returns once the last frame is drawn, so that the next segment can begin while the
 * encoder is still `finishing` this one.
 */
export async function recordSegment(
  clipRenderer: ClipRenderer,
  clip: LoadedClip,
  segment: Segment,
  sink: Sink,
  onFrame: OnFrame,
): Promise<{ finishing: Promise<void> }> {
  if (clipRenderer.isTiled) {
    const { write, finish } = backgroundWriter(sink);
    for (let index = segment.first; index < segment.first + segment.frames; index++) {
      await clipRenderer.frameInTiles(index, write);
      onFrame(index, undefined);
    }
    return { finishing: finish() };
  }
  const output = await openFrameOutput(clipRenderer.offlineRenderer, clip, segment, sink);
  try {
    await pipelineFrames(clipRenderer, segment, output.beginRead, onFrame);
  } catch (error) {
    await output.cancel();
    throw error;
  }
  return { finishing: output.finish() };
}

/** Records a clip in one piece, for the Record button. Returns the intervals that flash, in seconds. */
export async function record(
  clip: LoadedClip,
  offlineRenderer: OfflineRenderer,
  sink: Sink,
  onProgress: (framesDone: number) => void,
  signal?: AbortSignal,
): Promise<Vector[]> {
  const meter = new FlashMeter();
  const onFrame: OnFrame = (index, luminances) => {
    if (luminances) meter.add(luminances, frameTime(clip, index));
    onProgress(index + 1);
  };
  onProgress(0);
  const clipRenderer = new ClipRenderer(clip, offlineRenderer, signal);
  const wholeClip = { first: 0, frames: clip.frames };
  const { finishing } = await recordSegment(clipRenderer, clip, wholeClip, encodingRawImages(clip, sink), onFrame);
  await finishing;
  return meter.intervals;
}
