// Turns an orbit's state before and after its last step into a sample of the field.
#include "iterate/convergence.glsl"
#include "lanes/field-sample.glsl"

uniform float log2Bailout;
// Whether the escape count gets a fraction that makes it continuous.
uniform bool isSmooth;
// 1/log₂(degree), for the classic smooth count. If it is 0, the count is interpolated across the last step instead,
// which suits any formula.
uniform float stepsPerDoubling;
// Whether distances are blended across the last step, so that they have no seams in any formula or under any bailout.
// Pictures do this, and measured data does not.
uniform bool blendsDistance;

// With MIXED_DEGREES, a hybrid's turns have different degrees, and `stepsPerDoubling` is that of their geometric mean.
// A step then has a length: the logarithm of its degree, over that of the mean. COUNT_SHIFT_AT is the amount by which
// the lengths of a round's earlier steps exceed their number.
#ifdef MIXED_DEGREES
lanes stepsPerDoublingFrom(Orbit before) { return stepsPerDoubling / STEP_LENGTH_AT(before.turn); }

// What to add to the count, given the last step's share. Counting each step by its length makes the sum a linear function
// of the logarithm of the potential, so that the palette's slope has no kink from one count to the next.
lanes evenFraction(lanes share, Orbit before, Orbit after) {
  return 1.0 + COUNT_SHIFT_AT(after.turn) + (share - 1.0) * STEP_LENGTH_AT(before.turn);
}
#else
lanes stepsPerDoublingFrom(Orbit before) { return lanes(stepsPerDoubling); }
#endif

// The fraction that makes an escape count continuous. It is 1 where the last z only just escaped, and 0 where the z
// before that nearly escaped.
lanes lastStepShare(Orbit before, Orbit after, lanes count) {
  // z is scaled down first, so that its square cannot overflow.
  lanes shrunk = norm(scale(escaping(after), lanes(exp2(-62.0))));
  lanes log2Size = choose(within(shrunk, 8e37), 0.5 * log2(max(shrunk, 2e-38)) + 62.0, lanes(LOG2_OVERFLOW));
  lanes classic = 1.0 + log2(log2Bailout / max(log2Size, log2Bailout)) * stepsPerDoublingFrom(before);
#ifdef PLAIN_DEGREE
  return classic;
#else
  lanes low = pick(count, lanes(0.5), lanes(0.0), logLogSize(log2Modulus(escaping(before))));
  lanes between = clamp((logLogSize(lanes(log2Bailout)) - low) / max(logLogSize(log2Size) - low, 1e-6), 0.0, 1.0);
  return choose(mask(stepsPerDoubling > 0.0), classic, between);
#endif
}

#ifdef TANGENT
struct DistanceEstimate {
  lanes log2Distance;
  // The unit vector away from the set, or 0 where the tangent has overflowed.
  Complex outward;
};

// The distance estimate |z|·ln|z| / |z′|, in which ln|z| is taken to be at least `minLog`.
DistanceEstimate estimateDistance(Orbit orbit, float minLog) {
  lanes log2Size = log2Modulus(orbit.z);
  Complex direction = scale(orbit.z, exp2(-log2Size));
  Complex gradient = gradientAlong(direction, orbit);
  lanes log2Slope = log2Modulus(gradient);
  mask isKnown = both(isInRange(orbit.z), isInRange(gradient));
  lanes log2Distance = log2Size + log2(max(log2Size * log(2.0), minLog)) - log2Slope;
  return DistanceEstimate(choose(isKnown, log2Distance, lanes(-1e3)), choose(isKnown, scale(gradient, exp2(-log2Slope)), splat(vec2(0.0))));
}
#endif

// `count` is the step at which `after` escaped, or INSIDE. A tangent times 2^log2PerPixel is z's change for one pixel.
// SHORT_ESCAPE selects a cheaper path, for scenes whose escaped z is large enough to need no blend with the z before
// it, and small enough for its square to fit a float.
FieldSample fieldOf(Orbit before, Orbit after, lanes count, lanes log2PerPixel) {
  mask isInside = below(lanes(0.5 * INSIDE), count);
#ifdef CONVERGES
  mask hasConverged = both(both(below(lanes(0.5), count), opposite(isInside)), isInBounds(after));
  Complex last = choose(hasConverged, lastMoveOf(after), after.z);
#else
  mask hasConverged = mask(false);
  Complex last = escaping(after);
#endif
#if defined(ONLY_CONVERGES)
  lanes lastShare = choose(hasConverged, convergedShare(before, after, count), lanes(0.0));
  mask hasAfter = hasConverged;
  lanes weight = lastShare;
#elif defined(SHORT_ESCAPE)
  // Only a point that begins far outside has a larger z than this.
  lanes escapedNorm = clamp(norm(after.z), bailoutSquared, 1e37);
  lanes log2Size = 0.5 * log2(escapedNorm);
  lanes lastShare = 1.0 + log2(log2Bailout / log2Size) * stepsPerDoublingFrom(before);
  mask hasAfter = opposite(isInside);
  lanes weight = clamp(lastShare, 0.0, 1.0);
#else
  lanes lastShare = lastStepShare(before, after, count);
#ifdef CONVERGES
  lastShare = choose(hasConverged, convergedShare(before, after, count), lastShare);
#endif
  // The weight of the escaped end in a blend falls to 0 as that end comes near to overflowing.
  mask hasAfter = both(isInRange(after.z), opposite(isInside));
  lanes weight = clamp(lastShare, 0.0, 1.0) * clamp((LOG2_OVERFLOW - log2Modulus(after.z)) / 40.0, 0.0, 1.0);
#endif
#ifdef MIXED_DEGREES
  lanes fraction = choose(hasConverged, lastShare, evenFraction(lastShare, before, after));
#else
  lanes fraction = lastShare;
#endif
  // INSIDE is so large that adding the fraction leaves it unchanged.
  FieldSample point = sampleOfCount(choose(mask(isSmooth), count + fraction, count));
#ifdef COUNT_FRACTION
  // For a layer that is coloured by whole counts.
  point.countFraction = fraction;
#endif

#if defined(DISTANCE) && defined(SHORT_ESCAPE)
  // The gradient of ln|z|. Its square overflows only where the distance is far too small to see.
  Complex gradient = gradientAlong(scale(after.z, 1.0 / escapedNorm), after);
  mask isKnown = both(within(norm(gradient), 1e37), hasAfter);
  lanes perSlope = 1.0 / sqrt(max(norm(gradient), 1e-30));
  point.setDistance = choose(isKnown, log2Size * log(2.0) * perSlope * exp2(-log2PerPixel), lanes(0.0));
  point.outward = choose(isKnown, scale(gradient, perSlope), splat(vec2(0.0)));
#elif defined(DISTANCE) && !defined(ONLY_CONVERGES)
  DistanceEstimate early = estimateDistance(before, 1.0);
  DistanceEstimate late = estimateDistance(after, blendsDistance ? 1.0 : 1e-3);
  lanes lateShare = pick(late.log2Distance, lanes(-500.0), lanes(0.0), choose(mask(blendsDistance), weight, lanes(1.0)));
  lanes log2Distance = mix(early.log2Distance, late.log2Distance, lateShare);
  point.setDistance = choose(isInside, lanes(0.0), exp2(clamp(log2Distance - log2PerPixel, -100.0, 90.0)));
  point.outward = add(scale(early.outward, 1.0 - lateShare), scale(late.outward, lateShare));
#endif
#if defined(DISTANCE) && defined(CONVERGES)
  lanes pixels = min(basinDistance(before, after, lastShare) * exp2(-log2PerPixel), 1e27);
  point.setDistance = choose(hasConverged, pixels, point.setDistance);
  // An orbit has no move before its first step.
  lanes afterShare = pick(count, lanes(1.5), lanes(1.0), lastShare);
  Complex outward = add(scale(towardRoot(before), 1.0 - afterShare), scale(towardRoot(after), afterShare));
  point.outward = choose(hasConverged, outward, point.outward);
#endif
  OrbitEnd end = OrbitEnd(before, after, count, hasAfter, hasConverged, last, weight);
  FINISH_STATISTICS(point, end)
  return point;
}
