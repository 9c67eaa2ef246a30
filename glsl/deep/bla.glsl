// Bilinear approximation (BLA): advances a perturbed orbit by the longest BLA steps that are accurate enough. The table
// and its layout are those of src/orbit/bla.ts. A unit is BLA_UNIT iterations, and a span is a BLA step's length in
// units.
#include "deep/perturbed-orbit.glsl"

// The number of units that the table covers.
uniform int blaUnits;
// The span of the table's longest BLA step.
uniform int maxSpan;
// log₂ of the relative error that a BLA step may have.
uniform float log2Tolerance;

#ifdef USES_BLA
bool canBeginBlaStep(int index) { return (index & (BLA_UNIT - 1)) == 1; }
#else
bool canBeginBlaStep(int index) { return false; }
#endif

// Applies a BLA step's A or B, which is a complex number if the formula is conformal, and otherwise a 2×2 matrix.
#ifdef CONFORMAL
Complex apply(vec4 maps, Complex z) { return multiply(splat(maps.xy), z); }
#else
Complex apply(vec4 map, Complex z) { return Complex(map.x * z.re + map.y * z.im, map.z * z.re + map.w * z.im); }
#endif

#define APPLY_SUMMARY(apply, texel) apply(perturbed.orbit, float(steps), tableTexel(blaTable, firstSummary + texel));

// δ → A·δ + B·δc. `first` is the index of the entry's first texel, `header`, whose z and w are the exponents of A and
// B.
void takeBlaStep(inout PerturbedOrbit perturbed, Complex dc, int first, vec4 header, int steps) {
  vec4 a = tableTexel(blaTable, first + 1);
#ifdef CONFORMAL
  vec4 b = a.zwxy;
#else
  vec4 b = tableTexel(blaTable, first + 2);
#endif
  perturbed.delta = apply(a, perturbed.delta);
#ifdef TANGENT
  perturbed.orbit.dx = apply(a, perturbed.orbit.dx);
#endif
#ifdef SKEW_TANGENT
  perturbed.orbit.dy = apply(a, perturbed.orbit.dy);
#endif
  perturbed.exponent += int(header.z);
  addDcTerm(perturbed, apply(b, dc), apply(b, splat(vec2(1.0, 0.0))), apply(b, splat(vec2(0.0, 1.0))), pixelExponent + int(header.w));
  perturbed.index += steps;
  perturbed.count += float(steps);
#ifdef TURNS
  perturbed.orbit.turn = float((int(perturbed.orbit.turn) + steps) % TURNS);
#endif

#ifdef CONFORMAL
  int firstSummary = first + 2;
#else
  int firstSummary = first + 3;
#endif
  FOR_EACH_BLA_SUMMARY(APPLY_SUMMARY)
}

// The span of the longest BLA step that may begin at a unit: the largest power of two that divides the unit.
int alignedSpan(int unit) { return (unit | maxSpan) & -(unit | maxSpan); }

// Halves `span` until the BLA step of that span from `unit` is accurate enough, and returns that step's header. If no
// step is accurate enough, `span` becomes 0.
vec4 findBlaStep(inout PerturbedOrbit perturbed, inout int span, int unit, float log2Dc) {
  // δ's mantissa has a modulus from 1 to 2√2, so its exponent plus 1 estimates log₂|δ|.
  vec2 limits = log2Tolerance - vec2(float(perturbed.exponent) + 1.0, log2Dc);
  vec4 header;
  bool isFound;
  do {
    bool exists = unit + span <= blaUnits;
    header = tableTexel(blaTable, exists ? (2 * unit + span - 1) * TEXELS_PER_BLA_STEP : 0);
    isFound = all(bvec3(exists, header.x < limits.x, header.y < limits.y));
    span = isFound ? span : span >> 1;
    perturbed.turns -= 1;
  } while (all(bvec2(!isFound, span > 0)));
  return header;
}

// Takes BLA steps for as long as one is valid.
void runBlaSteps(inout PerturbedOrbit perturbed, Complex dc, float log2Dc) {
  if (!canBeginBlaStep(perturbed.index) || !isRunning(perturbed)) return;
  int unit = perturbed.index >> BLA_SHIFT;
  int span = alignedSpan(unit);
  do {
    vec4 header = findBlaStep(perturbed, span, unit, log2Dc);
    if (span == 0) break;
    takeBlaStep(perturbed, dc, (2 * unit + span - 1) * TEXELS_PER_BLA_STEP, header, span * BLA_UNIT);
    // If a longer step has just been refused, only a shorter one is worth trying next.
    bool hasTriedLonger = span < alignedSpan(unit);
    unit += span;
    span = hasTriedLonger ? span >> 1 : alignedSpan(unit);
  } while (all(bvec2(span > 0, isRunning(perturbed))));
}
