import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { alternatives, quote } from "../../base/wording.ts";
import { CLIP_FORMATS, type Clip, type ClipRequest, carriesSound, planClip } from "../../export/plan/clip.ts";
import { assertEncodable, CODECS, type Codec, codecOf } from "../../export/plan/codecs.ts";
import { formatSize } from "../../math/geometry.ts";
import { FPS_RANGE } from "../../timeline/format/file-schema.ts";
import { type Timeline, withHeld } from "../../timeline/model/timeline.ts";
import { type Engine, numbersOf } from "../browser/flags.ts";
import { type JobRunner, withJobRunner } from "../browser/run-job.ts";
import { parseFarm } from "../farm/address.ts";
import { catchInterrupts } from "../interrupt.ts";
import {
  addPictureOptions,
  formatOf,
  numberOption,
  type PictureOptions,
  QUALITY_PRESETS,
  timeOption,
} from "../options.ts";
import { assertFfmpegCan } from "../render/ffmpeg.ts";
import type { Order } from "../render/order.ts";
import { warn } from "../report.ts";
import { withAnalysis } from "../soundtrack.ts";
import { embeddedOf, locateTimeline, mediaOf, openTimeline } from "../timeline-file.ts";

interface RenderOptions extends PictureOptions {
  readonly from: string;
  readonly to?: string;
  readonly fps?: number;
  readonly quality?: number;
  readonly bitrate?: number;
  readonly reuse: boolean;
  readonly codec?: Codec;
  readonly farm?: URL;
  readonly segmentFrames?: number;
}

function parseBitrate(text: string): number {
  const [, amount, prefix = ""] = /^([\d.]+(?:e\d+)?)\s*([km]?)(?:bps|bit\/s)?$/i.exec(text.trim()) ?? [];
  const bitrate = Math.round(Number(amount) * ({ k: 1e3, m: 1e6 }[prefix.toLowerCase()] ?? 1));
  if (bitrate >= 1e4 && bitrate <= 2e9) return bitrate;
  throw new Failure(`--bitrate must be bits a second from 10k to 2000M, such as 40M, not ${quote(text)}.`);
}

const CODEC_ALIASES: Readonly<Record<string, string>> = {
  avc: "h264",
  x265: "hevc",
  h265: "hevc",
  hevc10: "hevc",
  hapalpha: "hap",
  libx264: "x264",
};

function parseCodec(text: string): Codec {
  const plain = text.toLowerCase().replace(/[-_ .]/g, "");
  const codec = keysOf(CODECS).find((name) => name === plain || name === CODEC_ALIASES[plain]);
  if (codec) return codec;
  throw new Failure(`--codec must be ${alternatives(keysOf(CODECS))}, not ${quote(text)}.`);
}

/** Pixels. A larger frame takes a slow machine longer to draw than the soundtrack takes to decode. */
const LARGEST_WARM_UP = 1920 * 1080;
/** In a shorter clip, a trial frame would be a large share of the work. */
const FEWEST_FRAMES_FOR_WARM_UP = 30;

/** The clip without its analysis, if the browser should draw a trial frame of it while it decodes the sound. */
function clipToWarmUp(timeline: Timeline, request: ClipRequest, { engine, farm }: RenderOptions): Clip | undefined {
  const { from, to, fps, size } = request;
  const frames = Math.round((to - from) * fps);
  const isWorthIt = frames >= FEWEST_FRAMES_FOR_WARM_UP && size.width * size.height <= LARGEST_WARM_UP;
  return isWorthIt && engine !== "cpu" && !farm ? { ...request, timeline, frames } : undefined;
}

/** One browser decodes the sound and then draws. On a farm it draws nothing, so it needs no GPU. */
const soundEngineOf = ({ engine, farm }: RenderOptions): Engine => (farm ? "cpu" : engine);

/** These take a while to load, and no other command needs them. */
const loadRenderers = () => import("../render/in-segments.ts");

async function orderOf(file: string, options: RenderOptions, runner: JobRunner, signal: AbortSignal): Promise<Order> {
  const preset = QUALITY_PRESETS[options.preset];
  const { output, samples = preset.samples, bitrate, codec, transparent, set: held = {} } = options;
  const format = output === "-" ? "y4m" : formatOf(output, CLIP_FORMATS);
  if (bitrate && options.quality) throw new Failure("--quality and --bitrate both set the quality. Give one of them.");
  if ((bitrate || options.quality) && !/^(h264|vp9|av1|x264|hevc)$/.test(codecOf({ format, codec }) ?? ""))
    warn(`--quality and --bitrate are for MP4 and WebM, and change nothing in a .${format}.`);
  const { timeline: written, ...texts } = await openTimeline(file);
  const request = {
    ...{ format, codec, transparent, samples, bitrate },
    segmentFrames: options.segmentFrames,
    reuse: options.reuse,
    adaptive: options.adaptive,
    quality: options.quality ?? preset.quality,
    size: options.size ?? written.size,
    fps: options.fps ?? written.fps,
    from: timeOption("--from", options.from, written),
    to: options.to === undefined ? written.duration : timeOption("--to", options.to, written),
  };
  assertEncodable(request);
  const unheard = withHeld(written, held);
  const media = await mediaOf(unheard, file);
  const upcoming = clipToWarmUp(unheard, request, options);
  const timeline = await withAnalysis(unheard, file, (job) => {
    // A failure to load comes out where they are needed.
    const launched = (): void => void loadRenderers().catch(() => undefined);
    return runner.run({ ...job, upcoming }, soundEngineOf(options), { media, launched }, signal);
  });
  return { texts, held, request, media, clip: planClip(timeline, request, warn, numbersOf(options.engine)) };
}

async function render(file: string, options: RenderOptions, runner: JobRunner): Promise<void> {
  const { output, engine, farm } = options;
  if (output === "-" && farm) throw new Failure("A farm needs a file to put its segments beside. Give -o a name.");
  if (output === "-" && process.stdout.isTTY)
    throw new Failure("-o - writes Y4M video. Pipe it into a program, such as ffmpeg -i -.");
  const signal = catchInterrupts();
  const order = await orderOf(file, options, runner, signal);
  const { clip, texts, held } = order;
  const { makeHere, renderInSegments, renderToPipe } = await loadRenderers();
  await assertFfmpegCan(clip);
  const embedded = options.metadata ? embeddedOf(texts, held, carriesSound(clip) && clip.from === 0) : undefined;
  const began = performance.now();
  const work = { order, engine, runner, soundEngine: soundEngineOf(options), output, embedded, signal };
  if (output === "-") await renderToPipe(work);
  else await renderInSegments(work, farm ? (await import("../farm/coordinator.ts")).onFarm(farm) : makeHere);
  const seconds = (performance.now() - began) / 1000;
  console.error(
    `Wrote ${output === "-" ? "Y4M" : output}: ${clip.frames} frames of ${formatSize(clip.size)} in ${seconds.toFixed(1)} s (${(clip.frames / seconds).toFixed(1)} fps).`,
  );
}

export function renderCommand(): Command {
  const command = new Command("render")
    .description("record a clip")
    .argument("<file>", "a timeline", locateTimeline)
    .requiredOption(
      "-o, --output <path>",
      "clip.mp4, .webm, .mov, .gif or .y4m; frames/%05d.png; or - for Y4M to a pipe",
    )
    .option("--codec <name>", `${keysOf(CODECS).join(", ")} (default: by the output's ending)`, parseCodec)
    .option("--farm <url>", "share the work among workers, through redis://…", parseFarm)
    .option("--from <time>", "where the clip starts", "0")
    .option("--to <time>", "where the clip ends (default: the timeline's end)")
    .option("--fps <n>", "frames a second (default: the timeline's)", numberOption("--fps", ...FPS_RANGE))
    .option("--quality <1-100>", "video quality (default: the preset's)", numberOption("--quality", 1, 100))
    .option("--bitrate <rate>", "bits a second, such as 40M, in place of --quality", parseBitrate)
    .option(
      "--segment-frames <n>",
      "frames in each segment (default: some seconds' work)",
      numberOption("--segment-frames", 1, 1e9, { whole: true }),
    )
    .option("--no-reuse", "iterate every frame of a dive, and do not resample zoom images");
  return addPictureOptions(command).action((file: string, options: RenderOptions) =>
    withJobRunner((runner) => render(file, options, runner)),
  );
}
