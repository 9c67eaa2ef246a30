// The curvature average (Jones; see Härkönen, "On smooth fractal coloring techniques", 2007): a mean of the angles by
// which the path 0, z₁, z₂… turns. A step's term is −1 for going straight on, and 1 for turning back.
#ifdef ITERATE
#include "src/features/colorings/orbit-average.glsl"

void accumulateTurning(inout Orbit orbit) {
  // The bounds keep the squares finite in a formula that has no bailout.
  Complex z = Complex(clamp(orbit.z.re, -2e18, 2e18), clamp(orbit.z.im, -2e18, 2e18));
  Complex move = subtract(z, Complex(orbit.cornerRe, orbit.cornerIm));
  // A heading is a unit vector, except that a tiny move has no trustworthy direction and gets a shorter one.
  Complex heading = scale(move, inversesqrt(max(norm(move), SHORTEST_MOVE * SHORTEST_MOVE)));
  Complex turn = multiply(heading, Complex(orbit.headingRe, -orbit.headingIm));
  lanes term = (abs(argument(turn)) * (2.0 / PI) - 1.0) * sqrt(norm(turn));
  orbit.turningSum = orbit.turningSum * AVERAGE_MEMORY + term;
  orbit.cornerRe = z.re;
  orbit.cornerIm = z.im;
  orbit.headingRe = heading.re;
  orbit.headingIm = heading.im;
}

void finishTurning(inout FieldSample point, OrbitEnd end) {
  Orbit late = withEscapedZ(end);
  accumulateTurning(late);
  point.turningMean = smoothMean(end, end.before.turningSum, late.turningSum);
}

#ifdef PERTURBED
// See `summaryOfStep` in curvature-average.ts.
void applyTurningSummary(inout Orbit orbit, float steps, vec4 summary) {
  float lengthCode = floor(summary.w / 8.0 + 0.5);
  Complex heading = scale(cis(summary.w - 8.0 * lengthCode), lengthCode / 255.0);
  orbit.turningSum = orbit.turningSum * decayOver(steps) + summary.x;
  orbit.cornerRe = summary.y;
  orbit.cornerIm = summary.z;
  orbit.headingRe = heading.re;
  orbit.headingIm = heading.im;
}
#endif
#endif

#ifdef SHADE
uniform float curvatureAverage;

void shiftPaletteByTurning(inout lanes position, FieldSample point) {
  position += curvatureAverage * point.turningMean * paletteScale;
}
#endif
