import { Command } from "commander";
import { Failure } from "../../base/failure.ts";
import { extensionOf, timeOption } from "../options.ts";
import { writeTimeline } from "../output/timeline.ts";
import { warn } from "../report.ts";
import { loadSpot, type SpotOptions, withSpotOptions } from "../spot.ts";

interface LoopOptions extends SpotOptions {
  readonly output?: string;
  readonly duration?: string;
}

async function loop(file: string, { output, ...options }: LoopOptions): Promise<void> {
  if (output !== undefined) extensionOf(output, ["json", "jsonc"]);
  const { timeline, spot } = await loadSpot(file, options);
  const duration = options.duration === undefined ? undefined : timeOption("--duration", options.duration, timeline);
  if (duration !== undefined && duration < 1 / timeline.fps) throw new Failure("--duration must be at least a frame.");
  const { loopRequestOf } = await import("../../loop/request.ts");
  const { makeLoop } = await import("../../loop/make-loop.ts");
  const { text, summary, warnings } = makeLoop({ ...loopRequestOf(timeline, spot), size: spot.size, duration });
  console.error(summary);
  for (const warning of warnings) warn(warning);
  await writeTimeline(output, text);
}

export function loopCommand(): Command {
  return withSpotOptions(new Command("loop"))
    .description("write a timeline that zooms for ever, at the self-similar point nearest to a spot")
    .option("-o, --output <path>", "the timeline to write (default: standard output)")
    .option("--duration <time>", "the length of one repeat (default: what gives a calm speed)")
    .action(loop);
}
