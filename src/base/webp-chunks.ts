// The RIFF chunks of a WebP file, as in RFC 9649.
import type { Seekable } from "./png-chunks.ts";

/** The length of "RIFF", the file's size and "WEBP", which begin every WebP file. */
export const WEBP_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

/** Encodes one chunk: type, length, data, and a byte of padding after an odd length. */
export function webpChunk(type: string, data: Uint8Array): Uint8Array<ArrayBuffer> {
  const chunk = new Uint8Array(CHUNK_HEADER_BYTES + data.length + (data.length % 2));
  chunk.set(new TextEncoder().encode(type));
  new DataView(chunk.buffer).setUint32(4, data.length, true);
  chunk.set(data, CHUNK_HEADER_BYTES);
  return chunk;
}

/** Yields the type and the data's byte range of each chunk of a WebP file. */
export async function* webpChunksOf(file: Seekable): AsyncGenerator<{ type: string; start: number; end: number }> {
  for (let at = WEBP_HEADER_BYTES; at + CHUNK_HEADER_BYTES <= file.size; ) {
    const start = at + CHUNK_HEADER_BYTES;
    const header = await file.read(at, start);
    const length = new DataView(header.buffer, header.byteOffset).getUint32(4, true);
    yield { type: String.fromCharCode(...header.subarray(0, 4)), start, end: start + length };
    at = start + length + (length % 2);
  }
}
