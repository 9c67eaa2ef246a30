import type { Seekable } from "../../base/png-chunks.ts";
import type { ImageSequenceFormat } from "../../export/plan/formats.ts";
import type { Size } from "../../math/geometry.ts";
import type { Append, OpenFile } from "./file.ts";
import { copyPng, pngEncoder } from "./png.ts";

/** What the command must be able to do with a type of image, to write a sequence in it. */
interface ImageFiles {
  /** Returns a function that takes whole rows of 8-bit RGBA, and appends one image after another. */
  encoder(size: Size, hasAlpha: boolean, append: Append): Append;
  /**
   * Copies the image that begins at the offset `start`, and embeds the timeline. Returns the offset at which the image
   * ends.
   */
  copy(from: Seekable, start: number, to: OpenFile, embedded: string | undefined): Promise<number>;
}

export const IMAGE_FILES: Readonly<Record<ImageSequenceFormat["mediaType"], ImageFiles>> = {
  "image/png": { encoder: pngEncoder, copy: copyPng },
};
