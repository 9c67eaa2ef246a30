import { Command } from "commander";
import { SILENT_ANALYSIS } from "../../audio/analysis.ts";
import { Failure } from "../../base/failure.ts";
import type { Findings } from "../../export/headless/protocol.ts";
import { type ClipRequest, planClip } from "../../export/plan/clip.ts";
import { flashWarning } from "../../export/plan/flashes.ts";
import { scaleSize } from "../../math/geometry.ts";
import { allScopes } from "../../timeline/evaluate/scopes.ts";
import { isSetText, loadBankClip, readSet } from "../../timeline/format/set.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { type TaskRunner, withTaskRunner } from "../browser/task-runner.ts";
import { Interrupted, whileCatchingInterrupts } from "../interrupt.ts";
import { QUALITY_PRESETS } from "../options.ts";
import { bankAssetsBeside } from "../referenced-assets.ts";
import { ProgressBar, warn, warnOnce } from "../report.ts";
import { filesMatching } from "../shell.ts";
import { withAnalysis } from "../soundtrack.ts";
import { loadMedia, loadTimeline, locateTimeline, type Media, readMedia, readText } from "../timeline-file.ts";

/**
 * The shorter side of the frames that are measured, in pixels. A flash covers a large area, so small frames show it.
 */
const FLASH_CHECK_SIDE = 180;

/** What `render` asks for when it is given no options. */
function defaultRequestOf({ size, fps, duration }: Timeline): ClipRequest {
  return { ...QUALITY_PRESETS.good, format: "png", size, fps, from: 0, to: duration };
}

/** Draws every frame. Returns a warning if the timeline flashes too fast. */
async function checkFlashes(timeline: Timeline, file: string, media: Media): Promise<string | undefined> {
  const shorterSide = Math.min(timeline.size.width, timeline.size.height);
  const size = scaleSize(timeline.size, Math.min(FLASH_CHECK_SIDE / shorterSide, 1));
  // A loop may flash where its end meets its start, so the check runs a second past the end.
  const to = timeline.duration + (timeline.loop ? 1 : 0);
  const request = { ...defaultRequestOf(timeline), size, to };
  const clip = planClip(await withAnalysis(timeline, file), request, () => undefined);
  const bar = new ProgressBar(clip.frames);
  const handlers = { media, onProgress: (frames: number) => bar.update(frames) };
  const { flashes = [] } = await whileCatchingInterrupts((signal) =>
    withTaskRunner((runner) => runner.runWithFallback({ type: "flashes", clip }, "auto", handlers, signal)),
  ).finally(() => bar.clear());
  return flashWarning(flashes);
}

/** The bundled font has all of ASCII. */
function mayLackLetters(timeline: Timeline): boolean {
  const titles = allScopes(timeline).flatMap((scope) => scope.titles);
  return titles.some(({ content }) => "text" in content && /\P{ASCII}/u.test(content.text));
}

/** Has the browser decode a timeline's files, since only that shows whether a render can. */
async function checkMedia(timeline: Timeline, file: string, media: Media, runner: TaskRunner): Promise<void> {
  if (media.size === 0 && !mayLackLetters(timeline)) return;
  let findings: Findings | undefined;
  try {
    const task = { type: "check", timeline } as const;
    ({ findings } = await whileCatchingInterrupts((signal) => runner.run(task, "cpu", { media }, signal)));
  } catch (error) {
    if (!(error instanceof Failure) || error instanceof Interrupted) throw error;
    // The text can be checked on a machine that has no browser.
    warn(`${file}: Its sound, fonts and images were not decoded. ${error.message}`);
  }
  for (const warning of findings?.warnings ?? []) warnOnce(warning);
  if (findings?.errors[0]) throw new Failure(findings.errors.map((error) => `${file}: ${error}`).join("\n"));
}

/** Checks every item, and then throws one Failure with all of their errors. */
async function checkEach(items: readonly string[], checkItem: (item: string) => Promise<void>): Promise<void> {
  const errors: string[] = [];
  for (const item of items) {
    try {
      await checkItem(item);
    } catch (error) {
      if (!(error instanceof Failure) || error instanceof Interrupted) throw error;
      errors.push(error.message);
    }
  }
  if (errors.length > 0) throw new Failure(errors.join("\n"));
}

async function checkSet(text: string, file: string, runner: TaskRunner): Promise<void> {
  const readAsset = bankAssetsBeside(file);
  await checkEach([...new Set(readSet(text, file).bank)], async (path) => {
    const clip = await loadBankClip(path, file, readAsset);
    await checkMedia(clip, file, await readMedia(clip, readAsset), runner);
  });
  console.log(`${file}: ok`);
}

/** Plans a render, which refuses a timeline that is shorter than a frame, and warns of lost precision. */
function checkPlan(timeline: Timeline, file: string): void {
  try {
    planClip({ ...timeline, analysis: SILENT_ANALYSIS }, defaultRequestOf(timeline), (text) =>
      warn(`${file}: ${text}`),
    );
  } catch (error) {
    throw error instanceof Failure ? new Failure(`${file}: ${error.message}`) : error;
  }
}

async function checkTimeline(file: string, checksFlashes: boolean, runner: TaskRunner): Promise<void> {
  const timeline = await loadTimeline(file);
  const media = await loadMedia(timeline, file);
  checkPlan(timeline, file);
  await checkMedia(timeline, file, media, runner);
  const warning = checksFlashes && (await checkFlashes(timeline, file, media));
  if (warning) warn(`${file}: ${warning}`);
  else console.log(`${file}: ok${checksFlashes ? "; within the WCAG 2.3.1 limit, as far as this aid can tell" : ""}`);
}

function check(files: string[], { flashes = false }: { flashes?: boolean }): Promise<void> {
  return withTaskRunner((runner) =>
    checkEach(files.flatMap(filesMatching).map(locateTimeline), async (file) => {
      const text = await readText(file);
      await (isSetText(text) ? checkSet(text, file, runner) : checkTimeline(file, flashes, runner));
    }),
  );
}

export function checkCommand(): Command {
  return new Command("check")
    .description("say what is wrong with timelines")
    .argument("<file...>", "timelines or sets")
    .option("--flashes", "also draw every frame, and warn of flashing that can cause seizures")
    .action(check);
}
