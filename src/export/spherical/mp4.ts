// Google's Spherical Video metadata for MP4 and MOV. Some players read version 1, and others version 2, so a file has both.
import { bigEndian32, joinBytes, type Node, nodeWithId, type Patch } from "./patch.ts";

type Box = Node<string>;

const HEADER_BYTES = 8;
/** The fields that come before the child boxes of a sample description, and of a visual sample entry. */
const FIELD_BYTES = { sampleDescription: 8, sampleEntry: 78 };
/** The boxes from a track down to its sample description. */
const PATH_TO_DESCRIPTION = ["mdia", "minf", "stbl", "stsd"];
/** Version 2's box comes before these optional boxes of a sample entry. */
const TRAILING_BOXES = ["clap", "pasp", "btrt"];

const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);
const zeros = (count: number): Uint8Array => new Uint8Array(count);

function box(type: string, ...parts: ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const body = joinBytes(parts);
  return joinBytes([bigEndian32(HEADER_BYTES + body.length), ascii(type), body]);
}

const VERSION_1 = box(
  "uuid",
  [0xffcc8263, 0xf8554a93, 0x8814587a, 0x02521fdd].flatMap(bigEndian32),
  ascii(
    [
      '<?xml version="1.0"?><rdf:SphericalVideo xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"',
      ' xmlns:GSpherical="http://ns.google.com/videos/1.0/spherical/">',
      "<GSpherical:Spherical>true</GSpherical:Spherical><GSpherical:Stitched>true</GSpherical:Stitched>",
      "<GSpherical:StitchingSoftware>Escapement</GSpherical:StitchingSoftware>",
      "<GSpherical:ProjectionType>equirectangular</GSpherical:ProjectionType></rdf:SphericalVideo>",
    ].join(""),
  ),
);

/** Each inner box begins with four bytes of version and flags. `prhd` has three angles, and `equi` four margins, all 0. */
const VERSION_2 = box(
  "sv3d",
  box("svhd", zeros(4), ascii("Escapement\0")),
  box("proj", box("prhd", zeros(4 + 12)), box("equi", zeros(4 + 16))),
);

/** The boxes from `from` on. The list stops at a box with a 64-bit size, which no header has. */
export function boxesIn(bytes: Uint8Array, from: number, to: number): Box[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const boxes: Box[] = [];
  for (let start = from; start + HEADER_BYTES <= to && view.getUint32(start) >= HEADER_BYTES; ) {
    const body = start + HEADER_BYTES;
    const end = start + view.getUint32(start);
    boxes.push({ id: String.fromCharCode(...bytes.subarray(start + 4, body)), start, body, end });
    start = end;
  }
  return boxes;
}

/** Makes a box anew, with one range of its bytes replaced. */
function replacedIn(bytes: Uint8Array, { id, body, end }: Box, from: number, to: number, by: Uint8Array): Uint8Array {
  return box(id, bytes.subarray(body, from), by, bytes.subarray(to, end));
}

/** `parent` with version 2's box in the sample entry that `path` leads to. */
function withVersion2(bytes: Uint8Array, parent: Box, [next, ...rest]: readonly string[]): Uint8Array {
  if (next) {
    const child = nodeWithId(boxesIn(bytes, parent.body, parent.end), next);
    return replacedIn(bytes, parent, child.start, child.end, withVersion2(bytes, child, rest));
  }
  const [entry] = boxesIn(bytes, parent.body + FIELD_BYTES.sampleDescription, parent.end);
  if (!entry) throw new Error("The video track has no sample entry.");
  const first = entry.body + FIELD_BYTES.sampleEntry;
  const children = boxesIn(bytes, first, entry.end);
  // QuickTime may end the list with four zeros, so the end of the last box is not always the end of the entry.
  const at = children.find(({ id }) => TRAILING_BOXES.includes(id))?.start ?? children.at(-1)?.end ?? first;
  return replacedIn(bytes, parent, entry.start, entry.end, replacedIn(bytes, entry, at, at, VERSION_2));
}

/** Marks the first track as equirectangular. `bytes` are top-level boxes that include the whole `moov`. */
export function sphericalMp4Patch(bytes: Uint8Array): Patch {
  const movie = nodeWithId(boxesIn(bytes, 0, bytes.length), "moov");
  const track = nodeWithId(boxesIn(bytes, movie.body, movie.end), "trak");
  const marked = withVersion2(bytes, track, PATH_TO_DESCRIPTION);
  // The track's user data holds only the placeholder.
  const kept = boxesIn(marked, HEADER_BYTES, marked.length).filter(({ id }) => id !== "udta");
  const body = joinBytes([...kept.map(({ start, end }) => marked.subarray(start, end)), VERSION_1]);
  const padding = box("free", zeros(track.end - track.body - body.length - HEADER_BYTES));
  return { bytes: box("trak", body, padding), position: track.start };
}
