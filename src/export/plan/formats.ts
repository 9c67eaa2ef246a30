// Every fact about each output format. To add a format of an existing kind, add a row here, and its codec to codecs.ts.
import { Failure } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { alternatives } from "../../base/wording.ts";
import { formatSize, type Size } from "../../math/geometry.ts";
import type { TransparentPart } from "../../passes/cutout.ts";
import { type BrowserCodec, CODECS, type Codec, type FfmpegCodec, type RawPixels } from "./codecs.ts";

/** How Mediabunny writes a video file whose frames the browser encodes. */
export interface BrowserContainer {
  readonly muxer: "mp4" | "webm";
  readonly soundCodec: "aac" | "opus";
  /** The time between two key frames. */
  readonly keyFrameSeconds: number;
  /**
   * Whether a packet's timestamp is exact enough to give its frame's number. Otherwise packets must be in display
   * order.
   */
  readonly hasExactTimestamps: boolean;
  /** The format to suggest when the browser cannot encode this one. */
  readonly alternative: string;
}

/** How ffmpeg writes a video file whose frames it encodes. Options are separated by spaces. */
export interface FfmpegContainer {
  readonly muxerOptions: string;
  readonly soundOptions: string;
}

interface CommonFacts {
  /** The format's name in the Record dialog. Only a format that a browser can write by itself has one. */
  readonly dialogLabel?: string;
  /** The highest frame rate that viewers play. A faster clip is recorded at this rate. */
  readonly maxFps?: number;
}

interface VideoFormat extends CommonFacts {
  readonly kind: "video";
  /** The first is the default. */
  readonly codecs: readonly [Codec, ...Codec[]];
  readonly browser?: BrowserContainer;
  readonly ffmpeg?: FfmpegContainer;
}

/** One image file for each frame. */
export interface ImageSequenceFormat extends CommonFacts {
  readonly kind: "image-sequence";
  readonly mediaType: "image/png";
  readonly hasAlpha: boolean;
}

/** A format that has one encoding, and its own code to write it. */
interface SingleEncodingFormat extends CommonFacts {
  readonly kind: "gif" | "y4m";
}

type FormatFacts = VideoFormat | ImageSequenceFormat | SingleEncodingFormat;

const TABLE = {
  mp4: {
    kind: "video",
    dialogLabel: "MP4 (H.264)",
    codecs: ["h264", "av1", "x264", "hevc"],
    browser: { muxer: "mp4", soundCodec: "aac", keyFrameSeconds: 2, hasExactTimestamps: true, alternative: "WebM" },
    ffmpeg: { muxerOptions: "-movflags +faststart+write_colr -f mp4", soundOptions: "-c:a aac -b:a 256k" },
  },
  webm: {
    kind: "video",
    dialogLabel: "WebM (VP9)",
    codecs: ["vp9", "av1"],
    // The muxer holds all the frames between two key frames in memory, and fractals gain little from a longer run.
    browser: { muxer: "webm", soundCodec: "opus", keyFrameSeconds: 0.5, hasExactTimestamps: false, alternative: "MP4" },
  },
  // GIF delays are hundredths of a second, and viewers lengthen a delay of 1 to 10.
  gif: { kind: "gif", dialogLabel: "GIF", maxFps: 50 },
  png: { kind: "image-sequence", dialogLabel: "PNG frames (zip)", mediaType: "image/png", hasAlpha: true },
  mov: {
    kind: "video",
    codecs: ["prores", "prores4444", "hap", "x264", "hevc"],
    ffmpeg: { muxerOptions: "-movflags +faststart+write_colr -f mov", soundOptions: "-c:a pcm_s24le" },
  },
  y4m: { kind: "y4m" },
} satisfies Record<string, FormatFacts>;

/** The extension of a clip's file. */
export type ClipFormat = keyof typeof TABLE;
export const FORMATS: Readonly<Record<ClipFormat, FormatFacts>> = TABLE;
export const CLIP_FORMATS = keysOf(FORMATS);

export interface FormatChoice {
  readonly format: ClipFormat;
  /** By default, the format's first codec. */
  readonly codec?: Codec | undefined;
}

/** The choices that decide how a clip's frames are encoded. */
export interface EncodingRequest extends FormatChoice {
  readonly size: Size;
  readonly transparent?: TransparentPart | undefined;
}

export interface BrowserVideo {
  readonly kind: "browser-video";
  readonly codec: BrowserCodec;
  readonly container: BrowserContainer;
}

export interface FfmpegVideo {
  readonly kind: "ffmpeg-video";
  readonly codec: FfmpegCodec;
  readonly container: FfmpegContainer;
}

/**
 * The route from drawn frames to a file. Encoding, writing and joining each switch on its `kind`, and never on a
 * format's name.
 */
export type Encoding = BrowserVideo | FfmpegVideo | ImageSequenceFormat | SingleEncodingFormat;

/** The limits of a video, and of an image that is drawn in one piece. */
const MAX_UNTILED_SIDE = 8192;
const MAX_UNTILED_PIXELS = 8192 * 4320;

export const needsTiles = ({ width, height }: Size): boolean =>
  Math.max(width, height) > MAX_UNTILED_SIDE || width * height > MAX_UNTILED_PIXELS;

export const isImageSequence = (format: ClipFormat): boolean => FORMATS[format].kind === "image-sequence";

function codecsOf(format: ClipFormat): readonly Codec[] {
  const facts = FORMATS[format];
  return facts.kind === "video" ? facts.codecs : [];
}

/** The extensions, with their dots, of the files that may hold a codec. */
export const extensionsOfCodec = (codec: Codec): string[] =>
  CLIP_FORMATS.filter((format) => codecsOf(format).includes(codec)).map((format) => `.${format}`);

/** The codec that was asked for, or else the format's default. Only video formats have a default. */
export const codecOf = ({ format, codec }: FormatChoice): Codec | undefined => codec ?? codecsOf(format)[0];

/** Whether the quality and the bitrate have an effect. */
export function hasRateControl(choice: FormatChoice): boolean {
  const codec = codecOf(choice);
  return codec !== undefined && CODECS[codec].hasRateControl === true;
}

/** Throws a `Failure` if the format cannot hold the codec. */
export function encodingOf(choice: FormatChoice): Encoding {
  const facts = FORMATS[choice.format];
  const name = codecOf(choice);
  if (name && !codecsOf(choice.format).includes(name))
    throw new Failure(
      `${CODECS[name].label} goes in ${alternatives(extensionsOfCodec(name))}, and not in .${choice.format}.`,
    );
  if (facts.kind !== "video") return facts;
  const codec = CODECS[name ?? facts.codecs[0]];
  if (codec.encodedBy === "browser" && facts.browser) return { kind: "browser-video", codec, container: facts.browser };
  if (codec.encodedBy === "ffmpeg" && facts.ffmpeg) return { kind: "ffmpeg-video", codec, container: facts.ffmpeg };
  throw new Error(`The format ${choice.format} lists ${codec.label}, and has no "${codec.encodedBy}" container.`);
}

/** The pixel format in which the browser hands frames over, or undefined if the browser encodes them itself. */
export function rawPixelsOf(request: EncodingRequest): RawPixels | undefined {
  const encoding = encodingOf(request);
  switch (encoding.kind) {
    case "ffmpeg-video":
      return encoding.codec.input;
    case "y4m":
      return "nv12";
    case "image-sequence":
      // The canvas that a browser encodes is opaque, and holds a whole frame.
      return request.transparent || needsTiles(request.size) ? "rgba8" : undefined;
    case "browser-video":
    case "gif":
      return undefined;
  }
}

function assertSideMultiple(size: Size, multiple: number, label: string): void {
  if (size.width % multiple === 0 && size.height % multiple === 0) return;
  const roundUp = (side: number): number => multiple * Math.ceil(side / multiple);
  const fitting = formatSize({ width: roundUp(size.width), height: roundUp(size.height) });
  throw new Failure(
    multiple === 2
      ? `${label} needs an even width and height, and ${formatSize(size)} has an odd one. Use ${fitting}, or record WebM.`
      : `${label} needs sides that are multiples of ${multiple}. Use ${fitting}.`,
  );
}

/** Throws a `Failure` if the format, the codec, the size and the transparency do not go together. */
export function assertEncodable(request: EncodingRequest): void {
  const { format, size, transparent } = request;
  const encoding = encodingOf(request);
  const codec = "codec" in encoding ? encoding.codec : undefined;
  const label = codec?.label ?? format.toUpperCase();
  const hasAlpha = encoding.kind === "image-sequence" ? encoding.hasAlpha : codec?.hasAlpha;
  if (transparent && !hasAlpha)
    throw new Failure(`${label} has no transparency here. Use PNG, or a .mov in ProRes or HAP.`);
  if (encoding.kind !== "image-sequence" && needsTiles(size))
    throw new Failure(
      `${formatSize(size)} is too large: a video goes up to 8K, which is ${MAX_UNTILED_SIDE} pixels a side and as many as 8192x4320. Use PNG frames.`,
    );
  assertSideMultiple(size, codec?.sideMultiple ?? 1, label);
}
