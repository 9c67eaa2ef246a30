import { itemAt } from "../base/lists.ts";
import type { Family } from "../expression/family.ts";
import type { ExactPoint } from "../math/exact.ts";
import { toFixed } from "../math/fixed.ts";
import { compose, type FloatExpMatrix, IDENTITY, log2Stretch, sum, ZERO_MATRIX } from "../math/floatexp-matrix.ts";
import {
  type FixedPoint,
  type FloatExpPoint,
  fixedStep,
  log2Size,
  stepMatrix,
  toFloatExpPoint,
} from "./family-step.ts";

/** Plain JSON. */
export interface OrbitSpec {
  readonly family: Family;
  readonly z: ExactPoint;
  readonly c: ExactPoint;
  /** Whether the pixels differ in c, or else in z. */
  readonly variesC: boolean;
  readonly bits: number;
}

/** Past 2.5 every orbit of these formulas is on its way out, and the next power still fits a float. */
const LOG2_ESCAPED = Math.log2(2.5);
/** A shorter orbit would have the shader start over too often. */
const SHORTEST_CUT = 512;
/** The lowest bits of a point are rounding. */
const NOISE = 1n << 32n;

const isNoise = (difference: bigint): boolean => difference < NOISE && difference > -NOISE;

/** An orbit in arbitrary precision, worked out as far as it has been asked for. */
export class ExactOrbit {
  readonly #spec: OrbitSpec;
  readonly #c: FixedPoint;
  #z: FixedPoint;
  /** How the last point moves with a pixel's. */
  #slope: FloatExpMatrix;
  readonly #parts: number[] = [];
  /** For each point, log₂ of the radius of pixels whose image there takes in 0. */
  readonly #reach: number[] = [];
  /** Known once the orbit has escaped or settled. */
  #end = Infinity;
  #lap: { index: number; z: FixedPoint; log2Growth: number; nearest: number; log2Nearest: number };

  constructor(spec: OrbitSpec) {
    const fixed = ([re, im]: ExactPoint): FixedPoint => [toFixed(re, spec.bits), toFixed(im, spec.bits)];
    this.#spec = spec;
    this.#c = fixed(spec.c);
    this.#z = fixed(spec.z);
    this.#slope = spec.variesC ? ZERO_MATRIX : IDENTITY;
    this.#parts.push(...toFloatExpPoint(this.#z, spec.bits));
    this.#reach.push(Infinity);
    this.#lap = { index: 0, z: this.#z, log2Growth: 0, nearest: 0, log2Nearest: Infinity };
  }

  point(index: number): FloatExpPoint {
    const parts = this.#parts;
    const at = 4 * index;
    return [parts[at] ?? 0, parts[at + 1] ?? 0, parts[at + 2] ?? 0, parts[at + 3] ?? 0];
  }

  /**
   * The index of the last point that pixels within this radius need. Once their image takes in 0, a float holds their
   * whole z as finely as it held their offset, so they can start over on the orbit of 0 and lose nothing.
   * The answer does not depend on what was asked before.
   */
  lastIndexFor(log2Radius: number, limit: number): number {
    for (let index = 1; ; index++) {
      if (index === this.#reach.length) this.#step();
      const isCut = index >= SHORTEST_CUT && itemAt(this.#reach, index) < log2Radius;
      if (isCut || index >= this.#end || index >= limit) return index;
    }
  }

  #step(): void {
    const { family, variesC, bits } = this.#spec;
    const index = this.#reach.length;
    const step = stepMatrix(family, this.point(index - 1));
    const slope = compose(step, this.#slope);
    // Pixels that start over at 0 in Julia mode part from the orbit only with their first step.
    this.#slope = variesC
      ? sum(slope, IDENTITY)
      : index === 1 && slope.exponent === ZERO_MATRIX.exponent
        ? IDENTITY
        : slope;
    this.#z = fixedStep(family, this.#z, this.#c, BigInt(bits));
    const point = toFloatExpPoint(this.#z, bits);
    const size = log2Size(point);
    this.#parts.push(...point);
    this.#reach.push(size === -Infinity ? size : size - log2Stretch(this.#slope, -1));
    if (size > LOG2_ESCAPED) this.#end = index;
    else this.#watchForCycle(index, size, log2Stretch(step));
  }

  /** Brent's method. An orbit that has settled ends at its next pass by 0, where starting over is safest. */
  #watchForCycle(index: number, log2Distance: number, log2Growth: number): void {
    const lap = this.#lap;
    const z = this.#z;
    lap.log2Growth += log2Growth;
    if (log2Distance < lap.log2Nearest) {
      lap.nearest = index;
      lap.log2Nearest = log2Distance;
    }
    if (lap.log2Growth < 0 && isNoise(z[0] - lap.z[0]) && isNoise(z[1] - lap.z[1]))
      this.#end = Math.min(this.#end, index + lap.nearest - lap.index);
    if (index > 1.5 * lap.index) this.#lap = { index, z, log2Growth: 0, nearest: index, log2Nearest: Infinity };
  }
}
