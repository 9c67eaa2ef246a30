import { readFile } from "node:fs/promises";
import { writeFileAt } from "../../output/file.ts";
import type { JoinRequest } from "./request.ts";

/** The offsets, in a GIF file, of the byte with the global palette's size and of that palette. */
const SCREEN_FLAGS = 10;
const GLOBAL_PALETTE = 13;
/** The start of a graphic control extension, which comes before each frame. */
const FRAME_START = Buffer.from([0x21, 0xf9, 4]);
/** The length of that extension and of the image descriptor after it. The descriptor's last byte holds its flags. */
const FRAME_HEADER_BYTES = 18;
const HAS_LOCAL_PALETTE = 0x80;
const TRAILER = Buffer.from(";");

/** A GIF's frames without its header and trailer. The first frame used the global palette, so it gets a local copy. */
function framesOf(gif: Buffer): Buffer {
  const sizeBits = (gif[SCREEN_FLAGS] ?? 0) & 7;
  const palette = gif.subarray(GLOBAL_PALETTE, GLOBAL_PALETTE + 3 * 2 ** (sizeBits + 1));
  const frameStart = gif.indexOf(FRAME_START, GLOBAL_PALETTE + palette.length);
  const pixelsStart = frameStart + FRAME_HEADER_BYTES;
  return Buffer.concat([
    gif.subarray(frameStart, pixelsStart - 1),
    Buffer.from([HAS_LOCAL_PALETTE | sizeBits]),
    palette,
    gif.subarray(pixelsStart, -TRAILER.length),
  ]);
}

/** Each segment is a whole GIF. The output takes its header from the first. */
export function joinGif({ segments, store, output, signal }: JoinRequest, path: string): Promise<void> {
  return writeFileAt(path, output, async ({ append }) => {
    for await (const segment of segments) {
      signal.throwIfAborted();
      const gif = await readFile(store.pathOf(segment));
      await append(segment.first === 0 ? gif.subarray(0, -TRAILER.length) : framesOf(gif));
    }
    await append(TRAILER);
  });
}
