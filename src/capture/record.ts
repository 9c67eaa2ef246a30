import { type FrameEncoder, FrameWrap } from "ccapture.js";
import { Ladder } from "../render/reuse/ladder.ts";
import { sceneAt } from "../timeline/scene-at.ts";
import { type Clip, frameTime } from "./clip.ts";
import type { Easel, Frame } from "./easel.ts";
import { StreamingGifEncoder } from "./gif-encoder.ts";
import { PngSequenceEncoder } from "./png-encoder.ts";
import type { Sink } from "./sink.ts";
import { StreamingVideoEncoder } from "./video-encoder.ts";
import { videoSettings } from "./video-settings.ts";

async function encoderFor(clip: Clip, sink: Sink, current: () => Frame): Promise<FrameEncoder> {
  const drawToCanvas = (): void => current().show();
  if (clip.format === "gif") return new StreamingGifEncoder(clip.fps, sink, drawToCanvas);
  if (clip.format === "png") return new PngSequenceEncoder(sink, drawToCanvas);
  return new StreamingVideoEncoder(clip, await videoSettings(clip.format, clip), sink, () => current().readNv12());
}

/** Records every frame of a clip, however long each takes. The Record button and `render` both come here. */
export async function record(
  clip: Clip,
  easel: Easel,
  sink: Sink,
  onProgress: (framesDone: number) => void,
  signal?: AbortSignal,
): Promise<void> {
  easel.assertFits(clip.size);
  const ladder = clip.reuse === false ? undefined : new Ladder(clip.timeline, clip);
  let current: Frame;
  const capture = new FrameWrap({ framerate: clip.fps, encoder: await encoderFor(clip, sink, () => current) });
  // FrameWrap catches an encoder's error and carries on, unless its handler throws.
  capture.on("error", (error: Error) => {
    throw error;
  });
  try {
    await capture.start();
    onProgress(0);
    for (let frame = 0; frame < clip.frames; frame++) {
      const time = frameTime(clip, frame);
      const scene = sceneAt(clip.timeline, time);
      current = await easel.draw(scene, clip.size, clip.samples, signal, ladder?.sourcesAt(time, scene));
      await capture.capture(easel.canvas);
      easel.assertAlive();
      onProgress(frame + 1);
    }
    await capture.stop();
    await capture.save();
  } finally {
    await capture.dispose();
  }
}
