import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { planClip } from "../../export/plan/clip.ts";
import { flashWarning } from "../../export/plan/flashes.ts";
import { scaleSize } from "../../math/geometry.ts";
import { isSetText } from "../../timeline/format/set.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { withTaskRunner } from "../browser/task-runner.ts";
import { Interrupted, whileCatchingInterrupts } from "../interrupt.ts";
import { QUALITY_PRESETS } from "../options.ts";
import { bankAssetsBeside, referencedAssets } from "../referenced-assets.ts";
import { ProgressBar, warn } from "../report.ts";
import { withAnalysis } from "../soundtrack.ts";
import { loadMedia, loadTimeline, locateTimeline, type Media, readText } from "../timeline-file.ts";

/**
 * The shorter side of the frames that are measured, in pixels. A flash covers a large area, so small frames show it.
 */
const FLASH_CHECK_SIDE = 180;

/** Draws every frame. Returns a warning if the timeline flashes too fast. */
async function checkFlashes(timeline: Timeline, file: string, media: Media): Promise<string | undefined> {
  const shorterSide = Math.min(timeline.size.width, timeline.size.height);
  const size = scaleSize(timeline.size, Math.min(FLASH_CHECK_SIDE / shorterSide, 1));
  // A loop may flash where its end meets its start, so the check runs a second past the end.
  const to = timeline.duration + (timeline.loop ? 1 : 0);
  const request = { ...QUALITY_PRESETS.good, format: "png", size, fps: timeline.fps, from: 0, to } as const;
  const clip = planClip(await withAnalysis(timeline, file), request, () => undefined);
  const bar = new ProgressBar(clip.frames);
  const handlers = { media, onProgress: (frames: number) => bar.update(frames) };
  const { flashes = [] } = await whileCatchingInterrupts((signal) =>
    withTaskRunner((runner) => runner.runWithFallback({ type: "flashes", clip }, "auto", handlers, signal)),
  ).finally(() => bar.clear());
  return flashWarning(flashes);
}

async function checkSet(text: string, file: string): Promise<void> {
  const { assets, errors } = await referencedAssets(text, file, true, bankAssetsBeside(file));
  if (errors.size > 0) throw new Failure([...errors.values()].join("\n"));
  for (const asset of assets) await bankAssetsBeside(file)(asset);
  console.log(`${file}: ok`);
}

async function checkTimeline(file: string, checksFlashes: boolean): Promise<void> {
  const timeline = await loadTimeline(file);
  const media = await loadMedia(timeline, file);
  const warning = checksFlashes && (await checkFlashes(timeline, file, media));
  if (warning) warn(`${file}: ${warning}`);
  else console.log(`${file}: ok${checksFlashes ? "; within the WCAG 2.3.1 limit, as far as this aid can tell" : ""}`);
}

async function check(files: string[], { flashes = false }: { flashes?: boolean }): Promise<void> {
  const errors: string[] = [];
  for (const file of files.map(locateTimeline)) {
    try {
      const text = await readText(file);
      await (isSetText(text) ? checkSet(text, file) : checkTimeline(file, flashes));
    } catch (error) {
      if (!(error instanceof Failure) || error instanceof Interrupted) throw error;
      errors.push(error.message);
    }
  }
  if (errors.length > 0) throw new Failure(errors.join("\n"));
}

export function checkCommand(): Command {
  return new Command("check")
    .description("say what is wrong with timelines")
    .argument("<file...>", "timelines or sets")
    .option("--flashes", "also draw every frame, and warn of flashing that can cause seizures")
    .action(check);
}
