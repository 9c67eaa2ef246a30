// Pictures against those of 64 uniform samples. All are PNG, so no encoder's loss is in the figures.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { decibels, meanSquaredError } from "../support/compare.js";
import { readPng } from "../support/files.js";
import {
  baselineTimeline,
  CHECKOUTS,
  chosen,
  DEMO_CLIPS,
  drawCommand,
  forBoth,
  renderCommand,
  spread,
  verdict,
} from "./baseline.js";
import { PARTS, printTable, scratch, settings, timeCommand } from "./tools.js";

const UNIFORM = ["--samples", "64", "--no-adaptive"];
/** Decibels. */
const LARGEST_FALL = 0.5;
const LEAST_LIKENESS = 33;

const inDecibels = (value) => `${value.toFixed(2)} dB`;
const psnr = (picture, truth) => decibels(meanSquaredError(picture, truth));

/** Renders a span of a clip, and gives the RGB bytes of the frames that are `wanted`, by their numbers in the clip. */
async function framesOf(checkout, clip, span, wanted, ...options) {
  const folder = mkdtempSync(join(scratch, "frames-"));
  await timeCommand(renderCommand(checkout, clip, span, join(folder, "%d.png"), ...options));
  const frames = wanted.map((frame) => readPng(join(folder, `${frame - span.first}.png`)).rgb);
  rmSync(folder, { recursive: true });
  return frames;
}

/** Each of `firsts` and the frame after it, from a render of only those two. */
async function pairsOf(checkout, clip, firsts, ...options) {
  const frames = [];
  for (const first of firsts)
    frames.push(...(await framesOf(checkout, clip, { first, frames: 2 }, [first, first + 1], ...options)));
  return frames;
}

/** The same frames as the timed render draws them. What a dive reuses depends on the whole clip, so all of that is rendered. */
function defaultPairsOf(checkout, clip, firsts) {
  if (!clip.reusesImages) return pairsOf(checkout, clip, firsts);
  const wanted = firsts.flatMap((first) => [first, first + 1]);
  return framesOf(checkout, clip, { first: 0, frames: Number(settings.frames) }, wanted);
}

/** The root mean square, in 8-bit levels, of how the error changes from the first frame of each pair to the second. */
function shimmerOf(frames, truths) {
  const errorOf = (index) => Int16Array.from(frames[index], (level, at) => level - truths[index][at]);
  let sum = 0;
  for (let index = 0; index < frames.length; index += 2) sum += meanSquaredError(errorOf(index), errorOf(index + 1));
  return Math.sqrt(sum / (frames.length / 2));
}

/** Frames at the default preset, each against its own checkout's 64 samples. */
export async function frameQuality() {
  const firsts = spread(Number(settings.places)).map((place) => Math.floor(place * (Number(settings.frames) - 1)));
  const rows = [];
  for (const clip of chosen(DEMO_CLIPS)) {
    const { baseline, current } = await forBoth(async (checkout) => {
      const frames = await defaultPairsOf(checkout, clip, firsts);
      const truths = await pairsOf(checkout, clip, firsts, ...UNIFORM, "--no-reuse");
      const scores = frames.map((frame, index) => psnr(frame, truths[index]));
      return { frames, truths, scores, shimmer: shimmerOf(frames, truths) };
    });
    const worstFall = (scores) => Math.max(...scores.map((score, index) => baseline.scores[index] - score));
    const fall = worstFall(current.scores);
    const fallByBaseline = worstFall(current.frames.map((frame, index) => psnr(frame, baseline.truths[index])));
    rows.push([
      clip.name,
      ...[Math.min(...baseline.scores), Math.min(...current.scores), fall, fallByBaseline].map(inDecibels),
      ...[baseline, current].map(({ shimmer }) => shimmer.toFixed(3)),
      verdict(fall <= LARGEST_FALL && current.shimmer <= baseline.shimmer),
    ]);
  }
  printTable(
    `The default preset against 64 uniform samples, in ${2 * firsts.length} frames of ${settings.size}. Target: no fall over ${LARGEST_FALL} dB, and no more shimmer`,
    [
      "shot",
      "least PSNR, baseline",
      "current",
      "worst fall",
      "by the baseline's 64 samples",
      "shimmer, baseline",
      "current",
      "target",
    ],
    rows,
  );
}

/** Every shipped timeline at 64 uniform samples, against the baseline's picture. */
export async function likeness() {
  const { readTimeline } = await import(PARTS);
  const files = readdirSync(join(CHECKOUTS.baseline, "timelines")).filter((file) => file.endsWith(".json"));
  const output = join(scratch, "still.png");
  const rows = [];
  for (const { name } of chosen(files.map((file) => ({ name: file.replace(".json", "") })))) {
    const path = baselineTimeline(name);
    const { duration, shots } = readTimeline(readFileSync(path, "utf8"), path);
    // A timeline of many shots has many looks.
    const places = Math.max(Number(settings.places), Math.ceil((shots.length * Number(settings.places)) / 2));
    const scores = [];
    for (const place of spread(places)) {
      const time = (place * duration).toFixed(3);
      const { baseline, current } = await forBoth(async (checkout) => {
        await timeCommand(drawCommand(checkout, "still", path, "-o", output, "--at", time, ...UNIFORM));
        return readPng(output).rgb;
      });
      scores.push({ time, score: psnr(current, baseline) });
    }
    const [worst] = scores.toSorted((a, b) => a.score - b.score);
    rows.push([name, places, inDecibels(worst.score), `${worst.time} s`, verdict(worst.score >= LEAST_LIKENESS)]);
  }
  printTable(
    `Stills of ${settings.size} at 64 uniform samples, against the baseline's. Target: ${LEAST_LIKENESS} dB`,
    ["timeline", "stills", "least PSNR", "at", "target"],
    rows,
  );
}
