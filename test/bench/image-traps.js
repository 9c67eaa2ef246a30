import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUTS, chosen, verdict } from "./baseline.js";
import { cellsOf, LEAST_FPS, LEAST_WIDTH, measure } from "./live-sharpness.js";
import { escapement, printTable, scratch, timeCommand, timelinePath, WINDOW } from "./tools.js";

const CASES = [
  { name: "flower", scene: {} },
  { name: "text", scene: { trapImage: { text: "Escapement" }, trapCenter: [0, 0.5], trapRadius: 0.7 } },
  { name: "video", scene: { trapImage: "clip.webm" } },
  { name: "no trap", scene: { trap: 0 } },
];

/** How sharp and how even the player's picture is with an image trap, on a Julia set that changes in every frame. */
export async function imageTraps() {
  const timeline = JSON.parse(readFileSync(timelinePath("image-trap"), "utf8"));
  const path = join(scratch, "image-trap.json");
  const rows = [];
  for (const { name, scene } of chosen(CASES)) {
    if (name === "video") {
      const options = ["--size", "640x360", "--fps", "30", "--to", "4", "--samples", "1"];
      await timeCommand(
        escapement("render", timelinePath("julia-rabbit"), "-o", join(scratch, "clip.webm"), ...options),
      );
    }
    writeFileSync(path, JSON.stringify({ ...timeline, scene: { ...timeline.scene, ...scene } }));
    const result = await measure(CHECKOUTS.current, { path, seconds: timeline.duration });
    rows.push([name, ...cellsOf(result), verdict(result.width >= LEAST_WIDTH && result.fps >= LEAST_FPS)]);
  }
  printTable(
    `An image trap, playing in a ${WINDOW.width}×${WINDOW.height} window. Target: a median width of ${LEAST_WIDTH}, at ${LEAST_FPS} frames a second`,
    ["image", "median effective width", "least", "frames a second", "99th-percentile gap", "start", "target"],
    rows,
  );
}
