// The stripe average (Härkönen, "On smooth fractal coloring techniques", 2007): a mean of cos(stripeDensity · arg z) along
// the orbit. The cosine is even, as the sets are. Up to a density of 17 it is a polynomial: see stripe-polynomial.ts.
#ifdef ITERATE
#include "src/features/colorings/orbit-average.glsl"

uniform float stripeDensity;
// The polynomial's coefficients, from the constant up, and whether its value is then multiplied by cos(arg z).
uniform vec3 stripeLow;
uniform vec3 stripeMiddle;
uniform vec3 stripeHigh;
uniform bool stripeIsOdd;

// One term of the average, for a z whose square is within a float's range.
lanes stripeOf(Complex z) {
#if STRIPE_DEGREE > 0
  // The offset gives z = 0 an argument of 0.
  lanes re = z.re + 1e-18;
  lanes cosine = re / sqrt(max(re * re + z.im * z.im, 1e-37));
  lanes u = cosine * cosine - 0.5;
#if STRIPE_DEGREE > 2
  lanes high = stripeHigh.x + u * (stripeHigh.y + u * stripeHigh.z);
  lanes rest = stripeLow.z + u * (stripeMiddle.x + u * (stripeMiddle.y + u * (stripeMiddle.z + u * high)));
#else
  lanes rest = lanes(stripeLow.z);
#endif
  return (stripeLow.x + u * (stripeLow.y + u * rest)) * choose(mask(stripeIsOdd), cosine, lanes(1.0));
#else
  return cis(stripeDensity * argument(z)).re;
#endif
}

lanes stripeOfAnySize(Complex z) { return stripeOf(scale(z, 1.0 / max(largerPart(z), 1e-37))); }

void accumulateStripes(inout Orbit orbit) {
#ifdef PERTURBED
  // A deep orbit passes so near to 0 that the square of z underflows.
  orbit.stripeSum = orbit.stripeSum * AVERAGE_MEMORY + stripeOfAnySize(orbit.z);
#else
  orbit.stripeSum = orbit.stripeSum * AVERAGE_MEMORY + stripeOf(orbit.z);
#endif
}

void finishStripes(inout FieldSample point, OrbitEnd end) {
  // `end.after.stripeSum` is of no use here, since the square of an escaped z may have overflowed.
  lanes lateSum = end.before.stripeSum * AVERAGE_MEMORY + stripeOfAnySize(end.after.z);
  point.stripeAverage = smoothMean(end, end.before.stripeSum, lateSum);
}

void lookUpStripes(inout FieldSample rest, Orbit orbit, lanes steps, lanes restSteps) {
  rest.stripeAverage = joinedMean(orbit.stripeSum, steps, rest.stripeAverage, restSteps);
}

void applyStripeSummary(inout Orbit orbit, float steps, vec4 summary) {
  float decay = exp2(log2(AVERAGE_MEMORY) * steps);
  orbit.stripeSum = orbit.stripeSum * decay + summary.x;
#ifdef CURVATURE
  orbit.stripeSumSlopeRe *= decay;
  orbit.stripeSumSlopeIm *= decay;
#endif
}

#ifdef CURVATURE
// Across a block, the angle of z changes by Im(offset · z′/z).
void accumulateStripeSlope(inout Orbit orbit, Complex relativeTangent) {
  float perRadian = -stripeDensity * cis(stripeDensity * argument(orbit.z)).im;
  orbit.stripeSumSlopeRe = orbit.stripeSumSlopeRe * AVERAGE_MEMORY + relativeTangent.re * perRadian;
  orbit.stripeSumSlopeIm = orbit.stripeSumSlopeIm * AVERAGE_MEMORY + relativeTangent.im * perRadian;
}
#endif
#endif

#ifdef SHADE
uniform float stripes;

void shiftPaletteByStripes(inout lanes position, FieldSample point) {
  position += stripes * point.stripeAverage * (0.18 * paletteScale);
}

void shadeStripes(inout Color color, FieldSample point) {
  color = brighten(color, 1.0 + 0.75 * (stripes * point.stripeAverage), lanes(0.0));
}
#endif
