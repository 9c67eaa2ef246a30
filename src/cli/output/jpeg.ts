import { JPEG_MARKER_BYTES, jpegSegment, jpegSegmentsOf } from "../../base/jpeg-segments.ts";
import type { Seekable } from "../../base/png-chunks.ts";
import { embeddedJpegComments } from "../../timeline/format/embedded.ts";
import { copyRange } from "./copy-range.ts";
import type { OpenFile } from "./file.ts";

const END_OF_IMAGE = Uint8Array.of(0xff, 0xd9);
/** XMP is in an APP1 segment, after its namespace. */
const XMP = { marker: 0xe1, prefix: "http://ns.adobe.com/xap/1.0/\0" };
const BYTES_PER_SEARCH = 2 ** 18;

/** JFIF, Exif and colour profiles are in these segments, and readers expect them to come first. */
const isApplicationSegment = (marker: number): boolean => marker >= 0xe0 && marker <= 0xef;

/** Compressed pixels have no length, but never contain the marker that ends the image. */
async function endOfImage(file: Seekable, scanStart: number): Promise<number> {
  for (let at = scanStart; at < file.size; at += BYTES_PER_SEARCH) {
    // The reads overlap by a byte, since the marker may lie across two.
    const bytes = await file.read(at, Math.min(at + BYTES_PER_SEARCH + 1, file.size));
    const found = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).indexOf(END_OF_IMAGE);
    if (found >= 0) return at + found + END_OF_IMAGE.length;
  }
  throw new Error("A JPEG image from the browser has no end.");
}

/** The `CopyImage` for baseline JPEG, which is what browsers encode. */
export async function copyJpeg(
  from: Seekable,
  start: number,
  to: OpenFile,
  embedded: string | undefined,
  xmp?: string,
): Promise<number> {
  let commentsAt = start + JPEG_MARKER_BYTES;
  let scanStart = commentsAt;
  for await (const segment of jpegSegmentsOf(from, start)) {
    if (isApplicationSegment(segment.marker)) commentsAt = segment.end;
    scanStart = segment.end;
  }
  const end = await endOfImage(from, scanStart);
  await copyRange(from, start, commentsAt, to);
  if (xmp) await to.append(jpegSegment(XMP.marker, new TextEncoder().encode(XMP.prefix + xmp)));
  for (const comment of embeddedJpegComments(embedded ?? "")) await to.append(comment);
  await copyRange(from, commentsAt, end, to);
  return end;
}
