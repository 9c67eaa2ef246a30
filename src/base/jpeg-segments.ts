// The marker segments of a JPEG file, as in ITU-T T.81, annex B.
import type { Seekable } from "./png-chunks.ts";

/** The length of a marker: 0xFF and a code. Every image begins with one, which has no data. */
export const JPEG_MARKER_BYTES = 2;
export const JPEG_COMMENT = 0xfe;
const START_OF_SCAN = 0xda;
/** A segment's 16-bit length counts its own two bytes. */
export const MAX_JPEG_SEGMENT_BYTES = 0xffff - 2;

/** Encodes one segment: marker, length and data. */
export function jpegSegment(marker: number, data: Uint8Array): Uint8Array<ArrayBuffer> {
  const segment = new Uint8Array(data.length + 4);
  segment.set([0xff, marker]);
  new DataView(segment.buffer).setUint16(2, data.length + 2);
  segment.set(data, 4);
  return segment;
}

/**
 * Yields the marker and the data's byte range of each segment of the image that begins at byte `imageStart`. The last
 * is the header of the first scan, after which the compressed pixels begin.
 */
export async function* jpegSegmentsOf(
  file: Seekable,
  imageStart = 0,
): AsyncGenerator<{ marker: number; start: number; end: number }> {
  for (let at = imageStart + JPEG_MARKER_BYTES; at + 4 <= file.size; ) {
    const [prefix, marker = 0, high = 0, low = 0] = await file.read(at, at + 4);
    const length = 256 * high + low;
    if (prefix !== 0xff || length < 2) return;
    const end = at + JPEG_MARKER_BYTES + length;
    yield { marker, start: at + 4, end };
    if (marker === START_OF_SCAN) return;
    at = end;
  }
}
