// For each format, how a drawn frame gets to its encoder.
import { type FrameEncoder, FrameWrap } from "ccapture.js";
import type { Nv12 } from "../../gpu/read-back/nv12-reader.ts";
import { StreamingGifEncoder } from "../encode/gif-encoder.ts";
import { PngSequenceEncoder } from "../encode/png-encoder.ts";
import { packedNv12, rgbaBytes } from "../encode/raw-frames.ts";
import { SoundTrack } from "../encode/sound-track.ts";
import { StreamingVideoEncoder } from "../encode/video-encoder.ts";
import type { LoadedClip, Segment } from "../plan/clip.ts";
import { type RawPixels, rawPixelsOf } from "../plan/codecs.ts";
import { TOO_MANY_CHANGES } from "../plan/flashes.ts";
import type { Sink } from "../plan/sink.ts";
import { videoSettings } from "../plan/video-settings.ts";
import type { Frame, OfflineRenderer } from "./offline-renderer.ts";

/** Waits for a frame's pixels, and passes them on. Gives its NV12, if that was read. */
export type Deliver = () => Promise<Nv12 | undefined>;

/** What becomes of a segment's frames. */
export interface FrameOutput {
  /** Begins to read a frame, which is gone once the next is drawn. */
  take(frame: Frame): Deliver | Promise<Deliver>;
  finish(): Promise<void>;
  cancel(): Promise<void>;
}

export const canFlash = ({ frames }: LoadedClip): boolean => frames > TOO_MANY_CHANGES;

/** For a frame whose output has no NV12 for the flash meter to share. */
function readForMeter(frame: Frame, clip: LoadedClip): Deliver {
  return canFlash(clip) ? frame.readNv12() : async () => undefined;
}

/** Each piece is written while the next is drawn. A failure comes out at the next call. */
export function pieceWriter(sink: Sink): {
  write(bytes: Uint8Array<ArrayBuffer>): Promise<void>;
  finish(): Promise<void>;
} {
  let writing = Promise.resolve();
  return {
    async write(bytes) {
      await writing;
      writing = sink.write(bytes, 0);
      writing.catch(() => undefined);
    },
    finish: () => writing,
  };
}

/** Plain pixels, for an encoder outside the browser. */
function rawOutput(clip: LoadedClip, pixels: RawPixels, sink: Sink): FrameOutput {
  const { write, finish } = pieceWriter(sink);
  const take = (frame: Frame): Deliver => {
    if (pixels === "nv12") {
      const readNv12 = frame.readNv12();
      return async () => {
        const nv12 = await readNv12();
        await write(packedNv12(nv12, clip.size));
        return nv12;
      };
    }
    const readLevels = frame.readRgba();
    const readNv12 = readForMeter(frame, clip);
    return async () => {
      await write(rgbaBytes(await readLevels(), pixels, clip.size));
      return readNv12();
    };
  };
  return { take, finish, cancel: async () => undefined };
}

/** Starts an encoder under ccapture. `capture` has it take the next frame. */
async function startCapture(
  encoder: FrameEncoder,
  { fps }: LoadedClip,
  offlineRenderer: OfflineRenderer,
): Promise<Omit<FrameOutput, "take"> & { capture(): Promise<unknown> }> {
  const wrap = new FrameWrap({ framerate: fps, encoder });
  // FrameWrap catches an encoder's error and carries on, unless its handler throws.
  wrap.on("error", (error: Error) => {
    throw error;
  });
  const cancel = async (): Promise<void> => wrap.dispose();
  const save = async (): Promise<void> => {
    await wrap.stop();
    await wrap.save();
  };
  try {
    await wrap.start();
  } catch (error) {
    await cancel();
    throw error;
  }
  return { capture: () => wrap.capture(offlineRenderer.canvas), finish: () => save().finally(cancel), cancel };
}

/** GIF and PNG encoders take each frame from the canvas, before the next is drawn. */
async function canvasOutput(
  offlineRenderer: OfflineRenderer,
  clip: LoadedClip,
  { first }: Segment,
  sink: Sink,
): Promise<FrameOutput> {
  let current: Frame;
  const show = (): void => current.show();
  const encoder =
    clip.format === "gif" ? new StreamingGifEncoder(clip.fps, first, sink, show) : new PngSequenceEncoder(sink, show);
  const { capture, ...ending } = await startCapture(encoder, clip, offlineRenderer);
  const take = async (frame: Frame): Promise<Deliver> => {
    current = frame;
    await capture();
    offlineRenderer.assertAlive();
    return readForMeter(frame, clip);
  };
  return { take, ...ending };
}

async function videoOutput(
  offlineRenderer: OfflineRenderer,
  { sound, ...clip }: LoadedClip,
  { frames }: Segment,
  sink: Sink,
): Promise<FrameOutput> {
  let current: Nv12;
  const settings = await videoSettings(clip.format === "webm" ? "webm" : "mp4", clip);
  const soundTrack = sound && (await SoundTrack.open(clip, sound));
  const encoder = new StreamingVideoEncoder({ ...clip, frames }, settings, sink, () => current, soundTrack);
  const { capture, ...ending } = await startCapture(encoder, clip, offlineRenderer);
  const take = (frame: Frame): Deliver => {
    const readNv12 = frame.readNv12();
    return async () => {
      current = await readNv12();
      await capture();
      return current;
    };
  };
  return { take, ...ending };
}

export async function outputFor(
  offlineRenderer: OfflineRenderer,
  clip: LoadedClip,
  segment: Segment,
  sink: Sink,
): Promise<FrameOutput> {
  const pixels = rawPixelsOf(clip);
  if (pixels) return rawOutput(clip, pixels, sink);
  return (clip.format === "gif" || clip.format === "png" ? canvasOutput : videoOutput)(
    offlineRenderer,
    clip,
    segment,
    sink,
  );
}
