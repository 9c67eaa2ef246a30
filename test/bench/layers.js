import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/bundle.js";
import { chosen, DEMO_CLIPS, drawCommand, verdict } from "./baseline.js";
import { printTable, scratch, seconds, settings, sideBySide, timeCommand } from "./tools.js";

const MOST_ADDED = 0.4;
const RECOLORED = { blend: "screen", opacity: 0.6, scene: { palette: "glacier", paletteOffset: 0.3 } };
const VARIANTS = {
  none: [],
  recolored: [RECOLORED],
  // This layer has the kernel work out one more number from each orbit.
  trapped: [{ ...RECOLORED, scene: { ...RECOLORED.scene, trap: 1 } }],
};

const CLIPS = [
  ...DEMO_CLIPS.map((clip) => ({ ...clip, file: "escapement" })),
  ...["dragon-morph", "seahorse-valley"].map((name) => ({ name, file: name, from: 8, fps: 60 })),
];

/** The whole `render` command at the default preset, with and without a layer over every shot. */
export async function layers() {
  const folder = join(scratch, "layers");
  cpSync(join(ROOT, "timelines"), folder, { recursive: true });
  const rows = [];
  for (const { name, file, from, fps } of chosen(CLIPS)) {
    const text = readFileSync(join(folder, `${file}.json`), "utf8");
    const span = ["--from", from, "--to", from + Number(settings.frames) / fps, "--fps", fps];
    const runs = Object.entries(VARIANTS).map(([variant, stack]) => {
      const path = join(folder, `${variant}.json`);
      writeFileSync(path, text.replace("{", `{ "layers": ${JSON.stringify(stack)},`));
      return [variant, () => timeCommand(drawCommand(ROOT, "render", path, "-o", join(folder, "out.mp4"), ...span))];
    });
    const { none, recolored, trapped } = await sideBySide(Object.fromEntries(runs));
    const added = (time) => `${Math.round(100 * (time / none - 1))}%`;
    rows.push([name, seconds(none), added(recolored), verdict(recolored / none - 1 <= MOST_ADDED), added(trapped)]);
  }
  printTable(
    `${settings.frames} frames of ${settings.size} to MP4. Target: a layer that only recolours adds at most ${100 * MOST_ADDED}%`,
    ["clip", "no layer", "another palette", "target", "and a trap"],
    rows,
  );
}
