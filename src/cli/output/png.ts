import { once } from "node:events";
import { createDeflate } from "node:zlib";
import { PNG_HEADER_BYTES, PNG_SIGNATURE, pngChunk, pngChunksOf, type Seekable } from "../../base/png-chunks.ts";
import { xmpPngChunk } from "../../export/spherical/panorama.ts";
import type { Size } from "../../math/geometry.ts";
import { embeddedChunk } from "../../timeline/format/embedded.ts";
import { copyRange } from "./copy-range.ts";
import type { Append, OpenFile } from "./file.ts";

const CRC_BYTES = 4;
const COLOR_TYPE = { rgb: 2, rgba: 6 };
/** PNG's "Sub" filter, which stores each byte less the byte of the pixel to its left. */
const SUB_FILTER = 1;

function imageHeader({ width, height }: Size, hasAlpha: boolean): Uint8Array {
  const bitDepth = 8;
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, bitDepth, COLOR_TYPE[hasAlpha ? "rgba" : "rgb"], 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([PNG_SIGNATURE, pngChunk("IHDR", header)]);
}

/** Filters whole rows of RGBA, and keeps the first `channels` of each pixel. */
function filterRows(rgba: Uint8Array, width: number, channels: number): Buffer {
  const rows = rgba.length / 4 / width;
  const filtered = Buffer.allocUnsafe(rows * (1 + channels * width));
  let from = 0;
  let to = 0;
  for (let row = 0; row < rows; row++) {
    filtered[to++] = SUB_FILTER;
    for (let x = 0; x < width; x++, from += 4)
      for (let at = from; at < from + channels; at++)
        filtered[to++] = (rgba[at] ?? 0) - (x > 0 ? (rgba[at - 4] ?? 0) : 0);
  }
  return filtered;
}

/**
 * Returns a function that takes whole rows of RGBA, and appends one PNG image after another.
 * The encoder holds no more than the rows of one call, so an image may be larger than the memory.
 */
export function pngEncoder(size: Size, hasAlpha: boolean, append: Append): Append {
  const beginImage = () => {
    const deflate = createDeflate({ level: 3, chunkSize: 2 ** 18 });
    const writeChunks = async (): Promise<void> => {
      await append(imageHeader(size, hasAlpha));
      for await (const data of deflate) await append(pngChunk("IDAT", data));
      await append(pngChunk("IEND", new Uint8Array()));
    };
    const writing = writeChunks();
    // A failed write is thrown where `writing` is awaited.
    writing.catch(() => undefined);
    return { deflate, writing, rows: 0 };
  };
  let image: ReturnType<typeof beginImage> | undefined;
  return async (rgba) => {
    image ??= beginImage();
    const { deflate, writing } = image;
    const hasRoom = deflate.write(filterRows(rgba, size.width, hasAlpha ? 4 : 3));
    if (!hasRoom) await Promise.race([once(deflate, "drain"), writing]);
    image.rows += rgba.length / 4 / size.width;
    if (image.rows < size.height) return;
    image = undefined;
    deflate.end();
    await writing;
  };
}

/**
 * Copies the PNG image that begins at the offset `start`, and embeds the timeline and an XMP packet. Returns the offset at which the
 * image ends.
 */
export async function copyPng(
  from: Seekable,
  start: number,
  to: OpenFile,
  embedded: string | undefined,
  xmp?: string,
): Promise<number> {
  let end = start;
  for await (const chunk of pngChunksOf(from, start)) end = chunk.end + CRC_BYTES;
  await to.append(await from.read(start, start + PNG_HEADER_BYTES));
  if (xmp) await to.append(xmpPngChunk(xmp));
  if (embedded) await to.append(embeddedChunk(embedded));
  await copyRange(from, start + PNG_HEADER_BYTES, end, to);
  return end;
}
