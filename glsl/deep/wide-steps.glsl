// Single steps for an offset of any size. They are slow, and are for where neither a skip nor floats will do.
#include "deep/difference.glsl"
#include "deep/skip.glsl"

// Z + δ, in units of 2^exponent.
Complex wholeZ(Track track, WidePoint reference, int exponent) {
  return add(inUnits(reference, exponent), scale(track.delta, powerOfTwo(track.exponent - exponent)));
}

// Takes at least one step, which tells whether the orbit escapes here; then more, to where a skip can begin.
void runWideSteps(inout Track track, Complex dc) {
  WidePoint reference = pointAt(track.index);
  bool isTiny;
  do {
    if (isEnd(track.index)) setExponent(track, max(track.exponent, exponentOf(reference)));
    Complex z = wholeZ(track, reference, track.exponent);
    startOver(track, any(bvec2(norm(z) < norm(track.delta), isEnd(track.index))), z);
    if (track.index == 0) {
      reference = WidePoint(splat(vec2(0.0)), ivec2(ZERO_EXPONENT));
      normalise(track);
    }

    int unit = max(exponentOf(reference), track.exponent);
    Complex scaled = wholeZ(track, reference, unit);
    track.orbit.z = scale(scaled, powerOfTwo(unit));
#ifdef NEAREST_MARK
    if (track.count > 0.0) markTinyPass(track.orbit, scaled, float(unit), track.orbit.age);
#endif
    Track next = track;
    next.delta = difference(inUnits(reference, unit), inUnits(reference, track.exponent), track.delta, powerOfTwo(track.exponent - unit));
#ifdef CURVATURE
    bendForStep(next.orbit, scale(ratio(next.orbit.dx, scaled), powerOfTwo(track.exponent - unit)));
#endif
    moveTangents(next.orbit, scaled, 0.0);
    next.exponent += (POWER - 1) * unit;
    addShareOfC(next, dc, splat(vec2(1.0, 0.0)), splat(vec2(0.0, 1.0)), pixelExponent);
    next.index += 1;
    next.count += 1.0;
    reference = pointAt(next.index);
    next.orbit.z = wholeZ(next, reference, 0);
    mark(next.orbit);
#ifdef STRIPE_SLOPE
    markStripeSlope(next.orbit, ratio(scale(next.orbit.dx, powerOfTwo(next.exponent)), next.orbit.z));
#endif

    if (isBounded(next.orbit)) track = next;
    else track.isDone = true;
#ifdef JULIA
    // Only an attracting cycle shrinks an offset to nothing.
    if (track.exponent == ZERO_EXPONENT) track.count = INSIDE;
#endif
    track.turns -= 1;
    isTiny = track.exponent < TINY_EXPONENT;
  } while (all(bvec3(isRunning(track), isTiny, !canSkipFrom(track.index))));
}
