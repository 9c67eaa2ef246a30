import { canEncodeVideo, Quality, type VideoEncodingConfig } from "mediabunny";
import { Failure } from "../../base/failure.ts";
import { formatSize } from "../../math/geometry.ts";
import { clamp } from "../../math/scalar.ts";
import type { ClipRequest } from "../plan/clip.ts";
import { type BrowserCodec, DEFAULT_QUALITY } from "../plan/codecs.ts";
import { type ClipFormat, encodingOf } from "../plan/formats.ts";
import { withWorkingEncoder } from "./encoder-trial.ts";

type VideoRequest = Pick<ClipRequest, "codec" | "size" | "fps" | "quality" | "bitrate" | "transparent">;

/** The top of H.264's level 5.2, the highest level that browsers encode. */
const MAX_BITRATE = 240e6;

/**
 * Bits per second, for an encoder that cannot hold a constant quantizer. Fractal detail is close to noise and changes
 * in every frame, so it needs ten times the rate of film. A pixel needs more in a small picture, and at a low frame
 * rate, where frames predict each other badly. Encoders leave unspent what a calm picture does not need.
 */
function bitrateFor({ size, fps, quality }: VideoRequest): number {
  const pixels = size.width * size.height;
  const sizeFactor = ((1920 * 1080) / pixels) ** 0.25;
  const rateFactor = clamp(Math.sqrt(60 / fps), 1, 1.6);
  const bitsPerPixel = 1.35 * sizeFactor * rateFactor * 2 ** ((quality - DEFAULT_QUALITY) / 15);
  return Math.round(clamp(bitsPerPixel * pixels * fps, 10_000, MAX_BITRATE));
}

export function chromiumVersion(): number | undefined {
  return Number(/Chrome\/(\d+)/.exec(navigator.userAgent)?.[1]) || undefined;
}

/**
 * The quantizer of VP9 and AV1, which goes from 0 (lossless) to 255. At the default quality it is about the coarsest
 * that keeps flat colours within 4 levels of 255.
 */
function quantizerFor(quality: number): number {
  const quantizer = 208 - (156 * quality) / DEFAULT_QUALITY;
  // Chromium before 145 counts to 63. Mediabunny allows for that too, but does not recognise "HeadlessChrome" as
  // Chromium.
  const countsTo63 = (chromiumVersion() ?? Infinity) < 145;
  return Math.max(Math.round(countsTo63 ? quantizer / 4 : quantizer), 1);
}

function rateControl(codec: BrowserCodec, request: VideoRequest): Quality {
  if (request.bitrate) return new Quality({ bitrate: request.bitrate });
  // The bitrate is also the fallback for a browser that cannot hold the quantizer.
  const bitrate = bitrateFor(request);
  return new Quality(codec.hasConstantQuantizer ? { quantizer: quantizerFor(request.quality), bitrate } : { bitrate });
}

/**
 * The settings for the browser's video encoder. Throws a `Failure` if no encoder fits, and never substitutes another
 * codec.
 */
export async function videoSettings(format: ClipFormat, request: VideoRequest): Promise<VideoEncodingConfig> {
  const encoding = encodingOf({ format, codec: request.codec, transparent: request.transparent });
  if (encoding.kind !== "browser-video") throw new Error(`The browser does not encode this ${format} as video.`);
  const { codec, container } = encoding;
  const quality = rateControl(codec, request);
  const alpha = request.transparent ? "keep" : "discard";
  if (await canEncodeVideo(codec.name, { ...request.size, quality, alpha }))
    return withWorkingEncoder({
      settings: { codec: codec.name, quality, alpha, keyFrameInterval: container.keyFrameSeconds },
      container,
      size: request.size,
      fps: request.fps,
    });
  if (!(await canEncodeVideo(codec.name)))
    throw new Failure(
      `This browser has no ${codec.label} encoder. Record ${container.alternative} or PNG frames, or use Chrome or Edge.`,
    );
  const rate = request.bitrate ? ` and ${request.bitrate / 1e6} Mbit/s` : "";
  throw new Failure(
    `This browser cannot encode ${codec.label} at ${formatSize(request.size)}${rate}. Ask for less, or record ${container.alternative} or PNG frames.`,
  );
}
