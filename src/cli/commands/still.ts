import { Command, Option } from "commander";
import { keysOf } from "../../base/lists.ts";
import { renderShots } from "../../cpu/composite.ts";
import { DEFAULT_QUALITY, renderRequestsOf } from "../../export/plan/clip.ts";
import { DATA_KINDS, type DataKind } from "../../passes/iterate/field.ts";
import { precisionWarning } from "../../scene/precision.ts";
import { compositionAt } from "../../timeline/evaluate/composition.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import { type Timeline, withHeld } from "../../timeline/model/timeline.ts";
import { numbersOf } from "../browser/flags.ts";
import { byEngine, runJob, withJobRunner } from "../browser/run-job.ts";
import { withCpuEngine } from "../cpu/engine.ts";
import { catchInterrupts } from "../interrupt.ts";
import { addPictureOptions, formatOf, type PictureOptions, QUALITY_PRESETS, timeOption } from "../options.ts";
import { DATA_FORMATS, type Table } from "../output/data-formats.ts";
import { replaceWhole, writeFileAt, writeWhole } from "../output/file.ts";
import { copyPng, pngEncoder } from "../output/png.ts";
import { Darkroom } from "../render/darkroom.ts";
import { openSegment } from "../render/segment-writer.ts";
import { warn } from "../report.ts";
import { withSeekable } from "../seekable.ts";
import { withAnalysis } from "../soundtrack.ts";
import { embeddedOf, locateTimeline, type Media, mediaOf, openTimeline } from "../timeline-file.ts";

interface StillOptions extends PictureOptions {
  readonly at: string;
  readonly data?: DataKind;
}

/** A PNG sequence of one frame, so that a still is the very picture that a clip has at that time. */
async function writePicture(
  timeline: Timeline,
  media: Media,
  time: number,
  embedded: string | undefined,
  options: StillOptions,
): Promise<void> {
  const format = formatOf(options.output, ["png"], " For numbers, add --data count, smooth or distance.");
  const size = options.size ?? timeline.size;
  const clip = {
    timeline,
    format,
    size,
    samples: options.samples ?? QUALITY_PRESETS[options.preset].samples,
    quality: DEFAULT_QUALITY,
    fps: timeline.fps,
    from: time,
    to: time + 1 / timeline.fps,
    frames: 1,
    reuse: false,
    adaptive: options.adaptive,
    transparent: options.transparent,
  };
  const signal = catchInterrupts();
  const composition = compositionAt(timeline, time);
  const { output, engine } = options;
  const inBrowser = (path: string): Promise<unknown> =>
    withJobRunner((runner) => {
      const darkroom = new Darkroom({ clip, media, engine }, runner, signal);
      return darkroom
        .develop({ first: 0, frames: 1 }, () => openSegment(clip, path, output))
        .finally(() => darkroom.close());
    });
  const here = async (path: string): Promise<void> => {
    const { bytes } = await withCpuEngine(
      (cpu) => renderShots(cpu, composition, renderRequestsOf(clip), signal),
      signal,
    );
    await writeFileAt(path, output, ({ append }) => pngEncoder(size, false, append)(new Uint8Array(bytes.buffer)));
  };
  await replaceWhole(output, async (path) => {
    const plain = `${path}-plain`;
    // Only a browser draws titles and mattes.
    await (engine === "cpu" && composition.titles.length === 0 && !clip.transparent ? here : inBrowser)(plain);
    await writeFileAt(path, output, (file) => withSeekable(plain, (image) => copyPng(image, 0, file, embedded)));
  });
}

async function writeData(timeline: Timeline, time: number, kind: DataKind, options: StillOptions): Promise<void> {
  const encode = DATA_FORMATS[formatOf(options.output, keysOf(DATA_FORMATS), " For a picture, leave out --data.")];
  const size = options.size ?? timeline.size;
  const signal = catchInterrupts();
  const scene = sceneAt(timeline, time);
  const onGpu = async (): Promise<Table["values"]> => {
    const values = new Float32Array(size.width * size.height);
    const keep = async (bytes: Uint8Array, position: number): Promise<void> =>
      new Uint8Array(values.buffer).set(bytes, position);
    await runJob({ type: "data", scene, size, kind }, options.engine, { write: keep }, signal);
    return values;
  };
  await writeWhole(options.output, async (write) => {
    const values = await byEngine(options.engine, onGpu, () =>
      withCpuEngine((cpu) => cpu.measure(scene, size, kind, signal), signal),
    );
    await write(encode({ values, size, isWhole: kind === "count" }), 0);
  });
}

async function still(file: string, options: StillOptions): Promise<void> {
  const opened = await openTimeline(file);
  const timeline = await withAnalysis(withHeld(opened.timeline, options.set ?? {}), file);
  const time = timeOption("--at", options.at, timeline);
  if (time > timeline.duration && !timeline.loop)
    warn(`${time} s is past the timeline's end at ${timeline.duration} s.`);
  const imprecise = precisionWarning(sceneAt(timeline, time), options.size ?? timeline.size, numbersOf(options.engine));
  if (imprecise) warn(imprecise);
  await (options.data
    ? writeData(timeline, time, options.data, options)
    : writePicture(
        timeline,
        await mediaOf(timeline, file),
        time,
        options.metadata ? embeddedOf(opened, options.set) : undefined,
        options,
      ));
}

export function stillCommand(): Command {
  const command = new Command("still")
    .description("write one frame, as a picture or as numbers")
    .argument("<file>", "a timeline", locateTimeline)
    .requiredOption("-o, --output <path>", "frame.png; or, with --data, a .npy or .csv file")
    .option("--at <time>", "the frame's time", "0")
    .addOption(new Option("--data <kind>", "write the numbers at the pixel centres").choices(DATA_KINDS));
  return addPictureOptions(command).action(still);
}
