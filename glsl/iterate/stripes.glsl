// cos(stripeDensity · arg z), the term of the stripe average (Härkönen, "On smooth fractal coloring techniques", 2007).
// The cosine is even, as the sets are. Up to a density of 17 it is a polynomial in z/|z|: see src/passes/iterate/stripes.ts.
#include "formula/real.glsl"

#ifdef STRIPE_MARK
uniform float stripeDensity;
// The polynomial's coefficients, from the constant up, and whether it is then multiplied by cos(arg z).
uniform vec3 stripeLow;
uniform vec3 stripeMiddle;
uniform vec3 stripeHigh;
uniform bool stripeIsOdd;

// For a z whose square is within a float's range.
lanes stripeOf(Complex z) {
#if STRIPE_DEGREE > 0
  // 0 has an argument of 0.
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
#endif
