import type { Clip } from "../../export/plan/clip.ts";
import { type Encoding, encodingOf, rawPixelsOf } from "../../export/plan/formats.ts";
import { createFile, type OpenFile, type Write } from "../output/file.ts";
import { discard } from "../output/held-files.ts";
import { pngEncoder } from "../output/png.ts";
import { y4mFrame } from "../output/y4m.ts";
import { startEncoder } from "./ffmpeg.ts";

/** Takes the bytes that the browser sends for one segment. */
export interface SegmentWriter {
  readonly write: Write;
  finish(): Promise<void>;
  /** Abandons the segment, and removes what was written. */
  cancel(): Promise<void>;
}

/** Encodes the browser's bytes if they are raw pixels, and otherwise writes them as they are. */
function fileWriter(clip: Clip, encoding: Encoding, { write, append }: OpenFile): Write {
  if (encoding.kind === "y4m") return (nv12) => append(y4mFrame(nv12, clip.size));
  if (encoding.kind !== "image-sequence") return write;
  const getsRawRows = encoding.isStreamed && rawPixelsOf(clip);
  return getsRawRows ? pngEncoder(clip.size, clip.transparent !== undefined, append) : append;
}

/**
 * Writes a segment as one file: a video, a GIF, or images or Y4M frames end to end.
 * Errors name `shownPath`, since the user does not know the segment's own path.
 */
export async function openSegmentWriter(clip: Clip, path: string, shownPath: string): Promise<SegmentWriter> {
  const encoding = encodingOf(clip);
  const remove = (): Promise<void> => discard(path);
  if (encoding.kind === "ffmpeg-video") {
    const { write, finish, stop } = startEncoder(clip, encoding.codec, path);
    return { write, finish, cancel: () => stop().then(remove) };
  }
  const file = await createFile(path, shownPath);
  return {
    write: fileWriter(clip, encoding, file),
    finish: file.close,
    cancel: () => file.close().then(remove, remove),
  };
}
