import type { Vector } from "../math/geometry.ts";
import { Camera } from "./camera.ts";
import { frameTime, type Segment, type Shoot } from "./clip.ts";
import type { Easel } from "./easel.ts";
import { FlashMeter, luminancesOf } from "./flashes.ts";
import { canFlash, type Deliver, type FrameOutput, outputFor, pieceWriter } from "./frame-outputs.ts";
import type { Sink } from "./sink.ts";

/** Told of each frame by its number in the clip, with its luminances if a flash could be found in them. */
export type OnFrame = (index: number, luminances: Uint16Array | undefined) => void;

/** Pixels. Up to this size two frames may be on their way back while a third is drawn; above it, to save memory, one. */
const LARGEST_WITH_TWO_READS = 2560 * 1440;

/** Issues later frames before it waits for earlier ones, so that the GPU draws while this thread reads and encodes. */
export async function pipelineFrames(
  camera: Camera,
  { first, frames }: Segment,
  take: FrameOutput["take"],
  onFrame: OnFrame,
): Promise<void> {
  const { clip } = camera;
  const mostReads = clip.size.width * clip.size.height <= LARGEST_WITH_TWO_READS ? 2 : 1;
  const reads: Deliver[] = [];
  let delivered = first;
  const deliverOldest = async (): Promise<void> => {
    const nv12 = await reads.shift()?.();
    onFrame(delivered++, nv12 && canFlash(clip) ? luminancesOf(nv12, clip.size) : undefined);
  };
  for (let index = first; index < first + frames; index++) {
    const frame = await camera.frame(index);
    // Before this frame's read begins: Mesa finishes a read at once, and the older one would be answered only after that.
    if (reads.length === mostReads) await deliverOldest();
    reads.push(await take(frame));
  }
  while (reads.length > 0) await deliverOldest();
}

/** Returns once the last frame is drawn, so that the next segment can begin while the encoder is `finishing` this one. */
export async function recordSegment(
  camera: Camera,
  clip: Shoot,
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
  const output = await outputFor(camera.easel, clip, segment, sink);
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
  clip: Shoot,
  easel: Easel,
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
    new Camera(clip, easel, signal),
    clip,
    { first: 0, frames: clip.frames },
    sink,
    onFrame,
  );
  await finishing;
  return meter.stretches;
}
