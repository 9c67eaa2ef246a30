import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/bundle.js";
import { drawCommand } from "./baseline.js";
import { printTable, scratch, seconds, settings, sideBySide, timeCommand } from "./tools.js";

const TRAILS = ["trails=2", "trailsZoom=2", "trailsTurn=40"].flatMap((setting) => ["--set", setting]);

/** The whole `render` command at the default preset, with and without trails. The clip begins at 0 and does not loop, so it has no run-up. */
export async function trails() {
  const morph = JSON.parse(readFileSync(join(ROOT, "test", "bench", "timelines", "lit-morph.json"), "utf8"));
  const file = join(scratch, "trails.json");
  writeFileSync(file, JSON.stringify({ ...morph, loop: false }));
  const rows = [];
  for (const fps of [60, 30]) {
    const span = ["--to", Number(settings.frames) / fps, "--fps", fps];
    const run = (options) => () =>
      timeCommand(drawCommand(ROOT, "render", file, "-o", join(scratch, "trails.mp4"), ...span, ...options));
    const { off, on } = await sideBySide({ off: run([]), on: run(TRAILS) });
    rows.push([fps, seconds(off), seconds(on), `${(on / off).toFixed(2)}×`]);
  }
  printTable(`${settings.frames} frames of ${settings.size} to MP4`, ["frame rate", "off", "trails", "ratio"], rows);
}
