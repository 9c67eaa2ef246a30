import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { quote } from "../../base/wording.ts";
import { CLIP_FORMATS, planClip } from "../../capture/clip.ts";
import { flashWarning } from "../../capture/flashes.ts";
import { formatSize } from "../../math/geometry.ts";
import { FPS_RANGE } from "../../timeline/file-schema.ts";
import { withHeld } from "../../timeline/timeline.ts";
import { numbersOf } from "../browser/flags.ts";
import { type Receiver, runClip } from "../browser/run-job.ts";
import { catchInterrupts } from "../interrupt.ts";
import {
  addPictureOptions,
  formatOf,
  numberOption,
  type PictureOptions,
  QUALITY_PRESETS,
  timeOption,
} from "../options.ts";
import { writeWhole } from "../output/file.ts";
import { writeSequence } from "../output/sequence.ts";
import { ProgressBar, warn } from "../report.ts";
import { withAnalysis } from "../soundtrack.ts";
import { loadTimeline, mediaOf } from "../timeline-file.ts";

interface RenderOptions extends PictureOptions {
  readonly from: string;
  readonly to?: string;
  readonly fps?: number;
  readonly quality?: number;
  readonly bitrate?: number;
  readonly reuse: boolean;
}

function parseBitrate(text: string): number {
  const [, amount, prefix = ""] = /^([\d.]+(?:e\d+)?)\s*([km]?)(?:bps|bit\/s)?$/i.exec(text.trim()) ?? [];
  const bitrate = Math.round(Number(amount) * ({ k: 1e3, m: 1e6 }[prefix.toLowerCase()] ?? 1));
  if (bitrate >= 1e4 && bitrate <= 2e9) return bitrate;
  throw new Failure(`--bitrate must be bits a second from 10k to 2000M, such as 40M, not ${quote(text)}.`);
}

async function render(file: string, options: RenderOptions): Promise<void> {
  const preset = QUALITY_PRESETS[options.preset];
  const { output, samples = preset.samples, bitrate } = options;
  const format = formatOf(output, CLIP_FORMATS);
  if (bitrate && options.quality) throw new Failure("--quality and --bitrate both set the quality. Give one of them.");
  if ((bitrate || options.quality) && (format === "gif" || format === "png"))
    warn(`--quality and --bitrate are for MP4 and WebM, and change nothing in a .${format}.`);
  const timeline = await withAnalysis(withHeld(await loadTimeline(file), options.set ?? {}), file);
  const media = await mediaOf(timeline, file);
  const request = {
    format,
    samples,
    bitrate,
    reuse: options.reuse,
    adaptive: options.adaptive,
    quality: options.quality ?? preset.quality,
    size: options.size ?? timeline.size,
    fps: options.fps ?? timeline.fps,
    from: timeOption("--from", options.from, timeline),
    to: options.to === undefined ? timeline.duration : timeOption("--to", options.to, timeline),
  };
  const clip = planClip(timeline, request, warn, numbersOf(options.engine));

  const began = performance.now();
  const signal = catchInterrupts();
  const bar = new ProgressBar(clip.frames);
  const run = async (receiver: Receiver): Promise<void> => {
    const watched = { ...receiver, media, progress: (frames: number) => bar.update(frames) };
    const { flashes = [] } = await runClip({ type: "clip", clip }, options.engine, watched, signal).finally(() =>
      bar.clear(),
    );
    const flashing = flashWarning(flashes);
    if (flashing) warn(flashing);
  };
  if (format === "png") await writeSequence(output, clip.frames, (writeFrame) => run({ writeFrame }));
  else await writeWhole(output, (write) => run({ write }));
  const seconds = (performance.now() - began) / 1000;
  console.error(
    `Wrote ${output}: ${clip.frames} frames of ${formatSize(clip.size)} in ${seconds.toFixed(1)} s (${(clip.frames / seconds).toFixed(1)} fps).`,
  );
}

export function renderCommand(): Command {
  const command = new Command("render")
    .description("record a clip")
    .argument("<file>", "a timeline")
    .requiredOption("-o, --output <path>", "clip.mp4, clip.webm, clip.gif or frames/%05d.png")
    .option("--from <time>", "where the clip starts", "0")
    .option("--to <time>", "where the clip ends (default: the timeline's end)")
    .option("--fps <n>", "frames a second (default: the timeline's)", numberOption("--fps", ...FPS_RANGE))
    .option("--quality <1-100>", "video quality (default: the preset's)", numberOption("--quality", 1, 100))
    .option("--bitrate <rate>", "bits a second, such as 40M, in place of --quality", parseBitrate)
    .option("--no-reuse", "iterate every frame of a dive, and do not resample keyframes");
  return addPictureOptions(command).action(render);
}
