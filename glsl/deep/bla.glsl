// Takes the longest skips that are accurate enough. See src/orbit/bla.ts.
#include "deep/perturbed-orbit.glsl"

// The units that have a skip, the longest span of them, and log₂ of the relative error that a skip may have.
uniform int blaUnits;
uniform int longestSpan;
uniform float log2Tolerance;

#ifdef USES_BLA
bool canBeginBlaStep(int index) { return (index & (BLA_UNIT - 1)) == 1; }
#else
bool canBeginBlaStep(int index) { return false; }
#endif

#ifdef CONFORMAL
Complex apply(vec4 maps, Complex z) { return multiply(splat(maps.xy), z); }
#else
Complex apply(vec4 map, Complex z) { return Complex(map.x * z.re + map.y * z.im, map.z * z.re + map.w * z.im); }
#endif

#define APPLY_SUMMARY(apply, texel) apply(perturbed.orbit, float(steps), entry(blaTable, firstSummary + texel));

void takeBlaStep(inout PerturbedOrbit perturbed, Complex dc, int first, vec4 header, int steps) {
  vec4 a = entry(blaTable, first + 1);
#ifdef CONFORMAL
  vec4 b = a.zwxy;
#else
  vec4 b = entry(blaTable, first + 2);
#endif
  perturbed.delta = apply(a, perturbed.delta);
#ifdef TANGENT
  perturbed.orbit.dx = apply(a, perturbed.orbit.dx);
#endif
#ifdef SKEW_TANGENT
  perturbed.orbit.dy = apply(a, perturbed.orbit.dy);
#endif
  perturbed.exponent += int(header.z);
  addShareOfC(perturbed, apply(b, dc), apply(b, splat(vec2(1.0, 0.0))), apply(b, splat(vec2(0.0, 1.0))), pixelExponent + int(header.w));
  perturbed.index += steps;
  perturbed.count += float(steps);

#ifdef CONFORMAL
  int firstSummary = first + 2;
#else
  int firstSummary = first + 3;
#endif
  FOR_EACH_BLA_SUMMARY(APPLY_SUMMARY)
}

// The longest aligned span that begins at a unit.
int alignedSpan(int unit) { return (unit | longestSpan) & -(unit | longestSpan); }

// Halves `span` until a skip of that many units is accurate enough, or it is 0.
vec4 findBlaStep(inout PerturbedOrbit perturbed, inout int span, int unit, float log2Dc) {
  // A mantissa is from 1 to 2√2 in size.
  vec2 limits = log2Tolerance - vec2(float(perturbed.exponent) + 1.0, log2Dc);
  vec4 header;
  bool isFound;
  do {
    bool exists = unit + span <= blaUnits;
    header = entry(blaTable, exists ? (2 * unit + span - 1) * TEXELS_PER_BLA_STEP : 0);
    isFound = all(bvec3(exists, header.x < limits.x, header.y < limits.y));
    span = isFound ? span : span >> 1;
    perturbed.turns -= 1;
  } while (all(bvec2(!isFound, span > 0)));
  return header;
}

void runBlaSteps(inout PerturbedOrbit perturbed, Complex dc, float log2Dc) {
  if (!canBeginBlaStep(perturbed.index) || !isRunning(perturbed)) return;
  int unit = perturbed.index >> BLA_SHIFT;
  int span = alignedSpan(unit);
  do {
    vec4 header = findBlaStep(perturbed, span, unit, log2Dc);
    if (span == 0) break;
    takeBlaStep(perturbed, dc, (2 * unit + span - 1) * TEXELS_PER_BLA_STEP, header, span * BLA_UNIT);
    bool hasTriedLonger = span < alignedSpan(unit);
    unit += span;
    span = hasTriedLonger ? span >> 1 : alignedSpan(unit);
  } while (all(bvec2(span > 0, isRunning(perturbed))));
}
