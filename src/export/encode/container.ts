import {
  MkvOutputFormat,
  Mp4OutputFormat,
  type OutputFormat,
  StreamTarget,
  type StreamTargetChunk,
  WebMOutputFormat,
} from "mediabunny";
import type { BrowserContainer } from "../plan/formats.ts";
import type { Sink } from "../plan/sink.ts";

const BYTES_PER_WRITE = 2 ** 21;
/** The Matroska muxer holds a whole cluster in memory, so every key frame begins a new one. */
const SHORT_CLUSTERS = { minimumClusterDuration: 0 };

const MUXERS: Readonly<Record<BrowserContainer["muxer"], () => OutputFormat>> = {
  // The number of frames is known, so room for the index can be reserved at the front.
  mp4: () => new Mp4OutputFormat({ fastStart: "reserve" }),
  webm: () => new WebMOutputFormat(SHORT_CLUSTERS),
  matroska: () => new MkvOutputFormat(SHORT_CLUSTERS),
};

export const muxerOf = ({ muxer }: BrowserContainer): OutputFormat => MUXERS[muxer]();

/** A Mediabunny target that streams to a sink. */
export function targetOf({ write }: Pick<Sink, "write">): StreamTarget {
  const stream = new WritableStream<StreamTargetChunk>({ write: ({ data, position }) => write(data, position) });
  return new StreamTarget(stream, { chunked: true, chunkSize: BYTES_PER_WRITE });
}
