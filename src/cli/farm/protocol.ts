// What a coordinator and its farm workers keep in Redis. The coordinator stores a render job, and puts a message for
// each segment on a BullMQ queue. A farm worker uploads each finished segment in chunks, and waits for the
// coordinator's reply. Every key expires if its owner goes. The keys and the JSON are fixed, so they keep older names:
// "order" is the render job, "inbox" the list of chunks, and "receipt" the segment manifest.
import * as z from "zod/mini";
import { buildId } from "../paths.ts";
import { type SegmentManifest, segmentManifestSchema } from "../render/segment-manifest.ts";

/** Each version has a queue of its own, so that no farm worker draws what another would draw differently. */
export const queueName = (): string => `escapement-${buildId()}`;

/** The Redis keys of one render job. */
export const redisKeysOf = (id: string) => ({
  /** A hash that holds the render job and its files. */
  job: `escapement:${id}:order`,
  /** A key that exists while the coordinator lives. */
  alive: `escapement:${id}:alive`,
  /** A list of chunks on their way to the coordinator. */
  chunks: `escapement:${id}:inbox`,
  reply: (upload: string): string => `escapement:${id}:reply:${upload}`,
});

export const CHUNK_BYTES = 2 ** 20;
/** Farm workers wait while the list of chunks is this long. */
export const MAX_QUEUED_CHUNKS = 8;
/** The lifetime of the `alive` key and of a reply. */
export const SHORT_EXPIRY_SECONDS = 30;
/** The lifetime of the render job, of the list of chunks, and of a failed message on the queue. */
export const LONG_EXPIRY_SECONDS = 120;

/** A message on the queue: a render job's id, and one of its segments. */
export const segmentMessageSchema = z.object({
  id: z.string().check(z.regex(/^[0-9a-f]{64}$/)),
  first: z.int(),
  frames: z.int(),
});

/** A piece of a segment's file. */
export interface Chunk {
  /** A UUID that is new for each attempt to send a file. */
  readonly upload: string;
  /** The sender's name, for messages. */
  readonly worker: string;
  readonly position: number;
  readonly bytes: Uint8Array;
  /** Only the last chunk of an upload has the manifest. */
  readonly manifest?: SegmentManifest | undefined;
}

const chunkHeaderSchema = z.object({
  upload: z.uuid(),
  worker: z.string(),
  position: z.int(),
  receipt: z.optional(segmentManifestSchema),
});

/** A line of JSON, followed by the chunk's bytes. */
export function encodeChunk({ bytes, manifest, ...header }: Chunk): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify({ ...header, receipt: manifest })}\n`), bytes]);
}

/** Returns undefined for a malformed chunk. */
export function decodeChunk(encoded: Buffer): Chunk | undefined {
  try {
    const end = encoded.indexOf("\n");
    const { receipt, ...header } = chunkHeaderSchema.parse(JSON.parse(encoded.toString("utf8", 0, end)));
    return { ...header, manifest: receipt, bytes: encoded.subarray(end + 1) };
  } catch {
    return undefined;
  }
}

/** The coordinator's reply to the last chunk of an upload. */
export type UploadReply =
  /** The coordinator has the segment. */
  | { readonly code: "kept" }
  /** The file arrived damaged, and must be sent again. */
  | { readonly code: "again" }
  /** The coordinator cannot use this farm worker's segments. */
  | { readonly code: "refused"; readonly reason: string };

/** A refusal is stored as its reason, and any other reply as its code. */
export const encodeReply = (reply: UploadReply): string => (reply.code === "refused" ? reply.reason : reply.code);

export const decodeReply = (text: string): UploadReply =>
  text === "kept" || text === "again" ? { code: text } : { code: "refused", reason: text };
