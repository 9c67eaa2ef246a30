// Whether the shipped endless zoom plays as fast and as sharply across its seam as elsewhere.
import { join } from "node:path";
import { ROOT } from "../support/bundle.js";
import { openPlaying, widthOf } from "./live-sharpness.js";
import { median, percentile, printTable, WINDOW } from "./tools.js";

const PATH = join(ROOT, "timelines", "endless-zoom.json");
const REPEATS = 8;
/** Parts of the loop, as shares of its duration. */
const PARTS = { "just after the seam": [0, 0.06], "in between": [0.06, 0.94], "just before the seam": [0.94, 1] };
/** The shares of the duration after which a frame is copied, in one more repeat whose times are not counted. */
const COPIED = [0, 0.03, 0.25, 0.5, 0.7, 0.8, 0.9, 0.94, 0.97];

/** Runs in the page. Notes every frame of some whole repeats, and then copies frames of the next. */
async function watchRepeats(repeats, copied, size) {
  const player = window.escapement;
  const frames = [];
  const copies = [];
  let repeat = 0;
  let last = { time: player.time, at: performance.now() };
  await new Promise((resolve) => {
    const unsubscribe = player.on("frame", () => {
      const now = { time: player.time, at: performance.now() };
      const share = now.time / player.timeline.duration;
      if (now.time < last.time) repeat++;
      if (repeat > 0 && repeat <= repeats) frames.push({ share, gap: now.at - last.at, scale: player.scale });
      last = now;
      if (repeat <= repeats || share < copied[copies.length]) return;
      const image = Object.assign(document.createElement("canvas"), size);
      image.getContext("2d").drawImage(player.canvas, 0, 0, size.width, size.height);
      if (copies.push({ share, time: now.time, image }) < copied.length) return;
      unsubscribe();
      resolve();
    });
  });
  player.pause();
  return { frames, copies: copies.map(({ image, ...copy }) => ({ ...copy, url: image.toDataURL() })) };
}

export async function wraps() {
  const { page, close } = await openPlaying(ROOT, PATH);
  const { frames, copies } = await page.evaluate(watchRepeats, REPEATS, COPIED, WINDOW);
  await close();
  const rows = [];
  for (const [name, [from, to]] of Object.entries(PARTS)) {
    const isInPart = ({ share }) => share >= from && share < to;
    const gaps = frames.filter(isInPart).map(({ gap }) => gap);
    const widths = [];
    for (const copy of copies.filter(isInPart)) widths.push(Math.round(await widthOf(ROOT, PATH, copy)));
    const times = [0.5, 0.95, 1].map((share) => `${percentile(gaps, share).toFixed(0)} ms`);
    const scale = median(frames.filter(isInPart).map((frame) => frame.scale));
    rows.push([name, gaps.length, ...times, scale.toFixed(2), widths.join(", ")]);
  }
  printTable(
    `An endless zoom over ${REPEATS} repeats`,
    ["part", "frames", "median", "95th percentile", "longest", "median scale", "effective widths"],
    rows,
  );
}
