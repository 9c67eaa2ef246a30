// PNG, JPEG and WebP from the browser's own encoders, which take a canvas.
import { Failure } from "../../base/failure.ts";
import { formatSize } from "../../math/geometry.ts";
import type { Clip } from "../plan/clip.ts";
import { encodingOf, type ImageSequenceFormat, rawPixelsOf } from "../plan/formats.ts";
import type { Sink } from "../plan/sink.ts";

/** `quality` goes from 1 to 100. At 100, Chromium keeps JPEG's chroma at full size and makes WebP lossless. */
export async function encodeCanvas(
  canvas: OffscreenCanvas,
  { label, mediaType }: ImageSequenceFormat,
  quality: number,
): Promise<Blob> {
  const image = await canvas.convertToBlob({ type: mediaType, quality: quality / 100 }).catch((error: unknown) => {
    // The browser gives no reason. It lacks the memory, or a lossy WebP has more blocks than its header can list.
    if (!(error instanceof DOMException && error.name === "EncodingError")) throw error;
    throw new Failure(
      `The browser could not encode a ${label} of ${formatSize(canvas)}. Ask for a smaller size, or have the command write a PNG.`,
    );
  });
  // A browser answers with a PNG when it lacks the encoder.
  if (image.type !== mediaType) throw new Failure(`This browser has no ${label} encoder. Use PNG, or Chrome or Edge.`);
  return image;
}

/**
 * A transparent or tiled image sequence is drawn as raw rows of RGBA. This returns a sink that gathers those rows on a
 * canvas, and passes each whole image to `sink`, encoded. For any other clip it returns `sink` itself.
 */
export function encodingRawImages(clip: Clip, sink: Sink): Sink {
  const format = encodingOf(clip);
  if (format.kind !== "image-sequence" || !rawPixelsOf(clip)) return sink;
  const { width, height } = clip.size;
  const canvas = new OffscreenCanvas(width, height);
  // With `willReadFrequently` the canvas stays off the GPU, whose textures may be too small for it.
  const options = { alpha: clip.transparent !== undefined, willReadFrequently: true };
  const context = canvas.getContext("2d", options);
  if (!context) throw new Failure(`This browser has no canvas of ${formatSize(clip.size)}. Ask for a smaller size.`);
  let frame = 0;
  let top = 0;
  return {
    ...sink,
    async write({ buffer, byteOffset, length }) {
      const rows = new ImageData(new Uint8ClampedArray(buffer, byteOffset, length), width);
      context.putImageData(rows, 0, top);
      top = (top + rows.height) % height;
      if (top === 0) await sink.writeFrame(frame++, await encodeCanvas(canvas, format, clip.quality));
    },
  };
}
