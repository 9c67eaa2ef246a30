/** The text of a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a mark, UTF-16 shows by the zero half of its first character, which is ASCII in any text format.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Node's one-shot decoder reads this label as Latin-1, which loses quotes and dashes; its streaming one does not.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** Word processors and web pages put in a Unicode minus, and spaces that do not break. The length stays the same. */
export const withPlainSigns = (text: string): string => text.replaceAll("\u2212", "-").replaceAll("\u00a0", " ");

export const splitLines = (text: string): string[] => text.split(/\r\n|\r|\n/);
