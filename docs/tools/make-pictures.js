// `npm run pictures` draws the manual's pictures with the command. It needs ffmpeg, to join and compress them.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const scratch = mkdtempSync(join(tmpdir(), "escapement-pictures-"));

/** @type {(name: string, size: string, columns: number, stills: string[][]) => void} */
function sheet(name, size, columns, stills) {
  for (const [index, args] of stills.entries()) {
    const output = ["-o", join(scratch, `${name}-${index}.png`), "--size", size, "--samples", "16"];
    execFileSync(process.execPath, ["src/cli/escapement.js", "still", ...args, ...output], { stdio: "inherit" });
  }
  const tile = `tile=${columns}x${Math.ceil(stills.length / columns)}:padding=4`;
  const frames = join(scratch, `${name}-%d.png`);
  execFileSync("ffmpeg", [
    "-v",
    "error",
    "-y",
    "-i",
    frames,
    "-vf",
    tile,
    "-frames:v",
    "1",
    "-q:v",
    "4",
    `docs/pictures/${name}.jpg`,
  ]);
}

sheet("shows", "800x450", 2, [
  ["timelines/dragon-morph.json", "--at", "4"],
  ["timelines/seahorse-valley.json", "--at", "12.5"],
  ["timelines/neon-pulse.json", "--at", "3.5"],
  ["timelines/gilded-clockwork.json", "--at", "10.5"],
]);

const palettes = /** @type {string[]} */ (
  JSON.parse(readFileSync("docs/timeline.schema.json", "utf8")).definitions.palette.anyOf[0].enum
);
sheet(
  "palettes",
  "288x162",
  5,
  palettes.map((name) => [
    "timelines/dragon-morph.json",
    "--at",
    "5",
    "--set",
    `palette=${name}`,
    "--set",
    "paletteScale=1",
  ]),
);

rmSync(scratch, { recursive: true });
