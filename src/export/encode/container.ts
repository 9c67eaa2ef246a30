import {
  MkvOutputFormat,
  Mp4OutputFormat,
  Output,
  type OutputFormat,
  StreamTarget,
  type StreamTargetChunk,
  WebMOutputFormat,
} from "mediabunny";
import type { BrowserContainer } from "../plan/formats.ts";
import type { Sink } from "../plan/sink.ts";
import { sphericalMatroskaPatch } from "../spherical/matroska.ts";
import { sphericalMp4Patch } from "../spherical/mp4.ts";
import { type Patch, PLACEHOLDER_NAME } from "../spherical/patch.ts";

const BYTES_PER_WRITE = 2 ** 21;
/** The Matroska muxer holds a whole cluster in memory, so every key frame begins a new one. */
const SHORT_CLUSTERS = { minimumClusterDuration: 0 };

/** Is given the bytes that hold a file's tracks, and their position in the file. */
type OnHeader = ((header: Uint8Array, position: number) => void) | undefined;

const MUXERS: Readonly<Record<BrowserContainer["muxer"], (onHeader: OnHeader) => OutputFormat>> = {
  // The number of frames is known, so room for the index can be reserved at the front.
  mp4: (onMoov) => new Mp4OutputFormat({ fastStart: "reserve", onMoov }),
  webm: (onSegmentHeader) => new WebMOutputFormat({ ...SHORT_CLUSTERS, onSegmentHeader }),
  matroska: (onSegmentHeader) => new MkvOutputFormat({ ...SHORT_CLUSTERS, onSegmentHeader }),
};

export const muxerOf = ({ muxer }: BrowserContainer, onHeader?: OnHeader): OutputFormat => MUXERS[muxer](onHeader);

/** A Mediabunny target that streams to a sink. */
export function targetOf({ write }: Pick<Sink, "write">): StreamTarget {
  const stream = new WritableStream<StreamTargetChunk>({ write: ({ data, position }) => write(data, position) });
  return new StreamTarget(stream, { chunked: true, chunkSize: BYTES_PER_WRITE });
}

export interface VideoFile {
  readonly output: Output;
  /** The name to give the video track, which must be the first track. */
  readonly trackName: string | undefined;
  /** Finalizes the output, and marks a spherical video as such. */
  finish(): Promise<void>;
}

export function videoFileOf(container: BrowserContainer, sink: Pick<Sink, "write">, isSpherical: boolean): VideoFile {
  let patch: Patch | undefined;
  const onHeader: OnHeader = (header, start) => {
    const { bytes, position } = (container.muxer === "mp4" ? sphericalMp4Patch : sphericalMatroskaPatch)(header);
    patch = { bytes, position: start + position };
  };
  const output = new Output({ format: muxerOf(container, isSpherical ? onHeader : undefined), target: targetOf(sink) });
  return {
    output,
    trackName: isSpherical ? PLACEHOLDER_NAME : undefined,
    async finish() {
      await output.finalize();
      if (patch) await sink.write(patch.bytes, patch.position);
    },
  };
}
