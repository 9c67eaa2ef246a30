import { Command, Option } from "commander";
import { keysOf } from "../../base/lists.ts";
import { renderRequestsOf } from "../../export/plan/clip.ts";
import { assertEncodable, CLIP_FORMATS, encodingOf, isImageSequence } from "../../export/plan/formats.ts";
import { panoramaXmp } from "../../export/spherical/panorama.ts";
import { DATA_KINDS, type DataKind } from "../../passes/iterate/field.ts";
import { frameRequestOf } from "../../passes/render-request.ts";
import { sceneWarning } from "../../scene/warnings.ts";
import { compositionAt } from "../../timeline/evaluate/composition.ts";
import { layerWarning } from "../../timeline/evaluate/layers.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import { type Timeline, withHeld } from "../../timeline/model/timeline.ts";
import { precisionOf } from "../browser/flags.ts";
import { runTask, withCpuFallback, withTaskRunner } from "../browser/task-runner.ts";
import { withCpuEngine } from "../cpu/engine.ts";
import { catchInterrupts } from "../interrupt.ts";
import {
  addPictureOptions,
  extensionOf,
  numberOption,
  type PictureOptions,
  QUALITY_PRESETS,
  timeOption,
} from "../options.ts";
import { DATA_FORMATS, type DataGrid } from "../output/data-formats.ts";
import { writeAtomically, writeFileAt } from "../output/file.ts";
import { COPY_IMAGE } from "../output/image-formats.ts";
import { pngEncoder } from "../output/png.ts";
import { replaceAtomically } from "../output/staging.ts";
import { BrowserWorker } from "../render/browser-worker.ts";
import { openSegmentWriter } from "../render/segment-writer.ts";
import { warn } from "../report.ts";
import { withSeekable } from "../seekable.ts";
import { withAnalysis } from "../soundtrack.ts";
import { loadMedia, locateTimeline, type Media, openTimeline, textToEmbed } from "../timeline-file.ts";

interface StillOptions extends PictureOptions {
  readonly at: string;
  readonly data?: DataKind;
  readonly quality?: number;
}

/** Renders an image sequence of one frame, so that a still is exactly the picture that a clip has at that time. */
async function writePicture(
  timeline: Timeline,
  media: Media,
  time: number,
  embedded: string | undefined,
  options: StillOptions,
): Promise<void> {
  const format = extensionOf(
    options.output,
    CLIP_FORMATS.filter(isImageSequence),
    " For numbers, add --data count, smooth or distance.",
  );
  const encoding = encodingOf({ format });
  if (encoding.kind !== "image-sequence") throw new Error(`.${format} is not a format of images.`);
  if (options.quality && !encoding.isLossy) warn(`--quality changes nothing in ${encoding.label}, which is lossless.`);
  const preset = QUALITY_PRESETS[options.preset];
  const size = options.size ?? timeline.size;
  const clip = {
    timeline,
    format,
    size,
    samples: options.samples ?? preset.samples,
    quality: options.quality ?? preset.imageQuality,
    fps: timeline.fps,
    from: time,
    to: time + 1 / timeline.fps,
    frames: 1,
    reuse: false,
    adaptive: options.adaptive,
    transparent: options.transparent,
  };
  assertEncodable(clip);
  const signal = catchInterrupts();
  const composition = compositionAt(timeline, time);
  const { output, engine } = options;
  const inBrowser = (path: string): Promise<unknown> =>
    withTaskRunner((runner) => {
      const worker = new BrowserWorker({ clip, media, engine }, runner, signal);
      return worker
        .render({ first: 0, frames: 1 }, () => openSegmentWriter(clip, path, output))
        .finally(() => worker.close());
    });
  const inNode = async (path: string): Promise<void> => {
    const { bytes } = await withCpuEngine(
      (cpu) => cpu.render(frameRequestOf(composition, size, renderRequestsOf(clip)), signal),
      signal,
    );
    await writeFileAt(path, output, ({ append }) => pngEncoder(size, false, append)(new Uint8Array(bytes.buffer)));
  };
  await replaceAtomically(output, async (path) => {
    const withoutMetadata = `${path}-plain`;
    // Only a browser draws titles and mattes, and encodes JPEG and WebP.
    const needsBrowser = engine !== "cpu" || !encoding.isStreamed || composition.titles.length > 0 || clip.transparent;
    await (needsBrowser ? inBrowser : inNode)(withoutMetadata);
    await writeFileAt(path, output, (file) =>
      withSeekable(withoutMetadata, (image) =>
        COPY_IMAGE[encoding.mediaType](image, 0, file, embedded, panoramaXmp(clip)),
      ),
    );
  });
}

/** Writes the numbers at the pixels' centres. */
async function writeData(timeline: Timeline, time: number, kind: DataKind, options: StillOptions): Promise<void> {
  const encode = DATA_FORMATS[extensionOf(options.output, keysOf(DATA_FORMATS), " For a picture, leave out --data.")];
  const size = options.size ?? timeline.size;
  const signal = catchInterrupts();
  const scene = sceneAt(timeline, time);
  const onGpu = async (): Promise<DataGrid["values"]> => {
    const values = new Float32Array(size.width * size.height);
    const write = async (bytes: Uint8Array, position: number): Promise<void> =>
      new Uint8Array(values.buffer).set(bytes, position);
    await runTask({ type: "data", scene, size, kind }, options.engine, { write }, signal);
    return values;
  };
  await writeAtomically(options.output, async (write) => {
    const values = await withCpuFallback(options.engine, onGpu, () =>
      withCpuEngine((cpu) => cpu.measure(scene, size, kind, signal), signal),
    );
    await write(encode({ values, size, isInteger: kind === "count" }), 0);
  });
}

async function still(file: string, options: StillOptions): Promise<void> {
  const opened = await openTimeline(file);
  const timeline = await withAnalysis(withHeld(opened.timeline, options.set ?? {}), file);
  const time = timeOption("--at", options.at, timeline);
  if (time > timeline.duration && !timeline.loop)
    warn(`${time} s is past the timeline's end at ${timeline.duration} s.`);
  const warning = sceneWarning(sceneAt(timeline, time), options.size ?? timeline.size, precisionOf(options.engine));
  for (const each of [warning, layerWarning(timeline)]) if (each) warn(each);
  if (options.data) return writeData(timeline, time, options.data, options);
  const media = await loadMedia(timeline, file);
  const embedded = options.metadata ? textToEmbed(opened, options.set) : undefined;
  await writePicture(timeline, media, time, embedded, options);
}

export function stillCommand(): Command {
  const command = new Command("still")
    .description("write one frame, as a picture or as numbers")
    .argument("<file>", "a timeline", locateTimeline)
    .requiredOption("-o, --output <path>", "frame.png, .jpg or .webp; or, with --data, a .npy or .csv file")
    .option("--at <time>", "the frame's time", "0")
    .option("--quality <1-100>", "quality of JPEG or WebP (default: the preset's)", numberOption("--quality", 1, 100))
    .addOption(new Option("--data <kind>", "write the numbers at the pixel centres").choices(DATA_KINDS));
  return addPictureOptions(command).action(still);
}
