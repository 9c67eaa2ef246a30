import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import * as z from "zod/mini";
import type { Clip, Segment } from "../../export/plan/clip.ts";
import { codecOf } from "../../export/plan/codecs.ts";
import { withVideo } from "./video-file.ts";

/** What is known of a finished segment. */
export const receiptSchema = z.object({
  first: z.int(),
  frames: z.int(),
  digest: z.string(),
  /** Equal for segments that can be joined. */
  encoding: z.string(),
  /** In base 64, for the flash meter. */
  luminances: z.string(),
});

export type Receipt = z.output<typeof receiptSchema>;

export async function digestOf(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const bytes of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(bytes);
  return hash.digest("hex");
}

/** H.264 and HEVC keep their settings outside their frames, and a file has room for one set of them. */
export async function encodingOf(clip: Clip, path: string): Promise<string> {
  const codec = codecOf(clip);
  if (!codec || !["h264", "x264", "hevc"].includes(codec)) return codec ?? clip.format;
  const config = await withVideo(path, async (input) => (await input.getPrimaryVideoTrack())?.getDecoderConfig());
  const settings = createHash("sha256").update(new Uint8Array((config?.description as Uint8Array | undefined) ?? []));
  return `${config?.codec}, ${settings.digest("hex").slice(0, 8)}`;
}

export async function receiptOf(clip: Clip, segment: Segment, path: string, luminances: Uint8Array): Promise<Receipt> {
  const [digest, encoding] = await Promise.all([digestOf(path), encodingOf(clip, path)]);
  return { ...segment, digest, encoding, luminances: Buffer.from(luminances).toString("base64") };
}
