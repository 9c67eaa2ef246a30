import { type FrameEncoder, FrameWrap } from "ccapture.js";
import type { Gpu } from "../render/gpu.ts";
import { Nv12Reader } from "../render/nv12-reader.ts";
import { type Picture, showPicture } from "../render/picture.ts";
import { Renderer } from "../render/renderer.ts";
import { runPaced } from "../render/work.ts";
import { sceneAt } from "../timeline/scene-at.ts";
import { type Clip, frameTime } from "./clip.ts";
import { StreamingGifEncoder } from "./gif-encoder.ts";
import { PngSequenceEncoder } from "./png-encoder.ts";
import type { Sink } from "./sink.ts";
import { StreamingVideoEncoder } from "./video-encoder.ts";
import { videoSettings } from "./video-settings.ts";

async function encoderFor(clip: Clip, gpu: Gpu, sink: Sink, current: () => Picture): Promise<FrameEncoder> {
  const drawToCanvas = (): void => showPicture(gpu, current());
  if (clip.format === "gif") return new StreamingGifEncoder(clip.fps, sink, drawToCanvas);
  if (clip.format === "png") return new PngSequenceEncoder(sink, drawToCanvas);
  const reader = new Nv12Reader(gpu);
  return new StreamingVideoEncoder(clip, await videoSettings(clip.format, clip), sink, () => reader.read(current()));
}

/** Records every frame of a clip, however long each takes. The Record button and `render` both come here. */
export async function record(
  clip: Clip,
  gpu: Gpu,
  sink: Sink,
  onProgress: (framesDone: number) => void,
  signal?: AbortSignal,
): Promise<void> {
  gpu.assertFits(clip.size);
  const renderer = new Renderer(gpu);
  let picture: Picture;
  const capture = new FrameWrap({ framerate: clip.fps, encoder: await encoderFor(clip, gpu, sink, () => picture) });
  // FrameWrap catches an encoder's error and carries on, unless its handler throws.
  capture.on("error", (error: Error) => {
    throw error;
  });
  try {
    await capture.start();
    onProgress(0);
    for (let frame = 0; frame < clip.frames; frame++) {
      const scene = sceneAt(clip.timeline, frameTime(clip, frame));
      picture = await runPaced(renderer.render(scene, clip.size, clip.samples), gpu, signal);
      await capture.capture(gpu.canvas);
      gpu.assertAlive();
      onProgress(frame + 1);
    }
    await capture.stop();
    await capture.save();
  } finally {
    await capture.dispose();
  }
}
