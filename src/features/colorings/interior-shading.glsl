// Colours the inside of the set by the orbit's nearest pass to 0, by its cycle, or by another colouring.
#ifdef ITERATE
#include "src/features/colorings/cycle-period.glsl"

#ifndef INTERIOR_BY_CYCLE
// A nearer pass is stored at this size, with the rest of its exponent in `nearestLog2Scale`.
const float LOG2_TINY_PASS = -50.0;

Complex nearestOf(Orbit orbit) { return Complex(orbit.nearestRe, orbit.nearestIm); }

void accumulateNearest(inout Orbit orbit) {
  orbit.stepsTaken += 1.0;
  lanes size = max(norm(orbit.z), 2.0 * exp2(2.0 * LOG2_TINY_PASS));
  lanes nearestSize = norm(nearestOf(orbit));
  // The step changes only for a pass that is clearly nearer, or it would never stop changing while an orbit converges.
  orbit.nearestStep = pick(size, 0.9 * nearestSize, orbit.stepsTaken, orbit.nearestStep);
  orbit.nearestRe = pick(size, nearestSize, orbit.z.re, orbit.nearestRe);
  orbit.nearestIm = pick(size, nearestSize, orbit.z.im, orbit.nearestIm);
}

void finishNearest(inout FieldSample point, OrbitEnd end) {
#if defined(INTERIOR_BY_ANGLE)
  point.nearestPass = argument(nearestOf(end.before)) / (2.0 * PI);
#elif defined(INTERIOR_BY_PERIOD)
  point.nearestPass = end.before.nearestStep;
#else
  point.nearestPass = log2Modulus(nearestOf(end.before)) + end.before.nearestLog2Scale;
#endif
}

#ifdef PERTURBED
// Records a pass at mantissa · 2^log2Unit, however near to 0 that is.
void recordTinyPass(inout Orbit orbit, Complex mantissa, float log2Unit, float atStep) {
  float log2Size = log2Modulus(mantissa) + log2Unit;
  float log2Nearest = log2Modulus(nearestOf(orbit)) + orbit.nearestLog2Scale;
  if (log2Size >= log2Nearest) return;
  // −0.076 is log₂ √0.9, the margin of `accumulateNearest`.
  if (log2Size < log2Nearest - 0.076) orbit.nearestStep = atStep;
  orbit.nearestLog2Scale = min(log2Size - LOG2_TINY_PASS, 0.0);
  Complex stored = scale(mantissa, exp2(log2Unit - orbit.nearestLog2Scale));
  orbit.nearestRe = stored.re;
  orbit.nearestIm = stored.im;
}

void accumulateTinyNearest(inout Orbit orbit, Complex mantissa, float log2Unit) {
  recordTinyPass(orbit, mantissa, log2Unit, orbit.stepsTaken);
}

void applyNearestSummary(inout Orbit orbit, float steps, vec4 summary) {
  recordTinyPass(orbit, splat(summary.xy), summary.z, orbit.stepsTaken + summary.w);
  orbit.stepsTaken += steps;
}
#endif
#endif
#endif

#ifdef SHADE
uniform float interiorShading;

void shadeInterior(inout Color color, FieldSample point) {
#if defined(INTERIOR_BY_TRAP)
  Color shaded = trapColor(point);
#elif defined(INTERIOR_BY_ATOM)
  Color shaded = atomColor(point);
#elif defined(INTERIOR_BY_FORMULA)
  Color shaded = interiorFormulaColor(point);
#elif defined(INTERIOR_BY_ANGLE)
  Color shaded = paletteColor(point.nearestPass + 1.0 + paletteOffset);
#elif defined(INTERIOR_BY_PERIOD)
  Color shaded = periodColor(point.nearestPass);
#elif defined(INTERIOR_BY_CYCLE)
  // An orbit that has not settled by the iteration limit has a period of 0, and keeps the interior's colour.
  Color shaded = blend(color, periodColor(point.nearestPass), min(point.nearestPass, 1.0));
#else
  Color shaded = paletteColor(scaledAndOffset(-0.09 * point.nearestPass - 0.05));
#endif
  color = blend(color, shaded, lanes(interiorShading));
}
#endif
