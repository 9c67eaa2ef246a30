// Measures a loop's seam on a few rows of its two pictures. The CPU engine draws them, so every colouring is judged by
// its own shader.

import { renderBand } from "../cpu/band-renderer.ts";
import { ShaderRunner } from "../cpu/shader-runner.ts";
import type { Size } from "../math/geometry.ts";
import { effectsOff } from "../scene/features.ts";
import { withoutImageTrap } from "../scene/image-trap.ts";
import type { Scene } from "../scene/parameters.ts";
import { SHADER_FILES } from "../shader/files.ts";

/** The rows, as shares of the height. None runs through the centre, or mirrors another. */
const ROWS = [0.04, 0.21, 0.37, 0.46, 0.58, 0.73, 0.9];
const LONGER_SIDE = 256;
/** Two smooth counts agree if they differ by less than this. */
const COUNT_TOLERANCE = 0.02;
/** The share of the differences that is ignored as noise, from the largest down. */
const OUTLIERS = 0.02;

const runner = new ShaderRunner(SHADER_FILES);

function sample(job: Parameters<typeof renderBand>[1]["job"], size: Size): number[] {
  const scale = LONGER_SIDE / Math.max(size.width, size.height);
  const width = Math.ceil(size.width * scale);
  const height = Math.ceil(size.height * scale);
  return ROWS.flatMap((share) => [
    ...renderBand(runner, { job, band: { width, height, firstRow: Math.floor(share * height), rows: 1 } }),
  ]);
}

/** Smooth counts from all over a picture of this shape, with −1 for the inside. */
export function sampleCounts(scene: Scene, size: Size): number[] {
  return sample({ scene, kind: "smooth" }, size);
}

/**
 * The indices of the samples whose counts are `steps` higher in the last picture, or that are inside in both. The others
 * fall on detail far finer than a pixel, where single samples differ though their mean does not.
 */
export function matchingSamples(first: readonly number[], last: readonly number[], steps: number): number[] {
  return [...first.keys()].filter((index) => {
    const before = first[index] ?? 0;
    const after = last[index] ?? 0;
    return before === -1 ? after === -1 : Math.abs(after - before - steps) < COUNT_TOLERANCE;
  });
}

/** The root mean square difference between two scenes' colours at some of the samples, in 8-bit levels. */
export function colorDifference(first: Scene, last: Scene, size: Size, indices: readonly number[]): number {
  const colorsOf = (scene: Scene): number[] =>
    sample({ shots: { scene: { ...withoutImageTrap(scene), ...effectsOff(() => true) }, samples: 1 } }, size);
  const before = colorsOf(first);
  const after = colorsOf(last);
  const squareAt = (at: number): number => ((before[at] ?? 0) - (after[at] ?? 0)) ** 2;
  const squares = indices.map((index) => squareAt(4 * index) + squareAt(4 * index + 1) + squareAt(4 * index + 2));
  const kept = squares.sort((a, b) => a - b).slice(0, Math.ceil(squares.length * (1 - OUTLIERS)));
  return Math.sqrt(kept.reduce((all, each) => all + each, 0) / (3 * kept.length));
}
