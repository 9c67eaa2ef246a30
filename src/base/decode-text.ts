/** Decodes a text file: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 is detected by the zero byte of its first character, which is ASCII in every
  // format that we read.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Node's one-shot decoder treats Windows-1252 as Latin-1, which loses quotes and dashes. Its streaming decoder is
    // correct.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/**
 * Replaces the Unicode minus and the no-break space, which word processors and web pages insert, with ASCII. Character
 * offsets are preserved.
 */
export const withPlainSigns = (text: string): string => text.replaceAll("\u2212", "-").replaceAll("\u00a0", " ");

export const splitLines = (text: string): string[] => text.split(/\r\n|\r|\n/);
