import type { Seekable } from "../../base/png-chunks.ts";
import { WEBP_HEADER_BYTES, webpChunk } from "../../base/webp-chunks.ts";
import { embeddedWebpChunk } from "../../timeline/format/embedded.ts";
import { copyRange } from "./copy-range.ts";
import type { OpenFile } from "./file.ts";

/** The file's header and the start of its first chunk, which has the picture's size. */
const HEAD_BYTES = 30;
/** The size in the file's header counts the bytes after this offset. */
const SIZE_END = 8;
const SIDE_MASK = 0x3fff;
/** The offset of the flags of VP8X, in a file that has that chunk, and two of those flags. */
const FLAGS_AT = 20;
const HAS_ALPHA = 0x10;
const HAS_XMP = 0x04;

/** The VP8X chunk that a file of the simple format lacks. Only a file with that chunk may hold other chunks. */
function missingExtendedHeader(head: Buffer): Uint8Array {
  const firstChunk = head.toString("latin1", WEBP_HEADER_BYTES, WEBP_HEADER_BYTES + 4);
  if (firstChunk === "VP8X") return new Uint8Array();
  // The chunk has flags, three reserved bytes, and then the width and the height less one, in 24 bits each.
  const data = Buffer.alloc(10);
  if (firstChunk === "VP8L") {
    const bits = head.readUInt32LE(21);
    data.writeUInt8((bits >> 28) & 1 ? HAS_ALPHA : 0);
    data.writeUIntLE(bits & SIDE_MASK, 4, 3);
    data.writeUIntLE((bits >> 14) & SIDE_MASK, 7, 3);
  } else {
    data.writeUIntLE((head.readUInt16LE(26) & SIDE_MASK) - 1, 4, 3);
    data.writeUIntLE((head.readUInt16LE(28) & SIDE_MASK) - 1, 7, 3);
  }
  return webpChunk("VP8X", data);
}

/** The `CopyImage` for WebP. */
export async function copyWebp(
  from: Seekable,
  start: number,
  to: OpenFile,
  embedded: string | undefined,
  xmp?: string,
): Promise<number> {
  const head = Buffer.from(await from.read(start, start + HEAD_BYTES));
  const size = head.readUInt32LE(4);
  const end = start + SIZE_END + size;
  const after = Buffer.concat([
    ...(xmp ? [webpChunk("XMP ", new TextEncoder().encode(xmp))] : []),
    ...(embedded ? [embeddedWebpChunk(embedded)] : []),
  ]);
  const before = after.length > 0 ? missingExtendedHeader(head) : new Uint8Array();
  head.writeUInt32LE(before.length + size + after.length, 4);
  const newHead = Buffer.concat([head.subarray(0, WEBP_HEADER_BYTES), before, head.subarray(WEBP_HEADER_BYTES)]);
  if (xmp) newHead.writeUInt8(newHead.readUInt8(FLAGS_AT) | HAS_XMP, FLAGS_AT);
  await to.append(newHead);
  await copyRange(from, start + HEAD_BYTES, end, to);
  await to.append(after);
  return end;
}
