import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { planClip } from "../../export/plan/clip.ts";
import { flashWarning } from "../../export/plan/flashes.ts";
import { scaleSize } from "../../math/geometry.ts";
import { isSetText } from "../../timeline/format/set.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { withJobRunner } from "../browser/run-job.ts";
import { Interrupted, whileCatchingInterrupts } from "../interrupt.ts";
import { bankBeside, namedBy } from "../named-files.ts";
import { QUALITY_PRESETS } from "../options.ts";
import { ProgressBar, warn } from "../report.ts";
import { withAnalysis } from "../soundtrack.ts";
import { loadTimeline, locateTimeline, type Media, mediaOf, readText } from "../timeline-file.ts";

/** Flashes are of large areas, so small frames show them. */
const FLASH_SIDE = 180;

async function checkFlashes(timeline: Timeline, file: string, media: Media): Promise<string | undefined> {
  const size = scaleSize(timeline.size, Math.min(FLASH_SIDE / Math.min(timeline.size.width, timeline.size.height), 1));
  // A loop may flash as it comes round.
  const to = timeline.duration + (timeline.loop ? 1 : 0);
  const request = { ...QUALITY_PRESETS.good, format: "png", size, fps: timeline.fps, from: 0, to } as const;
  const clip = planClip(await withAnalysis(timeline, file), request, () => undefined);
  const bar = new ProgressBar(clip.frames);
  const { flashes = [] } = await whileCatchingInterrupts((signal) =>
    withJobRunner((runner) =>
      runner.runClip({ type: "flashes", clip }, "auto", { media, progress: (frames) => bar.update(frames) }, signal),
    ),
  ).finally(() => bar.clear());
  return flashWarning(flashes);
}

async function checkSet(text: string, file: string): Promise<void> {
  const { assets, faults } = await namedBy(text, file, true, bankBeside(file));
  if (faults.size > 0) throw new Failure([...faults.values()].join("\n"));
  for (const asset of assets) await bankBeside(file)(asset);
  console.log(`${file}: ok`);
}

async function check(files: string[], options: { flashes?: boolean }): Promise<void> {
  const faults: string[] = [];
  for (const file of files.map(locateTimeline)) {
    try {
      const text = await readText(file);
      if (isSetText(text)) {
        await checkSet(text, file);
        continue;
      }
      const timeline = await loadTimeline(file);
      const media = await mediaOf(timeline, file);
      const flashing = options.flashes && (await checkFlashes(timeline, file, media));
      if (flashing) warn(`${file}: ${flashing}`);
      else
        console.log(
          `${file}: ok${options.flashes ? "; within the WCAG 2.3.1 limit, as far as this aid can tell" : ""}`,
        );
    } catch (error) {
      if (!(error instanceof Failure) || error instanceof Interrupted) throw error;
      faults.push(error.message);
    }
  }
  if (faults.length > 0) throw new Failure(faults.join("\n"));
}

export function checkCommand(): Command {
  return new Command("check")
    .description("say what is wrong with timelines")
    .argument("<file...>", "timelines or sets")
    .option("--flashes", "also draw every frame, and warn of flashing that can cause seizures")
    .action(check);
}
