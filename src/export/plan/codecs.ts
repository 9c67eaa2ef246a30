import { Failure } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { alternatives } from "../../base/wording.ts";
import { formatSize } from "../../math/geometry.ts";
import type { ClipRequest } from "./clip.ts";

/** How frames leave the browser, if it does not encode them itself. */
export type RawPixels = "nv12" | "rgba16" | "rgba8";

interface CodecFacts {
  readonly label: string;
  readonly formats: readonly ClipRequest["format"][];
  /** Each side must be a multiple of this. */
  readonly block: number;
  /** There for those that ffmpeg encodes. */
  readonly raw?: RawPixels;
  readonly hasAlpha?: boolean;
}

/** The first for a format is its default. */
const TABLE = {
  h264: { label: "H.264", formats: ["mp4"], block: 2 },
  vp9: { label: "VP9", formats: ["webm"], block: 1 },
  av1: { label: "AV1", formats: ["mp4", "webm"], block: 1 },
  prores: { label: "ProRes", formats: ["mov"], block: 2, raw: "rgba16", hasAlpha: true },
  prores4444: { label: "ProRes 4444", formats: ["mov"], block: 1, raw: "rgba16", hasAlpha: true },
  hap: { label: "HAP", formats: ["mov"], block: 4, raw: "rgba8", hasAlpha: true },
  x264: { label: "x264", formats: ["mp4", "mov"], block: 2, raw: "nv12" },
  hevc: { label: "HEVC", formats: ["mp4", "mov"], block: 2, raw: "rgba16" },
} satisfies Record<string, CodecFacts>;

export type Codec = keyof typeof TABLE;
export const CODECS: Readonly<Record<Codec, CodecFacts>> = TABLE;

/** Of a video, and of a picture that is drawn in one piece. */
const LONGEST_SIDE = 8192;
const MOST_PIXELS = 8192 * 4320;

type Request = Pick<ClipRequest, "format" | "codec" | "size" | "transparent">;

export function codecOf({ format, codec }: Pick<Request, "format" | "codec">): Codec | undefined {
  return codec ?? keysOf(CODECS).find((name) => CODECS[name].formats.includes(format));
}

export const needsTiles = ({ size: { width, height } }: Pick<Request, "size">): boolean =>
  Math.max(width, height) > LONGEST_SIDE || width * height > MOST_PIXELS;

export function rawPixelsOf(request: Request): RawPixels | undefined {
  const codec = codecOf(request);
  if (codec) return CODECS[codec].raw;
  if (request.format === "y4m") return "nv12";
  return request.format === "png" && (request.transparent || needsTiles(request)) ? "rgba8" : undefined;
}

export function assertEncodable(request: Request): void {
  const { format, size, transparent } = request;
  const codec = codecOf(request);
  const {
    label = format.toUpperCase(),
    formats = [format],
    block = 1,
    hasAlpha = format === "png",
  } = codec ? CODECS[codec] : {};
  if (!formats.includes(format))
    throw new Failure(`${label} goes in ${alternatives(formats.map((each) => `.${each}`))}, and not in .${format}.`);
  if (transparent && !hasAlpha)
    throw new Failure(`${label} has no transparency here. Use PNG, or a .mov in ProRes or HAP.`);
  if (format !== "png" && needsTiles(request))
    throw new Failure(
      `${formatSize(size)} is too large: a video goes up to 8K, which is ${LONGEST_SIDE} pixels a side and as many as 8192x4320. Use PNG frames.`,
    );
  if (size.width % block === 0 && size.height % block === 0) return;
  const fitting = formatSize({
    width: block * Math.ceil(size.width / block),
    height: block * Math.ceil(size.height / block),
  });
  throw new Failure(
    block === 2
      ? `${label} needs an even width and height, and ${formatSize(size)} has an odd one. Use ${fitting}, or record WebM.`
      : `${label} needs sides that are multiples of ${block}. Use ${fitting}.`,
  );
}
