// What the sections share that compare this checkout with an earlier one.
import { join, resolve } from "node:path";
import { ROOT } from "../support/bundle.js";
import { commandIn, settings } from "./tools.js";

/** `npm run` moves to the package's folder, but the path is relative to where it was typed. */
const BASELINE = settings.baseline && resolve(process.env.INIT_CWD ?? ".", settings.baseline);

/** The folder of each checkout. */
export const CHECKOUTS = { baseline: BASELINE, current: ROOT };

/** Both checkouts draw the baseline's files, so that a cheaper look cannot pass for a faster renderer. */
export const baselineTimeline = (name) => join(BASELINE, "timelines", `${name}.json`);

/** `render` or `still` in a checkout, on the chosen engine and at the chosen size. */
export const drawCommand = (checkout, ...args) =>
  commandIn(checkout, ...args.map(String), "--size", settings.size, "--engine", settings.engine);

/** The result of `measure` for each checkout. They take turns. */
export async function forBoth(measure) {
  return { baseline: await measure(CHECKOUTS.baseline), current: await measure(CHECKOUTS.current) };
}

/** The cases whose names hold one of the words of `--only`, or all. */
export function chosen(cases) {
  const words = settings.only?.split(",") ?? [""];
  return cases.filter(({ name }) => words.some((word) => name.includes(word)));
}

/** The excerpts of the demo that are rendered. */
export const DEMO_CLIPS = [
  { name: "clockwork", from: 3, fps: 120 },
  { name: "wheels", from: 18, fps: 120 },
  { name: "sine", from: 25, fps: 120 },
  { name: "rose", from: 37, fps: 120 },
  { name: "dive", from: 56, fps: 60, reusesImages: true },
];

/** Renders `frames` frames of an excerpt of the demo, from its frame `first` on. */
export function renderCommand(checkout, { from, fps }, { first = 0, frames }, output, ...more) {
  const span = ["--from", from + first / fps, "--to", from + (first + frames) / fps, "--fps", fps];
  return drawCommand(checkout, "render", baselineTimeline("escapement"), "-o", output, ...span, ...more);
}

/** `count` places between 0 and 1, each in the middle of an equal part. */
export const spread = (count) => Array.from({ length: count }, (_, index) => (index + 0.5) / count);

export const ratio = (value) => `${value.toFixed(2)}×`;
export const verdict = (isMet) => (isMet ? "met" : "MISSED");
