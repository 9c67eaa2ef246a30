// Takes the longest skips that are accurate enough. See src/orbit/skips.ts.
#include "deep/track.glsl"

// The units that have a skip, the longest span of them, and log₂ of the relative error that a skip may have.
uniform int skipUnits;
uniform int longestSpan;
uniform float log2Tolerance;

bool canSkipFrom(int index) { return (index & (SKIP_UNIT - 1)) == 1; }

#ifdef CONFORMAL
Complex apply(vec4 maps, Complex z) { return multiply(splat(maps.xy), z); }
#else
Complex apply(vec4 map, Complex z) { return Complex(map.x * z.re + map.y * z.im, map.z * z.re + map.w * z.im); }
#endif

void takeSkip(inout Track track, Complex dc, int first, vec4 header, int steps) {
  vec4 a = entry(skips, first + 1);
#ifdef CONFORMAL
  vec4 b = a.zwxy;
#else
  vec4 b = entry(skips, first + 2);
#endif
  track.delta = apply(a, track.delta);
#ifdef TANGENT
  track.orbit.dx = apply(a, track.orbit.dx);
#endif
#ifdef SKEW_TANGENT
  track.orbit.dy = apply(a, track.orbit.dy);
#endif
  track.exponent += int(header.z);
  addShareOfC(track, apply(b, dc), apply(b, splat(vec2(1.0, 0.0))), apply(b, splat(vec2(0.0, 1.0))), pixelExponent + int(header.w));
  track.index += steps;
  track.count += float(steps);

  vec4 marks = entry(skips, first + TEXELS_PER_SKIP - 2);
#ifdef TRAP_MARK
  track.orbit.trap = min(max(track.orbit.trap, 1e-30) * exp2(min(log2(trapGrowth) * float(steps), 120.0)), marks.x);
#endif
#ifdef STRIPE_MARK
  track.orbit.stripe = track.orbit.stripe * exp2(log2(STRIPE_MEMORY) * float(steps)) + marks.y;
#endif
#ifdef STRIPE_SLOPE
  track.orbit.stripeSlope = scale(track.orbit.stripeSlope, exp2(log2(STRIPE_MEMORY) * float(steps)));
#endif
#ifdef NEAREST_MARK
  vec4 nearest = entry(skips, first + TEXELS_PER_SKIP - 1);
  markTinyPass(track.orbit, splat(nearest.xy), nearest.z, track.orbit.age + nearest.w);
  track.orbit.age += float(steps);
#endif
}

// The longest aligned span that begins at a unit.
int alignedSpan(int unit) { return (unit | longestSpan) & -(unit | longestSpan); }

// Halves `span` until a skip of that many units is accurate enough, or it is 0.
vec4 findSkip(inout Track track, inout int span, int unit, float log2Dc) {
  // A mantissa is from 1 to 2√2 in size.
  vec2 limits = log2Tolerance - vec2(float(track.exponent) + 1.0, log2Dc);
  vec4 header;
  bool isFound;
  do {
    bool exists = unit + span <= skipUnits;
    header = entry(skips, exists ? (2 * unit + span - 1) * TEXELS_PER_SKIP : 0);
    isFound = all(bvec3(exists, header.x < limits.x, header.y < limits.y));
    span = isFound ? span : span >> 1;
    track.turns -= 1;
  } while (all(bvec2(!isFound, span > 0)));
  return header;
}

void runSkips(inout Track track, Complex dc, float log2Dc) {
  if (!canSkipFrom(track.index) || !isRunning(track)) return;
  int unit = track.index >> SKIP_SHIFT;
  int span = alignedSpan(unit);
  do {
    vec4 header = findSkip(track, span, unit, log2Dc);
    if (span == 0) break;
    takeSkip(track, dc, (2 * unit + span - 1) * TEXELS_PER_SKIP, header, span * SKIP_UNIT);
    bool hasTriedLonger = span < alignedSpan(unit);
    unit += span;
    span = hasTriedLonger ? span >> 1 : alignedSpan(unit);
  } while (all(bvec2(span > 0, isRunning(track))));
}
