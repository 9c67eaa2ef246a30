import { Command } from "commander";
import type { Scene } from "../../scene/parameters.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import { withHeld } from "../../timeline/model/timeline.ts";
import { setOption, timeOption } from "../options.ts";
import { withAnalysis } from "../soundtrack.ts";
import { loadTimeline, locateTimeline } from "../timeline-file.ts";

async function evaluate(
  file: string,
  { at = ["0"], set = {} }: { at?: string[]; set?: Partial<Scene> },
): Promise<void> {
  const timeline = await withAnalysis(withHeld(await loadTimeline(file), set), file);
  const times = at.map((text) => timeOption("--at", text, timeline));
  for (const time of times) console.log(JSON.stringify(sceneAt(timeline, time)));
}

export function evalCommand(): Command {
  return new Command("eval")
    .description("print the whole scene at each time, one line of JSON each")
    .argument("<file>", "a timeline", locateTimeline)
    .option("--at <time...>", "one or more times (default: 0)")
    .addOption(setOption())
    .action(evaluate);
}
