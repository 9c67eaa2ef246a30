// Turns the two ends of an orbit's last step into the field. Channel 0 is the count; each other is a #define.
#include "iterate/marks.glsl"
#include "iterate/sheets.glsl"

uniform float log2Bailout;
uniform bool isSmooth;
// 1/log₂(degree), for the classic smooth count. If 0, the count is interpolated across the last step, which suits any formula.
uniform float stepsPerDoubling;
// Distances that are for a picture are blended across the last step, so that they have no seams in any formula or under any bailout.
uniform bool blendsDistance;

// log₂ log₂ |z| for a large z, and defined for a small one.
lanes height(lanes log2Size) { return log2(log2(2.0 + exp2(log2Size))); }

// What to add to an escape count to make it continuous: 1 where the last z only just escaped, and 0 where the one before nearly did.
lanes lastStepShare(Orbit before, Orbit after, lanes count) {
  // Shrunk, so that the square of any float is one too.
  lanes shrunk = norm(scale(escaping(after), lanes(exp2(-62.0))));
  lanes log2Size = choose(within(shrunk, 8e37), 0.5 * log2(max(shrunk, 2e-38)) + 62.0, lanes(LOG2_OVERFLOW));
  lanes classic = 1.0 + log2(log2Bailout / max(log2Size, log2Bailout)) * stepsPerDoubling;
#ifdef PLAIN_DEGREE
  return classic;
#else
  lanes low = pick(count, lanes(0.5), lanes(0.0), height(log2Modulus(escaping(before))));
  lanes between = clamp((height(lanes(log2Bailout)) - low) / max(height(log2Size) - low, 1e-6), 0.0, 1.0);
  return choose(mask(stepsPerDoubling > 0.0), classic, between);
#endif
}

#ifdef TANGENT
struct Estimate {
  lanes log2Distance;
  // Of length 1, away from the set; 0 where the tangent has overflowed.
  Complex outward;
};

// |z|·ln|z| / |z′|, where ln|z| is taken to be at least `leastLog`.
Estimate estimate(Orbit orbit, float leastLog) {
  lanes log2Size = log2Modulus(orbit.z);
  Complex direction = scale(orbit.z, exp2(-log2Size));
#ifdef SKEW_TANGENT
  Complex gradient = Complex(dotProduct(direction, orbit.dx), dotProduct(direction, orbit.dy));
#else
  Complex gradient = Complex(dotProduct(direction, orbit.dx), dotProduct(direction, timesI(orbit.dx)));
#endif
  lanes log2Slope = log2Modulus(gradient);
  mask isKnown = both(isInRange(orbit.z), isInRange(gradient));
  lanes log2Distance = log2Size + log2(max(log2Size * log(2.0), leastLog)) - log2Slope;
  return Estimate(choose(isKnown, log2Distance, lanes(-1e3)), choose(isKnown, scale(gradient, exp2(-log2Slope)), splat(vec2(0.0))));
}
#endif

#ifdef STRIPE_MARK
lanes meanStripe(Orbit orbit, lanes steps) {
  return orbit.stripe * (1.0 - STRIPE_MEMORY) / (1.0 - exp2(max(steps, 1.0) * log2(STRIPE_MEMORY)));
}
#endif

// `count` is the step at which `after` escaped, or INSIDE. The tangents times 2^log2PerPixel are z's change for one pixel.
void writeField(Orbit before, Orbit after, lanes count, lanes log2PerPixel) {
  mask isInside = below(lanes(0.5 * INSIDE), count);
  STORE(sheets, 0, count);
  // INSIDE is too large for the share to change it.
  if (isSmooth) STORE(sheets, 0, count + lastStepShare(before, after, count));

  // How much the escaped end counts in a blend: nothing by the time that it overflows.
  mask hasAfter = both(isInRange(after.z), opposite(isInside));
  lanes share = clamp(lastStepShare(before, after, count), 0.0, 1.0);
  lanes weight = share * clamp((LOG2_OVERFLOW - log2Modulus(after.z)) / 40.0, 0.0, 1.0);
#ifdef TANGENT
  Estimate early = estimate(before, 1.0);
  Estimate late = estimate(after, mix(1e-3, 1.0, blendsDistance));
  lanes lateShare = pick(late.log2Distance, lanes(-500.0), lanes(0.0), choose(mask(blendsDistance), weight, lanes(1.0)));
  Complex outward = add(scale(early.outward, 1.0 - lateShare), scale(late.outward, lateShare));
  Estimate last = Estimate(mix(early.log2Distance, late.log2Distance, lateShare), outward);
#endif
#ifdef DISTANCE
  STORE(sheets, DISTANCE, choose(isInside, lanes(0.0), exp2(clamp(last.log2Distance - log2PerPixel, -100.0, 90.0))));
#endif
#ifdef OUTWARD
  STORE(sheets, OUTWARD, last.outward.re);
  STORE(sheets, OUTWARD + 1, last.outward.im);
#endif
#ifdef TRAP
  STORE(sheets, TRAP, sqrt(min(before.trap, 1e4)));
#endif
#ifdef STRIPE
  lanes earlyStripe = meanStripe(before, count - 1.0);
  STORE(sheets, STRIPE, choose(hasAfter, mix(earlyStripe, meanStripe(after, count), weight), earlyStripe));
#endif
#ifdef CELL
  STORE(sheets, CELL, choose(both(hasAfter, below(escaping(after).im, lanes(0.0))), lanes(1.0), lanes(0.0)));
#endif
#if defined(INNER_ANGLE)
  STORE(sheets, INNER, argument(before.nearest) / (2.0 * PI));
#elif defined(INNER_PERIOD)
  STORE(sheets, INNER, before.nearestStep);
#elif defined(INNER)
  STORE(sheets, INNER, log2Modulus(before.nearest) + before.nearestShrink);
#endif
}
