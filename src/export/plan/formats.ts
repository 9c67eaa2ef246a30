// Every fact about each output format. To add a format of an existing kind, add a row here, and its codec to codecs.ts.
import { Failure } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { alternatives } from "../../base/wording.ts";
import { formatSize, type Size } from "../../math/geometry.ts";
import type { TransparentPart } from "../../passes/cutout.ts";
import { type BrowserCodec, CODECS, type Codec, type FfmpegCodec, type RawPixels } from "./codecs.ts";

/** How Mediabunny writes a video file whose frames the browser encodes. */
export interface BrowserContainer {
  readonly muxer: "mp4" | "webm" | "matroska";
  readonly soundCodec: "aac" | "opus";
  /** The time between two key frames. */
  readonly keyFrameSeconds: number;
  /** The format to suggest when the browser cannot encode this one. */
  readonly alternative: string;
}

/** How ffmpeg writes a video file whose frames it encodes. Options are separated by spaces. */
export interface FfmpegContainer {
  readonly muxerOptions: string;
  readonly soundOptions: string;
  /** Whether each track has a timescale of its own, as in MP4 and MOV. Matroska counts in milliseconds. */
  readonly hasTimescale: boolean;
}

interface CommonFacts {
  /** The format's name in the Record dialog. Only a format that a browser can write by itself has one. */
  readonly dialogLabel?: string;
  /** The highest frame rate that viewers play. A faster clip is recorded at this rate. */
  readonly maxFps?: number;
}

interface VideoFormat extends CommonFacts {
  readonly kind: "video";
  /** The default is the first, or for a transparent clip the first that has alpha. */
  readonly codecs: readonly [Codec, ...Codec[]];
  readonly browser?: BrowserContainer;
  readonly ffmpeg?: FfmpegContainer;
}

/** One image file for each frame. */
export interface ImageSequenceFormat extends CommonFacts {
  readonly kind: "image-sequence";
  readonly label: string;
  readonly mediaType: "image/png" | "image/jpeg" | "image/webp";
  readonly hasAlpha: boolean;
  /** Whether `quality` has an effect. */
  readonly isLossy: boolean;
  /** Whether the command encodes raw rows as they come. Otherwise the browser encodes a canvas with the whole image. */
  readonly isStreamed: boolean;
  /** The format's own limit on the width and the height. */
  readonly maxSide?: number;
}

/** A format that has one encoding, and its own code to write it. */
interface SingleEncodingFormat extends CommonFacts {
  readonly kind: "gif" | "y4m";
}

type FormatFacts = VideoFormat | ImageSequenceFormat | SingleEncodingFormat;

const JPEG = {
  kind: "image-sequence",
  label: "JPEG",
  mediaType: "image/jpeg",
  hasAlpha: false,
  isLossy: true,
  isStreamed: false,
} as const;

const TABLE = {
  mp4: {
    kind: "video",
    dialogLabel: "MP4 (H.264)",
    codecs: ["h264", "av1", "x264", "hevc"],
    browser: { muxer: "mp4", soundCodec: "aac", keyFrameSeconds: 2, alternative: "WebM" },
    ffmpeg: {
      muxerOptions: "-movflags +faststart+write_colr -f mp4",
      soundOptions: "-c:a aac -b:a 256k",
      hasTimescale: true,
    },
  },
  webm: {
    kind: "video",
    dialogLabel: "WebM (VP9)",
    codecs: ["vp9", "av1"],
    // The muxer holds all the frames between two key frames in memory, and fractals gain little from a longer run.
    browser: { muxer: "webm", soundCodec: "opus", keyFrameSeconds: 0.5, alternative: "MP4" },
  },
  mkv: {
    kind: "video",
    dialogLabel: "Matroska (H.264, or VP9 if transparent)",
    codecs: ["h264", "vp9", "av1", "x264", "hevc", "prores", "prores4444"],
    browser: { muxer: "matroska", soundCodec: "opus", keyFrameSeconds: 1, alternative: "WebM" },
    ffmpeg: { muxerOptions: "-f matroska", soundOptions: "-c:a flac", hasTimescale: false },
  },
  // GIF delays are hundredths of a second, and viewers lengthen a delay of 1 to 10.
  gif: { kind: "gif", dialogLabel: "GIF", maxFps: 50 },
  png: {
    kind: "image-sequence",
    label: "PNG",
    dialogLabel: "PNG frames (zip)",
    mediaType: "image/png",
    hasAlpha: true,
    isLossy: false,
    isStreamed: true,
  },
  jpg: JPEG,
  jpeg: JPEG,
  webp: {
    kind: "image-sequence",
    label: "WebP",
    mediaType: "image/webp",
    hasAlpha: true,
    isLossy: true,
    isStreamed: false,
    maxSide: 16_383,
  },
  mov: {
    kind: "video",
    codecs: ["prores", "prores4444", "hap", "hapq", "x264", "hevc"],
    ffmpeg: {
      muxerOptions: "-movflags +faststart+write_colr -f mov",
      soundOptions: "-c:a pcm_s24le",
      hasTimescale: true,
    },
  },
  y4m: { kind: "y4m" },
} satisfies Record<string, FormatFacts>;

/** The extension of a clip's file. */
export type ClipFormat = keyof typeof TABLE;
export const FORMATS: Readonly<Record<ClipFormat, FormatFacts>> = TABLE;
export const CLIP_FORMATS = keysOf(FORMATS);

export interface FormatChoice {
  readonly format: ClipFormat;
  /** By default, the format's own. */
  readonly codec?: Codec | undefined;
  readonly transparent?: TransparentPart | undefined;
}

/** The choices that decide how a clip's frames are encoded. */
export interface EncodingRequest extends FormatChoice {
  readonly size: Size;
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
/** The side of the largest square canvas in Chromium. A canvas of another shape may have as many pixels. */
const MAX_CANVAS_SQUARE = 16_384;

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
export function codecOf({ format, codec, transparent }: FormatChoice): Codec | undefined {
  const codecs = codecsOf(format);
  return codec ?? (transparent && codecs.find((name) => CODECS[name].hasAlpha)) ?? codecs[0];
}

/** Whether a format can be transparent, in its default codec for that. */
export function canBeTransparent(format: ClipFormat): boolean {
  const facts = FORMATS[format];
  return facts.kind === "image-sequence" ? facts.hasAlpha : codecsOf(format).some((name) => CODECS[name].hasAlpha);
}

/** Whether the quality and the bitrate have an effect. */
export function hasRateControl(choice: FormatChoice): boolean {
  const facts = FORMATS[choice.format];
  if (facts.kind === "image-sequence") return facts.isLossy;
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

/** Whether Mediabunny writes the clip as Matroska or WebM, for which it holds whole clusters of frames in memory. */
export function muxerHoldsClusters(choice: FormatChoice): boolean {
  const encoding = encodingOf(choice);
  return encoding.kind === "browser-video" && encoding.container.muxer !== "mp4";
}

/** The pixel format in which frames go to the sink, or undefined if they are encoded first. */
export function rawPixelsOf(request: EncodingRequest): RawPixels | undefined {
  const encoding = encodingOf(request);
  switch (encoding.kind) {
    case "ffmpeg-video":
      return encoding.codec.input;
    case "y4m":
      return "nv12";
    case "image-sequence":
      // The renderer's canvas is opaque, and holds no more than one tile.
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

function assertImageFits(size: Size, { label, isStreamed, maxSide = Infinity }: ImageSequenceFormat): void {
  const tooLarge = (limit: string): Failure =>
    new Failure(`${formatSize(size)} is too large: ${label} goes up to ${limit}. Use PNG.`);
  if (Math.max(size.width, size.height) > maxSide) throw tooLarge(`${maxSide} pixels a side`);
  if (!isStreamed && size.width * size.height > MAX_CANVAS_SQUARE ** 2)
    throw tooLarge(`as many pixels as ${MAX_CANVAS_SQUARE}x${MAX_CANVAS_SQUARE} here`);
}

function noTransparency(label: string, { format }: FormatChoice): Failure {
  const others = codecsOf(format).filter((name) => CODECS[name].hasAlpha);
  const formats = CLIP_FORMATS.filter(canBeTransparent).map((name) => `.${name}`);
  const remedy = others.length > 0 ? `--codec ${alternatives(others)}` : alternatives(formats);
  return new Failure(`${label} has no transparency here. Use ${remedy}.`);
}

/** Throws a `Failure` if the format, the codec, the size and the transparency do not go together. */
export function assertEncodable(request: EncodingRequest): void {
  const { format, size, transparent } = request;
  const encoding = encodingOf(request);
  const codec = "codec" in encoding ? encoding.codec : undefined;
  const label = encoding.kind === "image-sequence" ? encoding.label : (codec?.label ?? format.toUpperCase());
  const hasAlpha = encoding.kind === "image-sequence" ? encoding.hasAlpha : codec?.hasAlpha;
  if (transparent && !hasAlpha) throw noTransparency(label, request);
  if (encoding.kind === "image-sequence") assertImageFits(size, encoding);
  else if (needsTiles(size))
    throw new Failure(
      `${formatSize(size)} is too large: a video goes up to 8K, which is ${MAX_UNTILED_SIDE} pixels a side and as many as 8192x4320. Use PNG frames.`,
    );
  assertSideMultiple(size, codec?.sideMultiple ?? 1, label);
}
