// How a drawn frame gets to its encoder, for each kind of encoding.

import { type FrameEncoder, FrameWrap } from "ccapture.js";
import type { Nv12 } from "../../passes/output.ts";
import { StreamingGifEncoder } from "../encode/gif-encoder.ts";
import { toI420A } from "../encode/i420a.ts";
import { ImageSequenceEncoder } from "../encode/image-encoder.ts";
import { packedNv12, rgbaBytes } from "../encode/raw-frames.ts";
import { SoundTrack } from "../encode/sound-track.ts";
import { StreamingVideoEncoder, type VideoPixels } from "../encode/video-encoder.ts";
import { videoSettings } from "../encode/video-settings.ts";
import type { Clip, LoadedClip, Segment } from "../plan/clip.ts";
import type { RawPixels } from "../plan/codecs.ts";
import { canFlash } from "../plan/flashes.ts";
import { type BrowserContainer, encodingOf, type ImageSequenceFormat, rawPixelsOf } from "../plan/formats.ts";
import type { Sink } from "../plan/sink.ts";
import type { Frame, OfflineRenderer } from "./offline-renderer.ts";

/**
 * Waits for a frame's pixels and passes them to the encoder. Returns the frame as NV12 for the flash meter, if that was
 * read.
 */
export type DeliverFrame = () => Promise<Nv12 | undefined>;

/** The destination of one segment's frames. */
export interface FrameOutput {
  /** Begins to read a frame back. Call it before the next frame is drawn, which overwrites this one. */
  beginRead(frame: Frame): DeliverFrame | Promise<DeliverFrame>;
  finish(): Promise<void>;
  cancel(): Promise<void>;
}

/** Reads NV12 for the flash meter alone, where the encoder takes other pixels. */
function readForFlashMeter(frame: Frame, clip: Clip): DeliverFrame {
  return canFlash(clip.frames) ? frame.readNv12() : async () => undefined;
}

/** Begins to read a frame back as 16-bit RGBA, which `encode` is given when the frame is delivered. */
function readRgbaFor(
  frame: Frame,
  clip: Clip,
  encode: (rgba16: Uint16Array<ArrayBuffer>) => Promise<unknown>,
): DeliverFrame {
  const readRgba = frame.readRgba();
  const readNv12 = readForFlashMeter(frame, clip);
  return async () => {
    await encode(await readRgba());
    return readNv12();
  };
}

interface BackgroundWriter {
  write(bytes: Uint8Array<ArrayBuffer>): Promise<void>;
  finish(): Promise<void>;
}

/** Writes raw pixels to a sink while the next pixels are drawn. A failed write rejects the next call. */
export function backgroundWriter(sink: Sink): BackgroundWriter {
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

/** Sends uncompressed pixels to an encoder outside the browser. */
function rawOutput(clip: Clip, pixels: RawPixels, sink: Sink): FrameOutput {
  const { write, finish } = backgroundWriter(sink);
  const beginRead = (frame: Frame): DeliverFrame => {
    if (pixels === "nv12") {
      const readNv12 = frame.readNv12();
      return async () => {
        const nv12 = await readNv12();
        await write(packedNv12(nv12, clip.size));
        return nv12;
      };
    }
    return readRgbaFor(frame, clip, (rgba16) => write(rgbaBytes(rgba16, pixels, clip.size)));
  };
  return { beginRead, finish, cancel: async () => undefined };
}

interface Capture extends Omit<FrameOutput, "beginRead"> {
  /** Has the encoder take the next frame. */
  capture(): Promise<unknown>;
}

/** Starts an encoder under ccapture.js's `FrameWrap`. */
async function startCapture(encoder: FrameEncoder, fps: number, canvas: OffscreenCanvas): Promise<Capture> {
  const wrap = new FrameWrap({ framerate: fps, encoder });
  // FrameWrap catches an encoder's error and carries on, unless its error handler throws.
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
  return { capture: () => wrap.capture(canvas), finish: () => save().finally(cancel), cancel };
}

/** For the browser's image encoders, which take each frame from the canvas before the next frame is drawn. */
async function imageOutput(
  offlineRenderer: OfflineRenderer,
  clip: Clip,
  format: ImageSequenceFormat,
  sink: Sink,
): Promise<FrameOutput> {
  let current: Frame;
  const encoder = new ImageSequenceEncoder(clip, format, sink, () => current.show());
  const { capture, finish, cancel } = await startCapture(encoder, clip.fps, offlineRenderer.canvas);
  const beginRead = async (frame: Frame): Promise<DeliverFrame> => {
    current = frame;
    await capture();
    offlineRenderer.assertAlive();
    return readForFlashMeter(frame, clip);
  };
  return { beginRead, finish, cancel };
}

async function gifOutput(
  offlineRenderer: OfflineRenderer,
  clip: Clip,
  { first }: Segment,
  sink: Sink,
): Promise<FrameOutput> {
  let current: Uint8Array;
  const encoder = new StreamingGifEncoder(clip, first, sink, () => current);
  const { capture, finish, cancel } = await startCapture(encoder, clip.fps, offlineRenderer.canvas);
  const beginRead = (frame: Frame): DeliverFrame =>
    readRgbaFor(frame, clip, (rgba16) => {
      current = rgbaBytes(rgba16, "rgba8", clip.size);
      return capture();
    });
  return { beginRead, finish, cancel };
}

/** For the browser's video encoder, which takes NV12, or I420A for a transparent clip. */
async function videoOutput(
  offlineRenderer: OfflineRenderer,
  { sound, ...clip }: LoadedClip,
  { frames }: Segment,
  container: BrowserContainer,
  sink: Sink,
): Promise<FrameOutput> {
  let current: VideoPixels;
  const settings = await videoSettings(clip.format, clip);
  const soundTrack = sound && (await SoundTrack.open(clip, sound));
  const encoder = new StreamingVideoEncoder({ ...clip, frames }, container, settings, sink, () => current, soundTrack);
  const { capture, finish, cancel } = await startCapture(encoder, clip.fps, offlineRenderer.canvas);
  const beginRead = (frame: Frame): DeliverFrame => {
    if (clip.transparent)
      return readRgbaFor(frame, clip, (rgba16) => {
        current = toI420A(rgba16, clip.size);
        return capture();
      });
    const readNv12 = frame.readNv12();
    return async () => {
      const nv12 = await readNv12();
      current = { ...nv12, format: "NV12" };
      await capture();
      return nv12;
    };
  };
  return { beginRead, finish, cancel };
}

/** Starts the encoder for one segment of a clip. */
export async function openFrameOutput(
  offlineRenderer: OfflineRenderer,
  clip: LoadedClip,
  segment: Segment,
  sink: Sink,
): Promise<FrameOutput> {
  const pixels = rawPixelsOf(clip);
  if (pixels) return rawOutput(clip, pixels, sink);
  const encoding = encodingOf(clip);
  if (encoding.kind === "browser-video") return videoOutput(offlineRenderer, clip, segment, encoding.container, sink);
  if (encoding.kind === "image-sequence") return imageOutput(offlineRenderer, clip, encoding, sink);
  return gifOutput(offlineRenderer, clip, segment, sink);
}
