import { join } from "node:path";
import { CHECKOUTS, chosen, DEMO_CLIPS, ratio, renderCommand, verdict } from "./baseline.js";
import { printTable, scratch, seconds, settings, sideBySide, timeCommand } from "./tools.js";

const LEAST_SPEED_UP = 2;
const LEAST_MEAN_SPEED_UP = 4;

/** The whole `render` command at the default preset, beside the baseline's. */
export async function renderSpeed() {
  const frames = Number(settings.frames);
  const rows = [];
  const speedUps = [];
  for (const clip of chosen(DEMO_CLIPS)) {
    const timed = (checkout) => () => timeCommand(renderCommand(checkout, clip, { frames }, join(scratch, "demo.mp4")));
    const { baseline, current } = await sideBySide({
      baseline: timed(CHECKOUTS.baseline),
      current: timed(CHECKOUTS.current),
    });
    const speedUp = baseline / current;
    speedUps.push(speedUp);
    const times = [seconds(baseline), seconds(current)];
    rows.push([`${clip.name}, from ${clip.from} s`, ...times, ratio(speedUp), verdict(speedUp >= LEAST_SPEED_UP)]);
  }
  const mean = speedUps.reduce((product, each) => product * each, 1) ** (1 / speedUps.length);
  rows.push(["geometric mean", "", "", ratio(mean), verdict(mean >= LEAST_MEAN_SPEED_UP)]);
  printTable(
    `The demo to MP4, ${frames} frames of ${settings.size}. Target: ${LEAST_SPEED_UP}× each, ${LEAST_MEAN_SPEED_UP}× in the mean`,
    ["shot", "baseline", "current", "speed-up", "target"],
    rows,
  );
}
