/** Encodes bytes as base64url (RFC 4648), without padding. */
export const toBase64 = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");

/** Decodes base64 or base64url. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  // Uint8Array.from would make a string of each byte, which takes seconds for a soundtrack.
  return new Uint8Array(characters.length).map((_, at) => characters.charCodeAt(at));
}
