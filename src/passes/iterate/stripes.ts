// cos(n·θ) without trigonometry, for glsl/iterate/stripes.glsl. With u = cos²θ − ½, it is a polynomial in u of degree n/2
// for an even n, and cos θ times one of degree (n − 1)/2 for an odd n (Chebyshev's, of the first and third kinds).
import type { Uniforms } from "../shader/uniforms.ts";

/** The degrees that the shader is compiled for. Past the last, the terms cancel by more than a float can bear. */
const DEGREES = [2, 8];
const COEFFICIENTS = 9;

/** A density for each program that stripes may need. */
export const STRIPE_DENSITIES = [5, 17, 64];

/** 0 where the angle itself has to be worked out. */
export function stripeDegree(density: number): number {
  return DEGREES.find((degree) => Math.round(density) <= 2 * degree + 1) ?? 0;
}

/** About how many times the work of z² + c a stripe adds to a step. */
export function stripeCost(density: number): number {
  const degree = stripeDegree(density);
  return degree > 0 ? 1.5 + degree / 4 : 8;
}

/** From the constant up, by cos((n + 2)θ) = 4u·cos(nθ) − cos((n − 2)θ). */
export function stripeCoefficients(density: number): number[] {
  const one = Array.from({ length: COEFFICIENTS }, (_, power) => (power === 0 ? 1 : 0));
  // cos(−θ)/cos θ is 1, and cos(−2θ) is 2u.
  let previous: number[] = density % 2 === 1 ? one : one.map((_, power) => (power === 1 ? 2 : 0));
  let current: number[] = one;
  for (let reached = density % 2; reached < density; reached += 2) {
    const next = previous.map((coefficient, power) => 4 * (current[power - 1] ?? 0) - coefficient);
    previous = current;
    current = next;
  }
  return current;
}

/** For a whole density. */
export function stripeUniforms(density: number): Uniforms {
  const coefficients = stripeCoefficients(density);
  return {
    stripeLow: coefficients.slice(0, 3),
    stripeMiddle: coefficients.slice(3, 6),
    stripeHigh: coefficients.slice(6, 9),
    stripeIsOdd: density % 2 === 1,
  };
}
