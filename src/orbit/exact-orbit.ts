import { itemAt } from "../base/lists.ts";
import { type Families, type Family, familyAt } from "../expression/family.ts";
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

/** All that decides a reference orbit. It is plain JSON, so it can be sent to a worker and serve as a cache key. */
export interface OrbitSpec {
  readonly families: Families;
  readonly z: ExactPoint;
  readonly c: ExactPoint;
  /** True if pixels differ in c, as in the Mandelbrot set. False if they differ in the first z, as in a Julia set. */
  readonly variesC: boolean;
  /** The fractional bits of the fixed-point arithmetic. */
  readonly bits: number;
}

/** Past a radius of 2.5 every orbit of these formulas escapes, and the next power of z still fits a float. */
const LOG2_ESCAPED = Math.log2(2.5);
/** An orbit is never truncated to fewer points than this, since the shader would then rebase too often. */
const MIN_TRUNCATED_LENGTH = 512;
/** Fixed-point numbers that differ by less than this count as equal, since their lowest bits are rounding error. */
const ROUNDING_NOISE = 1n << 32n;

const isNoise = (difference: bigint): boolean => difference < ROUNDING_NOISE && difference > -ROUNDING_NOISE;

/** The state of Brent's cycle detection since its last checkpoint. */
interface CycleSearch {
  /** The checkpoint, with which each later point is compared. */
  readonly index: number;
  readonly z: FixedPoint;
  /** log₂ of the factor by which an offset has grown since the checkpoint. It is negative round an attracting cycle. */
  log2Growth: number;
  /** The point since the checkpoint that is nearest to 0, and log₂ of its modulus. */
  nearestIndex: number;
  log2Nearest: number;
}

function cycleSearchFrom(index: number, z: FixedPoint): CycleSearch {
  return { index, z, log2Growth: 0, nearestIndex: index, log2Nearest: Infinity };
}

/** A reference orbit in arbitrary precision. Its points are computed on demand, and kept as floatexp numbers. */
export class ExactOrbit {
  readonly #spec: OrbitSpec;
  readonly #firstTurn: number;
  readonly #c: FixedPoint;
  /** The last point that has been computed. */
  #z: FixedPoint;
  /** The derivative of the last point by the variable in which pixels differ. */
  #derivative: FloatExpMatrix;
  /** The four numbers of each point's `FloatExpPoint`, one point after another. */
  readonly #parts: number[] = [];
  /** For each point, log₂ of the radius of the smallest disc of pixels whose image at that iteration contains 0. */
  readonly #log2CriticalRadii: number[] = [];
  /** The index of the orbit's last point. It is known once the orbit has escaped or has become periodic. */
  #end = Infinity;
  #cycleSearch: CycleSearch;

  /** `firstTurn` is the turn of a hybrid with which the orbit begins. */
  constructor(spec: OrbitSpec, firstTurn = 0) {
    const fixed = ([re, im]: ExactPoint): FixedPoint => [toFixed(re, spec.bits), toFixed(im, spec.bits)];
    this.#spec = spec;
    this.#firstTurn = firstTurn;
    this.#c = fixed(spec.c);
    this.#z = fixed(spec.z);
    this.#derivative = spec.variesC ? ZERO_MATRIX : IDENTITY;
    this.#parts.push(...toFloatExpPoint(this.#z, spec.bits));
    this.#log2CriticalRadii.push(Infinity);
    this.#cycleSearch = cycleSearchFrom(0, this.#z);
  }

  point(index: number): FloatExpPoint {
    const parts = this.#parts;
    const at = 4 * index;
    return [parts[at] ?? 0, parts[at + 1] ?? 0, parts[at + 2] ?? 0, parts[at + 3] ?? 0];
  }

  /** The family of the step that leaves this point. */
  familyAt(index: number): Family {
    return familyAt(this.#spec.families, this.#firstTurn + index);
  }

  /**
   * The index of the last point that pixels within this radius need, up to `limit`. Once the image of their disc
   * contains 0, a float holds their whole z as finely as it held their offset, so they can rebase onto the critical
   * orbit with no loss. The result does not depend on earlier calls.
   */
  lastIndexFor(log2Radius: number, limit: number): number {
    for (let index = 1; ; index++) {
      if (index === this.#log2CriticalRadii.length) this.#step();
      const isTruncated = index >= MIN_TRUNCATED_LENGTH && itemAt(this.#log2CriticalRadii, index) < log2Radius;
      if (isTruncated || index >= this.#end || index >= limit) return index;
    }
  }

  #step(): void {
    const { variesC, bits } = this.#spec;
    const index = this.#log2CriticalRadii.length;
    const family = this.familyAt(index - 1);
    const step = stepMatrix(family, this.point(index - 1));
    const derivative = compose(step, this.#derivative);
    // A Julia set's critical orbit has a derivative of 0 after its first step, so its offsets are measured from point 1.
    const leavesCriticalPoint = index === 1 && derivative.exponent === ZERO_MATRIX.exponent;
    if (variesC) this.#derivative = sum(derivative, IDENTITY);
    else this.#derivative = leavesCriticalPoint ? IDENTITY : derivative;
    this.#z = fixedStep(family, this.#z, this.#c, BigInt(bits));
    const point = toFloatExpPoint(this.#z, bits);
    const size = log2Size(point);
    this.#parts.push(...point);
    this.#log2CriticalRadii.push(size === -Infinity ? size : size - log2Stretch(this.#derivative, -1));
    if (size > LOG2_ESCAPED) this.#end = index;
    else this.#detectCycle(index, size, log2Stretch(step));
  }

  /**
   * Brent's method. An orbit that has become periodic ends at its next point nearest to 0, where rebasing is safest.
   */
  #detectCycle(index: number, log2Distance: number, log2Growth: number): void {
    const search = this.#cycleSearch;
    const z = this.#z;
    search.log2Growth += log2Growth;
    if (log2Distance < search.log2Nearest) {
      search.nearestIndex = index;
      search.log2Nearest = log2Distance;
    }
    // The same z at another turn of a hybrid is no cycle.
    const isSameTurn = (index - search.index) % this.#spec.families.length === 0;
    const hasReturned = isSameTurn && isNoise(z[0] - search.z[0]) && isNoise(z[1] - search.z[1]);
    if (search.log2Growth < 0 && hasReturned)
      this.#end = Math.min(this.#end, index + search.nearestIndex - search.index);
    if (index > 1.5 * search.index) this.#cycleSearch = cycleSearchFrom(index, z);
  }
}
