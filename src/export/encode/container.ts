import { Mp4OutputFormat, type OutputFormat, StreamTarget, type StreamTargetChunk, WebMOutputFormat } from "mediabunny";
import type { ClipFormat } from "../plan/clip.ts";
import type { Sink } from "../plan/sink.ts";

const WRITE_BYTES = 2 ** 21;

/** The number of frames is known, so room for an MP4's index can be kept at the front. */
export function containerOf(format: ClipFormat): OutputFormat {
  return format === "webm" ? new WebMOutputFormat() : new Mp4OutputFormat({ fastStart: "reserve" });
}

export function targetOf({ write }: Pick<Sink, "write">): StreamTarget {
  const stream = new WritableStream<StreamTargetChunk>({ write: ({ data, position }) => write(data, position) });
  return new StreamTarget(stream, { chunked: true, chunkSize: WRITE_BYTES });
}
