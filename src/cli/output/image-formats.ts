import type { Seekable } from "../../base/png-chunks.ts";
import type { ImageSequenceFormat } from "../../export/plan/formats.ts";
import type { OpenFile } from "./file.ts";
import { copyJpeg } from "./jpeg.ts";
import { copyPng } from "./png.ts";
import { copyWebp } from "./webp.ts";

/** Copies the image that begins at the offset `start`, and embeds the timeline and an XMP packet. Returns the offset at which it ends. */
export type CopyImage = (
  from: Seekable,
  start: number,
  to: OpenFile,
  embedded: string | undefined,
  xmp?: string,
) => Promise<number>;

export const COPY_IMAGE: Readonly<Record<ImageSequenceFormat["mediaType"], CopyImage>> = {
  "image/png": copyPng,
  "image/jpeg": copyJpeg,
  "image/webp": copyWebp,
};
