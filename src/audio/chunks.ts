// The container that WAV and AIFF share: a header of twelve bytes, and then chunks that each have a tag and a size.

/** The four characters at an offset, or "" past the end. */
export function tagAt(view: DataView, at: number): string {
  if (at + 4 > view.byteLength) return "";
  return String.fromCharCode(...new Uint8Array(view.buffer, view.byteOffset + at, 4));
}

/** The contents of a file's chunks, by tag. A chunk that is cut short has what is left of it. */
export function chunksOf(file: DataView, isLittleEndian: boolean): Map<string, DataView> {
  const chunks = new Map<string, DataView>();
  let at = 12;
  while (at + 8 <= file.byteLength) {
    const tag = tagAt(file, at);
    const start = at + 8;
    const rest = file.byteLength - start;
    const declared = file.getUint32(at + 4, isLittleEndian);
    // A program that writes AIFF to a pipe leaves the size of the samples' chunk 0.
    const size = declared === 0 && tag === "SSND" ? rest : Math.min(declared, rest);
    if (!/^[ -~]{4}$/.test(tag)) break;
    if (!chunks.has(tag)) chunks.set(tag, new DataView(file.buffer, file.byteOffset + start, size));
    at = start + size + (size % 2);
  }
  return chunks;
}
