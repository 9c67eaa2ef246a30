// The triangle inequality average (Mitchell; see Härkönen, "On smooth fractal coloring techniques", 2007). Each z is a sum
// f + c, so |z| lies between ||f| − |c|| and |f| + |c|. A step's term says where, from −1 to 1.
#ifdef ITERATE
#include "src/features/colorings/orbit-average.glsl"

// `triangleTerm` in triangle-average.ts is the same function.
lanes triangleTerm(Complex z, Complex exactC) {
  // The offset gives c = 0 a direction, along which the term is the cosine of arg z.
  Complex c = Complex(exactC.re + 1e-15, exactC.im);
  Complex f = subtract(z, c);
  lanes fSize = sqrt(max(norm(f), 1e-36));
  lanes cSize = sqrt(max(norm(c), 1e-36));
  lanes zSize = sqrt(max(norm(z), 1e-36));
  // This is (|z| − least) / (most − least), rearranged by the law of cosines so that a huge z loses no digits.
  lanes cosine = dotProduct(f, c) / (fSize * cSize);
  lanes share = max(fSize, cSize) * (1.0 + cosine) / (zSize + abs(fSize - cSize));
  // The bound holds down the rounding error near z = 0. A tiny f has no trustworthy direction, so its term fades to 0.
  share = clamp(share, lanes(0.0), 0.5 * zSize / min(fSize, cSize));
  return (2.0 * share - 1.0) * min(fSize / (SHORTEST_SIDE * cSize), 1.0);
}

void accumulateTriangle(inout Orbit orbit) {
  orbit.triangleSum = orbit.triangleSum * AVERAGE_MEMORY + triangleTerm(orbit.z, cOf(orbit));
}

void finishTriangle(inout FieldSample point, OrbitEnd end) {
  Orbit late = withEscapedZ(end);
  accumulateTriangle(late);
  // A point that begins outside the bailout takes no step, and has no term.
  point.triangleMean = smoothMean(end, end.before.triangleSum, late.triangleSum) * min(end.count, 1.0);
}

void lookUpTriangle(inout FieldSample rest, Orbit orbit, lanes steps, lanes restSteps) {
  rest.triangleMean = joinedMean(orbit.triangleSum, steps, rest.triangleMean, restSteps);
}

#ifdef PERTURBED
void applyTriangleSummary(inout Orbit orbit, float steps, vec4 summary) {
  float decay = decayOver(steps);
  orbit.triangleSum = orbit.triangleSum * decay + summary.x;
#ifdef CURVATURE
  orbit.triangleSumSlopeRe *= decay;
  orbit.triangleSumSlopeIm *= decay;
#endif
}
#endif

#ifdef CURVATURE
// Across a block, log z changes by offset · z′/z. The term's slopes by arg z and by log |z| are finite differences.
void accumulateTriangleSlope(inout Orbit orbit, Complex relativeTangent) {
  const float NUDGE = 1e-3;
  Complex c = cOf(orbit);
  float term = triangleTerm(orbit.z, c);
  float turned = triangleTerm(multiply(orbit.z, Complex(1.0, NUDGE)), c);
  float stretched = triangleTerm(scale(orbit.z, 1.0 + NUDGE), c);
  Complex slope = multiply(Complex((turned - term) / NUDGE, (stretched - term) / NUDGE), relativeTangent);
  orbit.triangleSumSlopeRe = orbit.triangleSumSlopeRe * AVERAGE_MEMORY + slope.re;
  orbit.triangleSumSlopeIm = orbit.triangleSumSlopeIm * AVERAGE_MEMORY + slope.im;
}
#endif
#endif

#ifdef SHADE
uniform float triangleAverage;

void shiftPaletteByTriangle(inout lanes position, FieldSample point) {
  position += triangleAverage * point.triangleMean * paletteScale;
}
#endif
