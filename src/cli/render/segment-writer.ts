import { rm } from "node:fs/promises";
import type { Clip } from "../../export/plan/clip.ts";
import { rawPixelsOf } from "../../export/plan/codecs.ts";
import { createFile, type Write } from "../output/file.ts";
import { pngEncoder } from "../output/png.ts";
import { y4mFrame } from "../output/y4m.ts";
import { startEncoder, usesFfmpeg } from "./ffmpeg.ts";

/** Takes what the browser sends of one segment. */
export interface SegmentWriter {
  readonly write: Write;
  finish(): Promise<void>;
  stop(): Promise<void>;
}

/** Into one file: a video, a GIF, or PNG or Y4M frames one after another. */
export async function openSegment(clip: Clip, path: string, shownPath: string): Promise<SegmentWriter> {
  const discard = (): Promise<void> => rm(path, { force: true });
  if (usesFfmpeg(clip)) {
    const encoder = startEncoder(clip, path);
    return { ...encoder, stop: () => encoder.stop().then(discard) };
  }
  const { write, append, close } = await createFile(path, shownPath);
  const writers: Partial<Record<Clip["format"], Write>> = {
    png: rawPixelsOf(clip) ? pngEncoder(clip.size, clip.transparent !== undefined, append) : append,
    y4m: (bytes) => append(y4mFrame(bytes, clip.size)),
  };
  return { write: writers[clip.format] ?? write, finish: close, stop: () => close().then(discard, discard) };
}
