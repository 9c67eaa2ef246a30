// The orbit of a picture's point, with its derivatives: in fixed point for the formulas that zoom deep, and in doubles
// for any other. Derivatives are real 2×2 matrices, so that formulas with conj and abs need no case of their own.
import { Failure } from "../base/failure.ts";
import { derivative } from "../expression/derivative.ts";
import { type Families, familyAt, highestPower } from "../expression/family.ts";
import { formulaOf } from "../expression/formula.ts";
import { evaluatePlane, planeOf } from "../expression/plane.ts";
import { evaluate } from "../expression/tree.ts";
import { type Complex, modulus, polar } from "../math/complex.ts";
import { log10, toVector } from "../math/exact.ts";
import { toFixed } from "../math/fixed.ts";
import { compose, type FloatExpMatrix, floatExpMatrix, IDENTITY, sum, ZERO_MATRIX } from "../math/floatexp-matrix.ts";
import { type FixedPoint, fixedStep, inUnits, stepMatrix, toFloatExpPoint } from "../orbit/family-step.ts";
import { freeValues, startsAtC, sumsTangents } from "../scene/fractal.ts";
import type { Scene } from "../scene/parameters.ts";
import { hasPlane } from "../scene/placement.ts";

export interface OrbitPoint {
  readonly z: Complex;
  readonly exact: FixedPoint;
  /** The derivative of z by the z before it. */
  readonly byPrevious: FloatExpMatrix;
  /** The derivative of z by the camera's w, which is called the point here. */
  readonly byPoint: FloatExpMatrix;
}

export interface Dynamics {
  readonly scene: Scene;
  /** The fractional bits of every fixed-point number. */
  readonly bits: number;
  /** log₂ of the distance to which a point can be located. */
  readonly log2Accuracy: number;
  /** Whether more bits can be had for the asking. */
  readonly isExact: boolean;
  /** Yields z₀, z₁ and so on, until the orbit is far past the bailout or is not finite. */
  orbitOf(point: FixedPoint): Generator<OrbitPoint>;
}

const DOUBLES = { bits: 192, log2Accuracy: -44 };
/** Bits beyond the accuracy, for the rounding errors of a long orbit. */
const SPARE_BITS = 64;
/** In the whole Julia set, orbits are expected to pass as near to 0 as 2 to the minus this. */
const NEAR_ZERO_BITS = 16;
/** Orbits go on past the bailout, since Newton's method may step there on its way to a point that does not escape. */
const FAR = { escaping: 1e6, converging: 1e100 };

/** mantissa · 2^exponent in fixed point, for a mantissa of moderate size. */
export function fixedOf([re, im]: Complex, exponent: number, bits: number): FixedPoint {
  const whole = Math.floor(exponent);
  const part = (value: number): bigint =>
    BigInt(Math.round(value * 2 ** (128 + exponent - whole))) << BigInt(bits + whole - 128);
  return [part(re), part(im)];
}

/** The point at a distance of 2^log2Distance from another, in the direction of `angle` radians. */
export function moved([x, y]: FixedPoint, log2Distance: number, angle: number, bits: number): FixedPoint {
  const [re, im] = fixedOf(polar(1, angle), log2Distance, bits);
  return [x + re, y + im];
}

export const minus = (a: FixedPoint, b: FixedPoint): FixedPoint => [a[0] - b[0], a[1] - b[1]];

export const toComplex = (point: FixedPoint, bits: number): Complex => inUnits(toFloatExpPoint(point, bits), 0);

function familyDynamics(scene: Scene, families: Families, log2Accuracy: number, multiplicity?: number): Dynamics {
  const isJulia = scene.mode === "julia";
  // An orbit through 0 raises the offsets of a Julia set's points to the power, and one that passes near 0 loses bits too.
  const power = isJulia ? highestPower(families) : 1;
  const lostBits = (power - 1) * (Math.max(log10(scene.zoom), 0) * Math.log2(10) + NEAR_ZERO_BITS);
  const bits = Math.ceil(SPARE_BITS + lostBits - log2Accuracy * (multiplicity ?? power));
  const [re, im] = isJulia ? scene.c : scene.start;
  const constant: FixedPoint = [toFixed(re, bits), toFixed(im, bits)];
  function* orbitOf(point: FixedPoint): Generator<OrbitPoint> {
    let exact = isJulia ? point : constant;
    let byPoint = isJulia ? IDENTITY : ZERO_MATRIX;
    let byPrevious = IDENTITY;
    for (let step = 0; ; step++) {
      const family = familyAt(families, step);
      const rounded = toFloatExpPoint(exact, bits);
      const z = inUnits(rounded, 0);
      if (!(modulus(z) < FAR.escaping)) return;
      yield { z, exact, byPrevious, byPoint };
      byPrevious = stepMatrix(family, rounded);
      byPoint = sum(compose(byPrevious, byPoint), isJulia ? ZERO_MATRIX : IDENTITY);
      exact = fixedStep(family, exact, isJulia ? constant : point, BigInt(bits));
    }
  }
  return { scene, bits, log2Accuracy, isExact: true, orbitOf };
}

function treeDynamics(scene: Scene): Dynamics {
  const { bits } = DOUBLES;
  const { turns } = formulaOf(scene.formula);
  const steps = turns.map((tree) => ({ tree, tangent: derivative(tree) }));
  const isJulia = scene.mode === "julia";
  const beginsAtPoint = isJulia || startsAtC(scene);
  const far = scene.escape === "converge" ? FAR.converging : Math.max(FAR.escaping, scene.bailout);
  const ZERO: Complex = [0, 0];
  function* orbitOf(point: FixedPoint): Generator<OrbitPoint> {
    const {
      point: pixel,
      perRe,
      perIm,
    } = evaluatePlane(planeOf(scene.plane), freeValues(scene), toComplex(point, bits));
    const pixelByPoint = floatExpMatrix(perRe[0], perIm[0], perRe[1], perIm[1], 0);
    let z = beginsAtPoint ? pixel : toVector(scene.start);
    let byPoint = beginsAtPoint ? pixelByPoint : ZERO_MATRIX;
    let byPrevious = IDENTITY;
    const values: Record<string, Complex> = { ...freeValues(scene), pixel, c: isJulia ? toVector(scene.c) : pixel };
    for (;;) {
      for (const { tree, tangent } of steps) {
        if (!(modulus(z) < far) || Number.isNaN(byPoint.exponent)) return;
        yield { z, exact: fixedOf(z, 0, bits), byPrevious, byPoint };
        values.z = z;
        const jacobian = (by: "z" | "pixel"): FloatExpMatrix => {
          const along = (move: Complex): Complex => {
            values.dz = by === "z" ? move : ZERO;
            values.dpixel = by === "pixel" ? move : ZERO;
            values.dc = isJulia ? ZERO : values.dpixel;
            return evaluate(tangent, values);
          };
          const [a, c] = along([1, 0]);
          const [b, d] = along([0, 1]);
          return floatExpMatrix(a, b, c, d, 0);
        };
        byPrevious = jacobian("z");
        byPoint = sum(compose(byPrevious, byPoint), compose(jacobian("pixel"), pixelByPoint));
        z = evaluate(tree, values);
      }
    }
  }
  return { scene, ...DOUBLES, isExact: false, orbitOf };
}

/** Throws if no zoom into the scene can repeat, wherever it is aimed. */
export function assertCanRepeat(scene: Scene): void {
  const { reads } = formulaOf(scene.formula);
  if (reads.n) throw new Failure("A formula with n changes at every step, so no zoom into it repeats.");
  if (reads.zprev)
    throw new Failure("An endless zoom needs a formula whose next z depends on this z alone, and this one has zprev.");
  if (sumsTangents(scene))
    throw new Failure(
      `Derivatives grow with the zoom, so with "escape": "${scene.escape}" no zoom repeats. Set "escape" to "radius".`,
    );
}

/**
 * `log2Accuracy` is the accuracy that is wanted, for a root of this multiplicity if that is known. A formula that is
 * followed in doubles has only their accuracy.
 */
export function dynamicsOf(scene: Scene, log2Accuracy: number, multiplicity?: number): Dynamics {
  const { families } = formulaOf(scene.formula);
  if (!families || hasPlane(scene)) return treeDynamics(scene);
  return familyDynamics(scene, families, log2Accuracy, multiplicity);
}

/** z₀ up to the z of this step. Undefined if the orbit ends before that. */
export function orbitTo(dynamics: Dynamics, point: FixedPoint, step: number): OrbitPoint[] | undefined {
  const orbit: OrbitPoint[] = [];
  for (const each of dynamics.orbitOf(point)) if (orbit.push(each) > step) return orbit;
  return undefined;
}
