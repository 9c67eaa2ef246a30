// cos(n·θ) without trigonometry, for stripes.glsl. With u = cos²θ − ½, it is a polynomial in u of degree n/2
// for an even n, and cos θ times one of degree (n − 1)/2 for an odd n (Chebyshev's, of the first and third kinds).

/** The degrees that the shader is compiled for. Past the last, the terms cancel by more than a float can resolve. */
const DEGREES = [2, 8];
const COEFFICIENTS = 9;

/** The degree of the polynomial that the shader uses for a density, or 0 where it has to compute the angle itself. */
export function stripeDegree(density: number): number {
  return DEGREES.find((degree) => Math.round(density) <= 2 * degree + 1) ?? 0;
}

/** The coefficients for a whole density, from the constant up, by cos((n + 2)θ) = 4u·cos(nθ) − cos((n − 2)θ). */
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
