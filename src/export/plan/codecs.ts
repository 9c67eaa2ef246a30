// Every fact about each video codec. formats.ts says which files may hold which codec.
import type { VideoCodec } from "mediabunny";
import type { TransparentPart } from "../../passes/cutout.ts";

export const DEFAULT_QUALITY = 75;

/** The pixel format in which frames leave the browser, when something else encodes them. */
export type RawPixels = "nv12" | "rgba16" | "rgba8";

/** The user's choices that a codec's options depend on. */
export interface CodecSettings {
  /** From 1 to 100. */
  readonly quality: number;
  /** Bits per second, in place of `quality`. */
  readonly bitrate?: number | undefined;
  readonly transparent?: TransparentPart | undefined;
}

interface CommonFacts {
  readonly label: string;
  /** Other spellings that `--codec` accepts, in lower case and without punctuation. */
  readonly aliases?: readonly string[];
  /** The width and the height must both be multiples of this. */
  readonly sideMultiple: number;
  readonly hasAlpha?: boolean;
  /** Whether `--quality` and `--bitrate` have an effect. */
  readonly hasRateControl?: boolean;
  /**
   * Whether the decoder's settings are stored once for the whole file, so that only segments with equal settings can be
   * joined.
   */
  readonly hasGlobalHeader?: boolean;
}

/** A codec that the browser encodes, through WebCodecs. */
export interface BrowserCodec extends CommonFacts {
  readonly encodedBy: "browser";
  /** Mediabunny's name for the codec. */
  readonly name: VideoCodec;
  /** Whether browsers can hold a constant quantizer. Otherwise the quality is turned into a bitrate. */
  readonly hasConstantQuantizer: boolean;
  /** Copies of a segment's first frame that are encoded before that frame, and dropped when the segments are joined. */
  readonly primingFrames?: number;
  /** Whether an encoder takes so much memory that a segment's must be closed before the next segment's is opened. */
  readonly hasLargeEncoder?: boolean;
}

/** A codec that the user's ffmpeg encodes. */
export interface FfmpegCodec extends CommonFacts {
  readonly encodedBy: "ffmpeg";
  /** The encoder, as `ffmpeg -encoders` lists it. */
  readonly name: string;
  readonly input: RawPixels;
  /** The encoder's options, separated by spaces. */
  options(settings: CodecSettings): string;
}

export type CodecFacts = BrowserCodec | FfmpegCodec;

/** ffmpeg's options that tag a stream as limited-range BT.709. */
export const FFMPEG_BT709 = "-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv";

const rgbToYuv = (pixelFormat: string): string =>
  `-vf scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_inp,setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709 -pix_fmt ${pixelFormat} ${FFMPEG_BT709}`;

function rateOptions({ quality, bitrate }: CodecSettings): string {
  if (bitrate) return `-b:v ${bitrate}`;
  const rateFactor = Math.max(14 + (DEFAULT_QUALITY - quality) * 0.4, 1);
  return `-crf ${rateFactor.toFixed(1)}`;
}

const prores4444Options = ({ transparent }: CodecSettings): string =>
  `-profile:v 4 -vendor apl0 ${rgbToYuv(transparent ? "yuva444p10le" : "yuv444p10le")}`;

const TABLE = {
  h264: {
    label: "H.264",
    aliases: ["avc"],
    sideMultiple: 2,
    hasRateControl: true,
    hasGlobalHeader: true,
    encodedBy: "browser",
    name: "avc",
    hasConstantQuantizer: false,
    // The encoder takes a coarse quantizer until it has seen what a key frame costs. A second copy would teach it that
    // predicted frames cost nothing, and it would then overspend on a busy picture.
    primingFrames: 1,
  },
  vp9: {
    label: "VP9",
    sideMultiple: 1,
    // The alpha plane is a second VP9 stream, which Matroska and WebM store beside each frame.
    hasAlpha: true,
    hasRateControl: true,
    encodedBy: "browser",
    name: "vp9",
    hasLargeEncoder: true,
    hasConstantQuantizer: true,
  },
  av1: {
    label: "AV1",
    sideMultiple: 1,
    hasRateControl: true,
    encodedBy: "browser",
    name: "av1",
    hasLargeEncoder: true,
    hasConstantQuantizer: true,
  },
  x264: {
    label: "x264",
    aliases: ["libx264"],
    sideMultiple: 2,
    hasRateControl: true,
    hasGlobalHeader: true,
    encodedBy: "ffmpeg",
    name: "libx264",
    input: "nv12",
    options: (settings) => `${rateOptions(settings)} -pix_fmt yuv420p ${FFMPEG_BT709}`,
  },
  hevc: {
    label: "HEVC",
    aliases: ["x265", "h265", "hevc10"],
    sideMultiple: 2,
    hasRateControl: true,
    hasGlobalHeader: true,
    encodedBy: "ffmpeg",
    name: "libx265",
    input: "rgba16",
    options: (settings) =>
      `${rateOptions(settings)} -tag:v hvc1 -x265-params log-level=error:open-gop=0:info=0 ${rgbToYuv("yuv420p10le")}`,
  },
  prores: {
    label: "ProRes",
    sideMultiple: 2,
    hasAlpha: true,
    encodedBy: "ffmpeg",
    name: "prores_ks",
    input: "rgba16",
    options: (settings) =>
      settings.transparent ? prores4444Options(settings) : `-profile:v 3 -vendor apl0 ${rgbToYuv("yuv422p10le")}`,
  },
  prores4444: {
    label: "ProRes 4444",
    sideMultiple: 1,
    hasAlpha: true,
    encodedBy: "ffmpeg",
    name: "prores_ks",
    input: "rgba16",
    options: prores4444Options,
  },
  hap: {
    label: "HAP",
    aliases: ["hapalpha"],
    sideMultiple: 4,
    hasAlpha: true,
    encodedBy: "ffmpeg",
    name: "hap",
    input: "rgba8",
    options: ({ transparent }) => `-format ${transparent ? "hap_alpha" : "hap"}`,
  },
  // ffmpeg cannot encode HAP Q Alpha, so this has no transparency.
  hapq: {
    label: "HAP Q",
    sideMultiple: 4,
    encodedBy: "ffmpeg",
    name: "hap",
    input: "rgba8",
    options: () => "-format hap_q",
  },
} satisfies Record<string, CodecFacts>;

/** A value of `--codec`. */
export type Codec = keyof typeof TABLE;
export const CODECS: Readonly<Record<Codec, CodecFacts>> = TABLE;
