// Neither Mediabunny nor ffmpeg can be asked to mark a video as spherical. So the video track is given a long name, and that
// name is then overwritten with the metadata. The track's header keeps its length, and so every offset in the file stays right.

/** Its length leaves room for the metadata of either container. */
export const PLACEHOLDER_NAME = "360 video".padEnd(700, ".");

/** Bytes to write over a part of a file. */
export interface Patch {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly position: number;
}

/** A box of MP4 or an element of Matroska, as offsets into the bytes that hold it. */
export interface Node<Id> {
  readonly id: Id;
  readonly start: number;
  /** Where its header ends. */
  readonly body: number;
  readonly end: number;
}

export function joinBytes(parts: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export const bigEndian32 = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);

export function nodeWithId<Id>(nodes: readonly Node<Id>[], id: Id): Node<Id> {
  const node = nodes.find((each) => each.id === id);
  if (!node) throw new Error(`The video's header has no ${id}, which its 360° metadata needs.`);
  return node;
}
