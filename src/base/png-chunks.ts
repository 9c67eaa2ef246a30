import crc32 from "crc-32";

export const PNG_SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10);
/** The length of the signature and the IHDR chunk, which begin every PNG file. */
export const PNG_HEADER_BYTES = 33;

/** Encodes one PNG chunk: length, type, data and CRC. */
export function pngChunk(type: string, data: Uint8Array): Uint8Array<ArrayBuffer> {
  const chunk = new Uint8Array(data.length + 12);
  chunk.set(new TextEncoder().encode(type), 4);
  chunk.set(data, 8);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, data.length);
  view.setInt32(data.length + 8, crc32.buf(chunk.subarray(4, -4)));
  return chunk;
}

/** A file with random access, so that a large file need not be loaded whole. */
export interface Seekable {
  readonly size: number;
  read(start: number, end: number): Promise<Uint8Array<ArrayBuffer>>;
}

/** Yields the type and the data's byte range of each chunk of the PNG image that begins at byte `imageStart`. */
export async function* pngChunksOf(
  file: Seekable,
  imageStart = 0,
): AsyncGenerator<{ type: string; start: number; end: number }> {
  for (let at = imageStart + PNG_SIGNATURE.length, type = ""; type !== "IEND" && at + 12 <= file.size; ) {
    const header = await file.read(at, at + 8);
    const end = at + 8 + new DataView(header.buffer, header.byteOffset).getUint32(0);
    type = String.fromCharCode(...header.subarray(4));
    yield { type, start: at + 8, end };
    at = end + 4;
  }
}
