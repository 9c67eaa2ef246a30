// `render` turns its options into a render job. src/cli/render/render-clip.ts takes the job from there to a file.
import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { keysOf } from "../../base/lists.ts";
import { alternatives, quote } from "../../base/wording.ts";
import { type Clip, type ClipRequest, hasSoundTrack, planClip } from "../../export/plan/clip.ts";
import { CODECS, type Codec, FFMPEG_BT709 } from "../../export/plan/codecs.ts";
import {
  assertEncodable,
  CLIP_FORMATS,
  type ClipFormat,
  hasRateControl,
  isImageSequence,
} from "../../export/plan/formats.ts";
import { formatSize } from "../../math/geometry.ts";
import { FPS_RANGE } from "../../timeline/format/file-schema.ts";
import { type Timeline, withHeld } from "../../timeline/model/timeline.ts";
import { type Engine, precisionOf } from "../browser/flags.ts";
import { type TaskRunner, withTaskRunner } from "../browser/task-runner.ts";
import { parseFarm } from "../farm/address.ts";
import { catchInterrupts } from "../interrupt.ts";
import {
  addPictureOptions,
  extensionOf,
  numberOption,
  type PictureOptions,
  QUALITY_PRESETS,
  timeOption,
} from "../options.ts";
import { assertFfmpegCanEncode } from "../render/ffmpeg.ts";
import type { RenderJob } from "../render/render-job.ts";
import { warn } from "../report.ts";
import { withAnalysis } from "../soundtrack.ts";
import { loadMedia, locateTimeline, openTimeline, textToEmbed } from "../timeline-file.ts";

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

function parseCodec(text: string): Codec {
  const plain = text.toLowerCase().replace(/[-_ .]/g, "");
  const codec = keysOf(CODECS).find((name) => name === plain || CODECS[name].aliases?.includes(plain));
  if (codec) return codec;
  throw new Failure(`--codec must be ${alternatives(keysOf(CODECS))}, not ${quote(text)}.`);
}

/** A larger frame takes a slow machine longer to draw than the soundtrack takes to decode. */
const MAX_WARM_UP_PIXELS = 1920 * 1080;
/** In a shorter clip, a trial frame would be a large share of the work. */
const MIN_WARM_UP_FRAMES = 30;

/**
 * The clip without its analysis, if the browser should compile its shaders by drawing a trial frame while the sound is
 * decoded.
 */
function clipToWarmUp(timeline: Timeline, request: ClipRequest, { engine, farm }: RenderOptions): Clip | undefined {
  const { from, to, fps, size } = request;
  const frames = Math.round((to - from) * fps);
  const isWorthIt = frames >= MIN_WARM_UP_FRAMES && size.width * size.height <= MAX_WARM_UP_PIXELS;
  return isWorthIt && engine !== "cpu" && !farm ? { ...request, timeline, frames } : undefined;
}

/** One browser decodes the sound and then draws. With a farm that browser draws nothing, so it needs no GPU. */
const soundEngineOf = ({ engine, farm }: RenderOptions): Engine => (farm ? "cpu" : engine);

/** Mediabunny takes a while to load, and no other command needs it. */
const importRenderClip = () => import("../render/render-clip.ts");

function clipFormatOf({ output, codec, transparent, bitrate, quality }: RenderOptions): ClipFormat {
  const format = output === "-" ? "y4m" : extensionOf(output, CLIP_FORMATS);
  if (bitrate && quality) throw new Failure("--quality and --bitrate both set the quality. Give one of them.");
  if ((bitrate || quality) && !hasRateControl({ format, codec, transparent }))
    warn(
      `--quality and --bitrate are for codecs that can trade quality for size, and change nothing in this .${format}.`,
    );
  else if (bitrate && isImageSequence(format)) warn(`--bitrate changes nothing in a .${format}. Use --quality.`);
  return format;
}

/** Fills in what the options leave out, from the preset and the timeline. */
function clipRequestOf(format: ClipFormat, options: RenderOptions, timeline: Timeline): ClipRequest {
  const preset = QUALITY_PRESETS[options.preset];
  return {
    format,
    codec: options.codec,
    transparent: options.transparent,
    samples: options.samples ?? preset.samples,
    bitrate: options.bitrate,
    segmentFrames: options.segmentFrames,
    reuse: options.reuse,
    adaptive: options.adaptive,
    quality: options.quality ?? (isImageSequence(format) ? preset.imageQuality : preset.quality),
    size: options.size ?? timeline.size,
    fps: options.fps ?? timeline.fps,
    from: timeOption("--from", options.from, timeline),
    to: options.to === undefined ? timeline.duration : timeOption("--to", options.to, timeline),
  };
}

/** Reads the timeline and its files, has the runner's browser analyse the soundtrack, and plans the clip. */
async function prepareJob(
  file: string,
  options: RenderOptions,
  runner: TaskRunner,
  signal: AbortSignal,
): Promise<RenderJob> {
  const { engine, set: held = {} } = options;
  const format = clipFormatOf(options);
  const { timeline: fromFile, ...source } = await openTimeline(file);
  const request = clipRequestOf(format, options, fromFile);
  assertEncodable(request);
  const timeline = withHeld(fromFile, held);
  const media = await loadMedia(timeline, file);
  const upcoming = clipToWarmUp(timeline, request, options);
  // The import runs while the browser starts. If it fails, `render` meets the same failure.
  const onLaunched = (): void => void importRenderClip().catch(() => undefined);
  const analysed = await withAnalysis(timeline, file, (task) =>
    runner.run({ ...task, upcoming }, soundEngineOf(options), { media, onLaunched }, signal),
  );
  return { source, held, request, media, engine, clip: planClip(analysed, request, warn, precisionOf(engine)) };
}

async function render(file: string, options: RenderOptions, runner: TaskRunner): Promise<void> {
  const { output, farm } = options;
  if (output === "-" && farm) throw new Failure("A farm needs a file to put its segments beside. Give -o a name.");
  if (output === "-" && process.stdout.isTTY)
    throw new Failure(`-o - writes Y4M video. Pipe it into a program, such as: ffmpeg ${FFMPEG_BT709} -i - clip.mp4`);
  const signal = catchInterrupts();
  const job = await prepareJob(file, options, runner, signal);
  const { clip } = job;
  const { renderSegmentsLocally, renderToFile, renderToPipe } = await importRenderClip();
  await assertFfmpegCanEncode(clip);
  const startsWithSoundtrack = hasSoundTrack(clip) && clip.from === 0;
  const embedded = options.metadata ? textToEmbed(job.source, job.held, startsWithSoundtrack) : undefined;
  const began = performance.now();
  const context = { job, runner, soundEngine: soundEngineOf(options), output, embedded, signal };
  if (output === "-") await renderToPipe(context);
  else if (farm) await renderToFile(context, (await import("../farm/coordinator.ts")).renderSegmentsOnFarm(farm));
  else await renderToFile(context, renderSegmentsLocally);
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
      "clip.mp4, .webm, .mkv, .mov, .gif or .y4m; frames/%05d.png, .jpg or .webp; or - for Y4M to a pipe",
    )
    .option("--codec <name>", `${keysOf(CODECS).join(", ")} (default: by the output's extension)`, parseCodec)
    .option("--farm <url>", "share the work among workers, through redis://…", parseFarm)
    .option("--from <time>", "where the clip starts", "0")
    .option("--to <time>", "where the clip ends (default: the timeline's end)")
    .option("--fps <n>", "frames a second (default: the timeline's)", numberOption("--fps", ...FPS_RANGE))
    .option(
      "--quality <1-100>",
      "quality of video, JPEG or WebP (default: the preset's)",
      numberOption("--quality", 1, 100),
    )
    .option("--bitrate <rate>", "bits a second, such as 40M, in place of --quality", parseBitrate)
    .option(
      "--segment-frames <n>",
      "frames in each segment (default: some seconds' work)",
      numberOption("--segment-frames", 1, 1e9, { whole: true }),
    )
    .option("--no-reuse", "iterate every frame of a dive, and do not resample zoom images");
  return addPictureOptions(command).action((file: string, options: RenderOptions) =>
    withTaskRunner((runner) => render(file, options, runner)),
  );
}
