import type { Vector } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { frameTime, type LoadedClip, type Segment } from "../plan/clip.ts";
import { FlashMeter, luminancesOf } from "../plan/flashes.ts";
import type { Sink } from "../plan/sink.ts";
import { ClipRenderer } from "./clip-renderer.ts";
import { canFlash, type Deliver, type FrameOutput, outputFor, pieceWriter } from "./frame-outputs.ts";
import type { OfflineRenderer } from "./offline-renderer.ts";

/** Told of each frame by its number in the clip, with its luminances if a flash could be found in them. */
export type OnFrame = (index: number, luminances: Uint16Array | undefined) => void;

const MOST_FRAMES_PER_BATCH = 8;
/** Bounds the memory of the read-backs: a batch is four frames of 1080p, or one of 4K. */
const MOST_PIXELS_PER_BATCH = 2 ** 23;
/** Slow frames go in smaller batches, so that progress is still told often. */
const BATCH_MILLISECONDS = 300;

/**
 * Issues a batch of frames and the drawing of one more before it waits for any, so that the GPU draws while this thread
 * reads and encodes. Frames are not collected one by one, because on Mesa each wait lasts until all earlier commands are done.
 */
export async function pipelineFrames(
  camera: ClipRenderer,
  { first, frames }: Segment,
  take: FrameOutput["take"],
  onFrame: OnFrame,
): Promise<void> {
  const { clip } = camera;
  const fitting = MOST_PIXELS_PER_BATCH / (clip.size.width * clip.size.height);
  const batch: Deliver[] = [];
  let batchFrames = 1;
  let batchBegan = performance.now();
  let delivered = first;
  const deliverBatch = async (): Promise<void> => {
    for (const deliver of batch) {
      const nv12 = await deliver();
      onFrame(delivered++, nv12 && canFlash(clip) ? luminancesOf(nv12, clip.size) : undefined);
    }
    const inTime = (batch.length * BATCH_MILLISECONDS) / (performance.now() - batchBegan);
    batchFrames = clamp(Math.floor(Math.min(inTime, fitting)), 1, MOST_FRAMES_PER_BATCH);
    batch.length = 0;
    batchBegan = performance.now();
  };
  for (let index = first; index < first + frames; index++) {
    const frame = await camera.frame(index);
    if (batch.length === batchFrames) await deliverBatch();
    batch.push(await take(frame));
  }
  await deliverBatch();
}

/** Returns once the last frame is drawn, so that the next segment can begin while the encoder is `finishing` this one. */
export async function recordSegment(
  camera: ClipRenderer,
  clip: LoadedClip,
  segment: Segment,
  sink: Sink,
  onFrame: OnFrame,
): Promise<{ finishing: Promise<void> }> {
  if (camera.isTiled) {
    const { write, finish } = pieceWriter(sink);
    for (let index = segment.first; index < segment.first + segment.frames; index++) {
      await camera.inTiles(index, write);
      onFrame(index, undefined);
    }
    return { finishing: finish() };
  }
  const output = await outputFor(camera.offlineRenderer, clip, segment, sink);
  try {
    await pipelineFrames(camera, segment, output.take, onFrame);
  } catch (error) {
    await output.cancel();
    throw error;
  }
  return { finishing: output.finish() };
}

/** Records a clip in one piece, for the Record button. Returns the stretches that flash. */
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
  const { finishing } = await recordSegment(
    new ClipRenderer(clip, offlineRenderer, signal),
    clip,
    { first: 0, frames: clip.frames },
    sink,
    onFrame,
  );
  await finishing;
  return meter.stretches;
}
