import { canEncodeVideo, Quality, type VideoCodec, type VideoEncodingConfig } from "mediabunny";
import { Failure } from "../../base/failure.ts";
import { formatSize } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import { type ClipRequest, DEFAULT_QUALITY } from "./clip.ts";
import { CODECS, type Codec, codecOf } from "./codecs.ts";

/** mediabunny's names for those that a browser may have. */
export const BROWSER_CODECS = { h264: "avc", vp9: "vp9", av1: "av1" } as const satisfies Partial<
  Record<Codec, VideoCodec>
>;

type VideoFormat = "mp4" | "webm";
type VideoRequest = Pick<ClipRequest, "codec" | "size" | "fps" | "quality" | "bitrate">;

/** The top of H.264's level 5.2, the highest that browsers encode. */
const HIGHEST_BITRATE = 240e6;
/** WebM holds all the frames between two key frames in memory. Fractals gain little from a longer run. */
const KEY_FRAME_SECONDS = { mp4: 2, webm: 0.5 };

/**
 * Bits a second for encoders that cannot hold a quality. Fractal detail is close to noise and changes in every frame, so
 * it needs ten times what film does; more a pixel in small pictures, and where frames lie too far apart to predict each
 * other. Encoders leave unspent what a calm picture does not need.
 */
function bitrateFor({ size, fps, quality }: VideoRequest): number {
  const pixels = size.width * size.height;
  const forSize = ((1920 * 1080) / pixels) ** 0.25;
  const forRate = clamp(Math.sqrt(60 / fps), 1, 1.6);
  const bitsPerPixel = 1.35 * forSize * forRate * 2 ** ((quality - DEFAULT_QUALITY) / 15);
  return Math.round(clamp(bitsPerPixel * pixels * fps, 10_000, HIGHEST_BITRATE));
}

export function chromiumVersion(): number | undefined {
  return Number(/Chrome\/(\d+)/.exec(navigator.userAgent)?.[1]) || undefined;
}

/** Of VP9's and AV1's 0 (lossless) to 255. At the default quality, about the coarsest that keeps flat colours within 4 of 255. */
function vp9Quantizer(quality: number): number {
  const quantizer = 208 - (156 * quality) / DEFAULT_QUALITY;
  // Chromium before 145 counts to 63. mediabunny allows for that too, but does not know "HeadlessChrome" for Chromium.
  return Math.max(Math.round((chromiumVersion() ?? Infinity) < 145 ? quantizer / 4 : quantizer), 1);
}

function rateControl(codec: VideoCodec, request: VideoRequest): Quality {
  if (request.bitrate) return new Quality({ bitrate: request.bitrate });
  // Browsers hold a constant quantizer for VP9 and AV1, but not for H.264. The bitrate serves wherever they do not.
  const bitrate = bitrateFor(request);
  return new Quality(codec !== "avc" ? { quantizer: vp9Quantizer(request.quality), bitrate } : { bitrate });
}

/** The encoder's settings, or a Failure if this browser has none that fit. No other codec is ever put in its place. */
export async function videoSettings(format: VideoFormat, request: VideoRequest): Promise<VideoEncodingConfig> {
  const name = codecOf({ format, codec: request.codec }) as keyof typeof BROWSER_CODECS;
  const codec = BROWSER_CODECS[name];
  const { label } = CODECS[name];
  const other = format === "mp4" ? "WebM" : "MP4";
  const quality = rateControl(codec, request);
  if (await canEncodeVideo(codec, { ...request.size, quality }))
    return { codec, quality, keyFrameInterval: KEY_FRAME_SECONDS[format] };
  if (!(await canEncodeVideo(codec))) {
    throw new Failure(`This browser has no ${label} encoder. Record ${other} or PNG frames, or use Chrome or Edge.`);
  }
  const rate = request.bitrate ? ` and ${request.bitrate / 1e6} Mbit/s` : "";
  throw new Failure(
    `This browser cannot encode ${label} at ${formatSize(request.size)}${rate}. Ask for less, or record ${other} or PNG frames.`,
  );
}
