import { type FrameEncoder, FrameWrap } from "ccapture.js";
import type { Vector } from "../math/geometry.ts";
import type { Nv12 } from "../render/nv12-reader.ts";
import { compositionAt } from "../timeline/composition.ts";
import { type Clip, exposuresOf, frameTime, type Take } from "./clip.ts";
import type { Easel, Frame } from "./easel.ts";
import { FlashMeter, TOO_MANY_CHANGES } from "./flashes.ts";
import { StreamingGifEncoder } from "./gif-encoder.ts";
import { PngSequenceEncoder } from "./png-encoder.ts";
import type { Sink } from "./sink.ts";
import { SoundTrack } from "./sound-track.ts";
import { StreamingVideoEncoder } from "./video-encoder.ts";
import { videoSettings } from "./video-settings.ts";

async function encoderFor({ sound, ...clip }: Take, sink: Sink, current: () => Frame): Promise<FrameEncoder> {
  const drawToCanvas = (): void => current().show();
  if (clip.format === "gif") return new StreamingGifEncoder(clip.fps, sink, drawToCanvas);
  if (clip.format === "png") return new PngSequenceEncoder(sink, drawToCanvas);
  if (clip.timeline.audio && !sound) throw new Error("A clip with a soundtrack was given no sound.");
  const settings = await videoSettings(clip.format, clip);
  return new StreamingVideoEncoder(
    clip,
    settings,
    sink,
    () => current().readNv12(),
    sound && (await SoundTrack.open(clip, sound)),
  );
}

/** Draws each frame of a clip and hands it over. Returns the stretches that flash. */
export async function film(
  clip: Clip,
  easel: Easel,
  take: (frame: Frame, index: number) => Promise<void> | void,
  signal?: AbortSignal,
): Promise<Vector[]> {
  const plan = exposuresOf(clip);
  const meter = new FlashMeter();
  for (let index = 0; index < clip.frames; index++) {
    const time = frameTime(clip, index);

    const drawn = await easel.draw(compositionAt(clip.timeline, time), clip.size, plan, signal);
    let nv12: Nv12 | undefined;
    // The meter and a video encoder read the same bytes.
    const frame = { ...drawn, readNv12: (): Nv12 => (nv12 ??= drawn.readNv12()) };
    await take(frame, index);
    if (clip.frames > TOO_MANY_CHANGES) meter.add(frame.readNv12(), clip.size, time);
    easel.assertAlive();
  }
  return meter.stretches;
}

/** Records every frame of a clip, for the Record button and for `render`. Returns the stretches that flash. */
export async function record(
  clip: Take,
  easel: Easel,
  sink: Sink,
  onProgress: (framesDone: number) => void,
  signal?: AbortSignal,
): Promise<Vector[]> {
  easel.assertFits(clip.size);
  let current: Frame;
  const capture = new FrameWrap({ framerate: clip.fps, encoder: await encoderFor(clip, sink, () => current) });
  // FrameWrap catches an encoder's error and carries on, unless its handler throws.
  capture.on("error", (error: Error) => {
    throw error;
  });
  const take = async (frame: Frame, index: number): Promise<void> => {
    current = frame;
    await capture.capture(easel.canvas);
    onProgress(index + 1);
  };
  try {
    await capture.start();
    onProgress(0);
    const flashes = await film(clip, easel, take, signal);
    await capture.stop();
    await capture.save();
    return flashes;
  } finally {
    await capture.dispose();
  }
}
