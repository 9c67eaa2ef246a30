import { formulaOf } from "../../expression/formula.ts";
import { log10 } from "../../math/exact.ts";
import { clamp } from "../../math/scalar.ts";
import { fractalKey } from "../../passes/iterate/field.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import type { Scene } from "../../scene/parameters.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import { type Clip, frameTime, type Segment } from "./clip.ts";
import { encodingOf } from "./formats.ts";

/** The work in a segment, counted in samples that need no iteration. It takes a software renderer some seconds. */
const WORK_PER_SEGMENT = 2 ** 29;
/** The number of iteration steps that cost as much as all the rest of a sample. */
const STEPS_PER_SAMPLE = 400;
const MIN_FRAMES = 12;
const MAX_FRAMES = 1200;
/**
 * The fewest doublings of the zoom in a segment of a dive. A segment that starts with an empty cache repeats one zoom
 * image of the segment before, so this keeps the repeated work to a quarter.
 */
const MIN_DOUBLINGS = 4;

/** The number of frames like this scene that make up a segment's work, and at least a second of the clip. */
function lengthByCost({ size, samples, fps }: Clip, scene: Scene): number {
  const costPerSample = 1 + (iterationLimit(scene) * formulaOf(scene.formula).cost) / STEPS_PER_SAMPLE;
  const costPerFrame = size.width * size.height * samples * costPerSample;
  const shortest = clamp(fps, MIN_FRAMES, MAX_FRAMES);
  return Math.round(clamp(WORK_PER_SEGMENT / costPerFrame, shortest, MAX_FRAMES));
}

const zoomLevelOf = ({ zoom }: Scene): number => Math.floor(log10(zoom) * Math.log2(10));

/** The length of the segment that begins at a frame. */
function lengthFrom(clip: Clip, first: number): number {
  const sceneAfter = (frames: number): Scene => sceneAt(clip.timeline, frameTime(clip, first + frames));
  const start = sceneAfter(0);
  const length = lengthByCost(clip, start);
  if (clip.reuse === false) return length;
  const isSameFractal = (other: Scene): boolean => fractalKey(other) === fractalKey(start);
  const end = sceneAfter(length);
  if (end.zoom === start.zoom || !isSameFractal(end)) return length;

  // A dive is cut where its zoom image changes. A binary search finds that frame.
  const doublingsTo = (other: Scene): number => Math.abs(zoomLevelOf(other) - zoomLevelOf(start));
  const doublings = Math.max(doublingsTo(end) + 1, MIN_DOUBLINGS);
  let low = length;
  let high = MAX_FRAMES;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const other = sceneAfter(middle);
    if (isSameFractal(other) && doublingsTo(other) < doublings) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The copies of a segment's first frame that are encoded before that frame, and dropped when the segments are joined.
 */
export function primingFramesOf(clip: Clip): number {
  const encoding = encodingOf(clip);
  return encoding.kind === "browser-video" ? (encoding.codec.primingFrames ?? 0) : 0;
}

/**
 * Cuts a clip into segments. The cuts depend on the clip alone, and never on the machine's speed, so the output is the
 * same however the render was interrupted or shared out.
 */
export function segmentsOf(clip: Clip): Segment[] {
  const segments: Segment[] = [];
  for (let first = 0; first < clip.frames; ) {
    const length = clip.segmentFrames ?? lengthFrom(clip, first);
    const remaining = clip.frames - first;
    // A short remainder goes into the last segment.
    const frames = remaining < 1.5 * length ? remaining : length;
    segments.push({ first, frames });
    first += frames;
  }
  return segments;
}
