import { formulaOf } from "../../expression/formula.ts";
import { log10 } from "../../math/exact.ts";
import { clamp } from "../../math/scalar.ts";
import { fractalKey } from "../../passes/iterate/field.ts";
import { iterationLimit } from "../../scene/iterations.ts";
import type { Scene } from "../../scene/parameters.ts";
import { sceneAt } from "../../timeline/evaluate/scene-at.ts";
import { type Clip, frameTime, type Segment } from "./clip.ts";
import { codecOf } from "./codecs.ts";

/** In cheap samples: some seconds of a software renderer. */
const WORK = 2 ** 29;
/** Steps that cost as much as all the rest of a sample. */
const STEPS_PER_SAMPLE = 400;
const FEWEST_FRAMES = 12;
const MOST_FRAMES = 1200;
/** A segment that starts cold computes one zoom image that another had already, so this many keep that to a quarter. */
const DOUBLINGS = 4;

function lengthFrom(clip: Clip, first: number): number {
  const sceneOf = (after: number): Scene => sceneAt(clip.timeline, frameTime(clip, first + after));
  const scene = sceneOf(0);
  const { size, samples, fps } = clip;
  const work =
    size.width *
    size.height *
    samples *
    (1 + (iterationLimit(scene) * formulaOf(scene.formula).cost) / STEPS_PER_SAMPLE);
  const plain = Math.round(clamp(WORK / work, clamp(fps, FEWEST_FRAMES, MOST_FRAMES), MOST_FRAMES));
  const doublingOf = ({ zoom }: Scene): number => Math.floor(log10(zoom) * Math.log2(10));
  const isSameFractal = (other: Scene): boolean => fractalKey(other, "picture") === fractalKey(scene, "picture");
  if (clip.reuse === false || sceneOf(plain).zoom === scene.zoom || !isSameFractal(sceneOf(plain))) return plain;
  // A dive is cut where its zoom image changes.
  const last = Math.max(Math.abs(doublingOf(sceneOf(plain)) - doublingOf(scene)) + 1, DOUBLINGS);
  let low = plain;
  let high = MOST_FRAMES;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const other = sceneOf(middle);
    if (isSameFractal(other) && Math.abs(doublingOf(other) - doublingOf(scene)) < last) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Copies of a segment's first frame that are encoded before it, and dropped when the segments are joined. A browser's H.264
 * encoder has no constant quantizer, and takes a coarse one until it has seen what a key frame costs. More than one
 * copy would teach it that predicted frames cost nothing, and it would overspend on a busy picture.
 */
export const primingFramesOf = (clip: Clip): number => (codecOf(clip) === "h264" ? 1 : 0);

/** They depend on the clip alone, and never on the machine's speed, so a clip is the same however it was interrupted or shared out. */
export function segmentsOf(clip: Clip): Segment[] {
  const segments: Segment[] = [];
  for (let first = 0; first < clip.frames; ) {
    const length = clip.segmentFrames ?? lengthFrom(clip, first);
    const left = clip.frames - first;
    const frames = left < 1.5 * length ? left : length;
    segments.push({ first, frames });
    first += frames;
  }
  return segments;
}
