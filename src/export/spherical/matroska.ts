// The Projection element of Matroska and WebM, as in RFC 9559. Elements are coded as in RFC 8794.
import { bigEndian32, joinBytes, type Node, nodeWithId, type Patch } from "./patch.ts";

type Element = Node<number>;

const IDS = { segment: 0x18538067, tracks: 0x1654ae6b, trackEntry: 0xae, name: 0x536e, video: 0xe0, void: 0xec };
/** A Projection whose ProjectionType is 1, and whose ProjectionPrivate is a version, flags and four margins, all 0. */
const EQUIRECTANGULAR = [0x76, 0x70, 0x80 + 27, 0x76, 0x71, 0x81, 1, 0x76, 0x72, 0x80 + 20, ...new Uint8Array(20)];
/** The header that `element` writes: an ID of one byte, and a size of four. */
const HEADER_BYTES = 5;

const element = (id: number, body: Uint8Array): Uint8Array =>
  joinBytes([[id], bigEndian32(0x10000000 + body.length), body]);

/** The elements from `from` on. The last may run past the bytes, as a segment does. */
function elementsIn(bytes: Uint8Array, from: number, to: number): Element[] {
  // A variable-length integer has as many more bytes as its first has leading zeros.
  const lengthAt = (at: number): number => Math.clz32(bytes[at] ?? 1) - 23;
  const numberAt = (first: number, start: number, end: number): number =>
    bytes.subarray(start, end).reduce((value, byte) => 256 * value + byte, first);
  const elements: Element[] = [];
  for (let start = from; start < Math.min(to, bytes.length); ) {
    const sizeAt = start + lengthAt(start);
    const body = sizeAt + lengthAt(sizeAt);
    const end = body + numberAt((bytes[sizeAt] ?? 0) & (0xff >> lengthAt(sizeAt)), sizeAt + 1, body);
    elements.push({ id: numberAt(0, start, sizeAt), start, body, end });
    start = end;
  }
  return elements;
}

/** Marks the first track as equirectangular. `bytes` are top-level elements, up to the end of the tracks at least. */
export function sphericalMatroskaPatch(bytes: Uint8Array): Patch {
  const segment = nodeWithId(elementsIn(bytes, 0, bytes.length), IDS.segment);
  // A segment's size is not written until the file is finished.
  const tracks = nodeWithId(elementsIn(bytes, segment.body, bytes.length), IDS.tracks);
  const track = nodeWithId(elementsIn(bytes, tracks.body, tracks.end), IDS.trackEntry);
  const marked = elementsIn(bytes, track.body, track.end)
    .filter(({ id }) => id !== IDS.name)
    .map(({ id, start, body, end }) =>
      id === IDS.video
        ? element(id, joinBytes([bytes.subarray(body, end), EQUIRECTANGULAR]))
        : bytes.subarray(start, end),
    );
  const body = joinBytes(marked);
  const padding = element(IDS.void, new Uint8Array(track.end - track.body - body.length - HEADER_BYTES));
  return { bytes: joinBytes([body, padding]), position: track.body };
}
