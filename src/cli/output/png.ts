import type { Image } from "../../cpu/engine.ts";

export async function encodePng({ bytes, width, height }: Image): Promise<Uint8Array> {
  // Loaded here, since most runs of the command leave PNG to the browser.
  const { encode } = await import("fast-png");
  return encode({ width, height, data: bytes }, { zlib: { level: 3 } });
}
