import { once } from "node:events";
import { createDeflate } from "node:zlib";
import { PNG_HEADER_BYTES, PNG_SIGNATURE, pngChunk, pngChunksOf, type Seekable } from "../../base/png-chunks.ts";
import type { Size } from "../../math/geometry.ts";
import { embeddedChunk } from "../../timeline/format/embedded.ts";
import type { OpenFile } from "./file.ts";

const PIECE = 2 ** 22;

type Append = (bytes: Uint8Array) => Promise<void>;

/** Makes PNG files, one after another, from whole rows of RGBA. It holds no more than the rows that it is given. */
export function pngEncoder({ width, height }: Size, hasAlpha: boolean, append: Append): Append {
  const channels = hasAlpha ? 4 : 3;
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, hasAlpha ? 6 : 2, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const begin = () => {
    const deflate = createDeflate({ level: 3, chunkSize: 2 ** 18 });
    const writing = (async (): Promise<void> => {
      await append(Buffer.concat([PNG_SIGNATURE, pngChunk("IHDR", header)]));
      for await (const data of deflate) await append(pngChunk("IDAT", data));
      await append(pngChunk("IEND", new Uint8Array()));
    })();
    writing.catch(() => undefined);
    return { deflate, writing, rows: 0 };
  };
  let image: ReturnType<typeof begin> | undefined;
  return async (pixels) => {
    image ??= begin();
    const { deflate, writing } = image;
    const rows = pixels.length / 4 / width;
    const filtered = Buffer.allocUnsafe(rows * (1 + channels * width));
    for (let row = 0, from = 0, to = 0; row < rows; row++) {
      // Each byte less the one to its left.
      filtered[to++] = 1;
      for (let x = 0; x < width; x++, from += 4)
        for (let at = from; at < from + channels; at++)
          filtered[to++] = (pixels[at] ?? 0) - (x > 0 ? (pixels[at - 4] ?? 0) : 0);
    }
    if (!deflate.write(filtered)) await Promise.race([once(deflate, "drain"), writing]);
    image.rows += rows;
    if (image.rows < height) return;
    image = undefined;
    deflate.end();
    await writing;
  };
}

/** Copies the image that begins at a byte, with the timeline in it. Gives where it ends. */
export async function copyPng(
  from: Seekable,
  start: number,
  to: OpenFile,
  embedded: string | undefined,
): Promise<number> {
  let end = start;
  for await (const chunk of pngChunksOf(from, start)) end = chunk.end + 4;
  await to.append(await from.read(start, start + PNG_HEADER_BYTES));
  if (embedded) await to.append(embeddedChunk(embedded));
  for (let at = start + PNG_HEADER_BYTES; at < end; at += PIECE)
    await to.append(await from.read(at, Math.min(at + PIECE, end)));
  return end;
}
