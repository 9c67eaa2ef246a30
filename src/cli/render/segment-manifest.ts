import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import * as z from "zod/mini";
import type { Clip, Segment } from "../../export/plan/clip.ts";
import { CODECS } from "../../export/plan/codecs.ts";
import { codecOf } from "../../export/plan/formats.ts";
import { withMediaFile } from "./media-file.ts";

/** The JSON file that is stored beside each finished segment. */
export const segmentManifestSchema = z.object({
  first: z.int(),
  frames: z.int(),
  /** The SHA-256 of the segment's file. */
  digest: z.string(),
  /** The encoder's signature. Only segments with equal signatures can be joined. */
  encoding: z.string(),
  /** The flash meter's input for each frame, in base 64. */
  luminances: z.string(),
});

export type SegmentManifest = z.output<typeof segmentManifestSchema>;

export async function digestOf(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const bytes of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(bytes);
  return hash.digest("hex");
}

/**
 * Names a segment's codec, with a hash of its global header if it has one. A joined file has room for only one header.
 */
export async function encoderSignatureOf(clip: Clip, path: string): Promise<string> {
  const codec = codecOf(clip);
  if (!codec || !CODECS[codec].hasGlobalHeader) return codec ?? clip.format;
  const config = await withMediaFile(path, async (input) => (await input.getPrimaryVideoTrack())?.getDecoderConfig());
  const header = new Uint8Array((config?.description as Uint8Array | undefined) ?? []);
  return `${config?.codec}, ${createHash("sha256").update(header).digest("hex").slice(0, 8)}`;
}

/** Describes the finished segment at `path`. */
export async function createManifest(
  clip: Clip,
  segment: Segment,
  path: string,
  luminances: Uint8Array,
): Promise<SegmentManifest> {
  const [digest, encoding] = await Promise.all([digestOf(path), encoderSignatureOf(clip, path)]);
  return { ...segment, digest, encoding, luminances: Buffer.from(luminances).toString("base64") };
}
