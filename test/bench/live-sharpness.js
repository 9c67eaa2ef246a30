import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { baselineTimeline, chosen, forBoth, ratio, verdict } from "./baseline.js";
import { effectiveWidth } from "./effective-width.js";
import {
  commandIn,
  median,
  openServedBy,
  percentile,
  printTable,
  scratch,
  settings,
  timeCommand,
  timelinePath,
  WINDOW,
} from "./tools.js";

export const LEAST_WIDTH = 200;
export const LEAST_FPS = 24;
const LONGEST_GAP_MILLISECONDS = 80;
const MOST_EXTRA_START_SECONDS = 10;

/** `gain` is the least ratio of median effective widths. */
const shows = () => [
  { name: "escapement", path: baselineTimeline("escapement"), seconds: 84, gain: 3 },
  { name: "lit-morph", path: timelinePath("lit-morph"), seconds: 20, gain: 2 },
  { name: "long-way-down", path: baselineTimeline("long-way-down"), seconds: 40, gain: 1.5 },
];

/** A checkout's player, once its clock runs and it has shown a frame. */
export async function openPlaying(checkout, path) {
  const served = await openServedBy(checkout, "play", path);
  const isPlaying = () => window.escapement?.playing && window.escapement.time > 0 && window.escapement.framesShown > 0;
  await served.page.waitForFunction(isPlaying, { timeout: 300_000 });
  return { ...served, startSeconds: (performance.now() - served.openedAt) / 1000 };
}

/** Runs in the page. Notes when each frame is shown, and copies the first that is shown after each of `dueTimes`. */
async function watchFrames(dueTimes, size) {
  const player = window.escapement;
  const stamps = [];
  const snapshots = [];
  await new Promise((resolve) => {
    const unsubscribe = player.on("frame", () => {
      stamps.push(performance.now());
      if (player.time < dueTimes[snapshots.length]) return;
      // Only copied for now: scaling and encoding it here would delay the next frame.
      const image = new OffscreenCanvas(player.canvas.width, player.canvas.height);
      image.getContext("2d").drawImage(player.canvas, 0, 0);
      snapshots.push({ time: player.time, image });
      if (snapshots.length < dueTimes.length) return;
      unsubscribe();
      resolve();
    });
  });
  player.pause();
  const enlarged = Object.assign(document.createElement("canvas"), size);
  const asDataUrl = (image) => {
    enlarged.getContext("2d").drawImage(image, 0, 0, size.width, size.height);
    return enlarged.toDataURL();
  };
  return { stamps, snapshots: snapshots.map(({ time, image }) => ({ time, url: asDataUrl(image) })) };
}

/** Against the same checkout's still of that time. */
export async function widthOf(checkout, path, { time, url }) {
  const shown = join(scratch, "shown.png");
  const still = join(scratch, "still.png");
  writeFileSync(shown, Buffer.from(url.slice(url.indexOf(",") + 1), "base64"));
  const options = ["--at", time.toFixed(6), "--size", `${WINDOW.width}x${WINDOW.height}`, "--samples", "4"];
  await timeCommand(commandIn(checkout, "still", path, "-o", still, ...options, "--engine", settings.engine));
  return effectiveWidth(shown, still, WINDOW);
}

export async function measure(checkout, { path, seconds }) {
  const count = Number(settings.snapshots);
  const span = Math.min(seconds, Number(settings.seconds ?? Infinity));
  // Late in each part of the span, yet before a looping timeline starts again.
  const dueTimes = Array.from({ length: count }, (_, part) => (span * (part + 0.7)) / count);
  const { page, close, startSeconds } = await openPlaying(checkout, path);
  const { stamps, snapshots } = await page.evaluate(watchFrames, dueTimes, WINDOW).finally(close);
  const widths = [];
  for (const snapshot of snapshots) widths.push(await widthOf(checkout, path, snapshot));
  const gaps = stamps.slice(1).map((stamp, index) => stamp - stamps[index]);
  return {
    width: median(widths),
    leastWidth: Math.min(...widths),
    fps: (1000 * gaps.length) / (stamps.at(-1) - stamps[0]),
    gap: percentile(gaps, 0.99),
    startSeconds,
  };
}

export const cellsOf = ({ width, leastWidth, fps, gap, startSeconds }) => [
  width,
  leastWidth,
  fps.toFixed(1),
  `${gap.toFixed(0)} ms`,
  `${startSeconds.toFixed(1)} s`,
];

/** How sharp and how even the player's picture is, beside the baseline's. */
export async function liveSharpness() {
  const rows = [];
  for (const show of chosen(shows())) {
    const { baseline, current } = await forBoth((checkout) => measure(checkout, show));
    const gain = current.width / baseline.width;
    const isMet =
      gain >= show.gain &&
      current.leastWidth >= LEAST_WIDTH &&
      current.fps >= LEAST_FPS &&
      current.gap <= LONGEST_GAP_MILLISECONDS &&
      current.startSeconds <= baseline.startSeconds + MOST_EXTRA_START_SECONDS;
    rows.push(
      [`${show.name}, baseline`, ...cellsOf(baseline), "", ""],
      [`${show.name}, current`, ...cellsOf(current), `${ratio(gain)} (${show.gain}×)`, verdict(isMet)],
    );
  }
  printTable(
    `Playing in a ${WINDOW.width}×${WINDOW.height} window. Target: the gain in brackets, no width under ${LEAST_WIDTH}, ${LEAST_FPS} frames a second, gaps of ${LONGEST_GAP_MILLISECONDS} ms, and a start at most ${MOST_EXTRA_START_SECONDS} s later`,
    [
      "timeline",
      "median effective width",
      "least",
      "frames a second",
      "99th-percentile gap",
      "start",
      "gain",
      "target",
    ],
    rows,
  );
}
