// The colours' part of an endless zoom. Counts and distances are offset in step with the zoom, so that the loop is
// coloured throughout as the user's frame is. A colouring that remembers the start of an orbit closes only deeper down,
// or not at all.

import { turnedOff } from "../features/feature.ts";
import { log10, timesPowerOfTen } from "../math/exact.ts";
import type { Size } from "../math/geometry.ts";
import { CONTRAST_DEPTHS, distanceShare } from "../passes/iterate/field.ts";
import { coloringsOf, type SceneColoring } from "../scene/features.ts";
import { withoutImageTrap } from "../scene/image-trap.ts";
import { iterationLimit } from "../scene/iterations.ts";
import type { Scene } from "../scene/parameters.ts";
import { MAX_ITERATIONS } from "../values/kinds.ts";
import type { Flight } from "./flight.ts";
import { colorDifference, matchingSamples, sampleCounts } from "./seam.ts";

/** The scenes at a loop's two ends. Each number that differs moves evenly from one to the other. */
export interface Ends {
  readonly first: Scene;
  readonly last: Scene;
}

interface Trial extends Ends {
  /** The samples by which the colours are judged. */
  readonly matching: readonly number[];
}

const LOG2_10 = Math.log2(10);
/** The difference in 8-bit levels at which colours count as closed, which is 42 dB. */
const CLOSED = 2;
/** A colouring that differs by more than this when it is alone, 35 dB, is changed or turned off. */
const TOLERABLE = 4.5;
/** If fewer of the samples than this share have the counts that they should, the picture does not repeat. */
const MIN_MATCHING = 0.2;
/** The steps by which the orbits are lengthened in turn, by beginning deeper, until their starts are forgotten. */
const EXTRA_STEPS = [0, 24, 48, 96, 192, 384];
/** The doublings from a picture's radius down to a fraction of its pixel. */
const DOUBLINGS_IN_VIEW = 13;
/** A weight of the distance in the colours below which it is left out. */
const MIN_DISTANCE_SHARE = 1e-3;

/** For some colourings, a setting under which they close more easily. */
const FALLBACKS: Readonly<Record<string, Partial<Scene>>> = {
  trap: { trapFade: 0 },
  interiorShading: { interiorColoring: "nearest" },
};

const sortedExterior = (counts: readonly number[]): number[] => counts.filter((n) => n !== -1).sort((a, b) => a - b);
const medianOf = (sorted: readonly number[]): number | undefined => sorted[sorted.length >> 1];
const rounded = (value: number): number => Number(value.toFixed(7)) + 0;

/** The cameras at the two ends of a loop that begins at this zoom, with a limit that no visible count reaches. */
function camerasAt(source: Scene, flight: Flight, log2Zoom: number): Ends {
  const { stride, cornerSteps, log2Zooms } = flight;
  const logZoom = log2Zoom / LOG2_10;
  const tidyZoom = timesPowerOfTen(Number((10 ** (logZoom % 1)).toPrecision(3)), Math.trunc(logZoom));
  const zoom = Math.abs(logZoom - log10(source.zoom)) < 1e-9 ? source.zoom : tidyZoom;
  const lastZoom = timesPowerOfTen(zoom, stride.log2Zoom / LOG2_10);
  const doublings = log2Zoom - log2Zooms[0] + stride.log2Zoom + DOUBLINGS_IN_VIEW;
  const needed = cornerSteps + (doublings * stride.steps) / stride.log2Zoom + iterationLimit(source);
  const iterations = Math.min(Math.ceil(needed), MAX_ITERATIONS);
  const first = { ...source, center: flight.centerFor(log2Zoom + stride.log2Zoom), zoom, iterations };
  return { first, last: { ...first, zoom: lastZoom, rotation: rounded(source.rotation + stride.degrees) } };
}

/** The values at the two ends that keep the distance's part in the colours as it is in the source. */
function depthColors(source: Scene, cameras: Ends, end: keyof Ends): Partial<Scene> {
  if (distanceShare(source) > MIN_DISTANCE_SHARE)
    return { depthOffset: rounded(source.depthOffset + log10(cameras[end].zoom) - log10(source.zoom)) };
  return log10(cameras.last.zoom) - source.depthOffset > CONTRAST_DEPTHS[0] ? { depthContrast: 0 } : {};
}

/** The loop that begins at this zoom. Undefined if its counts do not repeat. `usual` is the source's median count. */
function trialAt(source: Scene, usual: number, flight: Flight, log2Zoom: number, size: Size): Trial | undefined {
  const { stride } = flight;
  const cameras = camerasAt(source, flight, log2Zoom);
  const counts = sampleCounts(cameras.first, size);
  const matching = matchingSamples(counts, sampleCounts(cameras.last, size), stride.steps);
  const exterior = sortedExterior(counts);
  if (matching.length < MIN_MATCHING * counts.length) return undefined;
  const median = medianOf(exterior) ?? flight.cornerSteps;
  const stepsPerDoubling = stride.steps / stride.log2Zoom;
  // The median count gets the source's colour, unless the lowest counts would then fall off the start of the palette.
  // As the picture turns, its corners reach lower counts than were sampled.
  const lowest = (exterior[0] ?? median) - stepsPerDoubling * (stride.degrees === 0 ? 0.25 : 0.75);
  const countOffset = Math.round(Math.min(median - usual + source.countOffset, Math.max(lowest, 0)));
  const shownMedian = median - countOffset;
  const sourceLimit = source.countLimit || iterationLimit(source) - source.countOffset;
  const isLimitChosen = source.countLimit > 0 || source.iterations !== "auto" || source.coloring === "ramp";
  const fullLimit = Math.ceil(Math.max(shownMedian + DOUBLINGS_IN_VIEW * stepsPerDoubling, 2 * shownMedian));
  const keepsLimit = isLimitChosen && sourceLimit > shownMedian + stepsPerDoubling;
  const countLimit = keepsLimit ? sourceLimit : Math.max(sourceLimit, fullLimit);
  // The iteration limit holds still, so that zoom images can be used, and lies past all that `countLimit` shows.
  const iterations = Math.min(Math.ceil(countLimit + countOffset + stride.steps + 2), MAX_ITERATIONS);
  const sceneOf = (end: keyof Ends, steps: number): Scene => ({
    ...cameras[end],
    ...depthColors(source, cameras, end),
    iterations,
    countLimit,
    countOffset: countOffset + steps,
  });
  return { first: sceneOf("first", 0), last: sceneOf("last", stride.steps), matching };
}

function changed({ first, last, matching }: Trial, values: Partial<Scene>): Trial {
  return { first: { ...first, ...values }, last: { ...last, ...values }, matching };
}

/** The values to change so that each colouring closes, with a sentence for each change. */
function mend(trial: Trial, size: Size): { values: Partial<Scene>; warnings: string[] } {
  const colorings = coloringsOf(withoutImageTrap(trial.first));
  const closesAlone = (coloring: SceneColoring, values: Partial<Scene>): boolean => {
    const others = turnedOff(colorings.filter((other) => other !== coloring));
    const { first, last, matching } = changed(trial, { ...others, ...values });
    return colorDifference(first, last, size, matching) <= TOLERABLE;
  };
  const changes = colorings
    .filter((coloring) => !closesAlone(coloring, {}))
    .map((coloring) => {
      const fallback = FALLBACKS[coloring.name];
      const values = fallback && closesAlone(coloring, fallback) ? fallback : turnedOff([coloring]);
      const settings = Object.entries(values).map(([name, value]) => `"${name}" is set to ${JSON.stringify(value)}`);
      return { values, warning: `${settings.join(" and ")}, since that colouring does not repeat at this point.` };
    });
  return {
    values: Object.assign({}, ...changes.map(({ values }) => values)),
    warnings: changes.map(({ warning }) => warning),
  };
}

/** The source's median count, which decides its main colour. */
export function usualCountOf(source: Scene, size: Size): number {
  return medianOf(sortedExterior(sampleCounts(source, size))) ?? source.countOffset;
}

/** The two ends of the shallowest loop whose colours close. Undefined if its picture does not repeat after all. */
export function closeLook(usualCount: number, flight: Flight, size: Size): (Ends & { warnings: string[] }) | undefined {
  const { scene: source, stride, log2Zooms } = flight;
  const [shallowest, deepest] = log2Zooms;
  const depths = EXTRA_STEPS.map((steps) => Math.min(shallowest + (steps * stride.log2Zoom) / stride.steps, deepest));
  const isClosed = ({ first, last, matching }: Trial): boolean =>
    colorDifference(first, last, size, matching) <= CLOSED;
  const trials: Trial[] = [];
  for (const log2Zoom of new Set(depths)) {
    const trial = trialAt(source, usualCount, flight, log2Zoom, size);
    if (trial && isClosed(trial)) return { ...trial, warnings: [] };
    if (trial) trials.push(trial);
  }
  const deepestTrial = trials.at(-1);
  if (!deepestTrial) return undefined;
  const { values, warnings } = mend(deepestTrial, size);
  const mended = trials.map((trial) => changed(trial, values));
  return { ...(mended.find(isClosed) ?? changed(deepestTrial, values)), warnings };
}
