import { type FrameEncoder, FrameWrap } from "ccapture.js";
import type { Vector } from "../math/geometry.ts";
import { Camera } from "./camera.ts";
import { frameTime, type Segment, type Shoot } from "./clip.ts";
import { rawPixelsOf } from "./codecs.ts";
import type { Easel, Frame } from "./easel.ts";
import { FlashMeter, TOO_MANY_CHANGES } from "./flashes.ts";
import { StreamingGifEncoder } from "./gif-encoder.ts";
import { PngSequenceEncoder } from "./png-encoder.ts";
import type { Sink } from "./sink.ts";
import { SoundTrack } from "./sound-track.ts";
import { StreamingVideoEncoder } from "./video-encoder.ts";
import { videoSettings } from "./video-settings.ts";

async function encoderFor(
  { sound, ...clip }: Shoot,
  { first, frames }: Segment,
  sink: Sink,
  current: () => Frame,
): Promise<FrameEncoder> {
  const drawToCanvas = (): void => current().show();
  if (clip.format === "gif") return new StreamingGifEncoder(clip.fps, first, sink, drawToCanvas);
  if (clip.format === "png") return new PngSequenceEncoder(sink, drawToCanvas);
  const settings = await videoSettings(clip.format === "webm" ? "webm" : "mp4", clip);
  return new StreamingVideoEncoder(
    { ...clip, frames },
    settings,
    sink,
    () => current().readNv12(),
    sound && (await SoundTrack.open(clip, sound)),
  );
}

/** Told of each frame by its number in the clip, with its luminances if a flash could be found in them. */
export type OnFrame = (index: number, luminances: Uint16Array | undefined) => void;

/** Returns once the last frame is drawn, so that the next segment can begin while the encoder is `finishing` this one. */
export async function recordSegment(
  camera: Camera,
  clip: Shoot,
  segment: Segment,
  sink: Sink,
  onFrame: OnFrame,
): Promise<{ finishing: Promise<void> }> {
  const [pixels, { easel }] = [rawPixelsOf(clip), camera];
  const film = async (take: (index: number) => Promise<Frame | undefined>): Promise<void> => {
    for (let index = segment.first; index < segment.first + segment.frames; index++) {
      const frame = await take(index);
      onFrame(index, frame && clip.frames > TOO_MANY_CHANGES ? camera.luminancesIn(frame) : undefined);
      easel.assertAlive();
    }
  };
  if (pixels) {
    let writing = Promise.resolve();
    // Written while the next piece is drawn. A failure comes out at the next `await` of it.
    const write = async (bytes: Uint8Array<ArrayBuffer>): Promise<void> => {
      await writing;
      writing = sink.write(bytes, 0);
      writing.catch(() => undefined);
    };
    await film((index) => camera.raw(index, pixels, write));
    return { finishing: writing };
  }
  let current: Frame;
  const capture = new FrameWrap({ framerate: clip.fps, encoder: await encoderFor(clip, segment, sink, () => current) });
  // FrameWrap catches an encoder's error and carries on, unless its handler throws.
  capture.on("error", (error: Error) => {
    throw error;
  });
  try {
    await capture.start();
    await film(async (index) => {
      current = await camera.frame(index);
      await capture.capture(easel.canvas);
      return current;
    });
  } catch (error) {
    await capture.dispose();
    throw error;
  }
  const finish = async (): Promise<void> => {
    await capture.stop();
    await capture.save();
  };
  return { finishing: finish().finally(() => capture.dispose()) };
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
