// What the colourings note down along an orbit. src/orbit/marks.ts does the same for the steps that a deep zoom skips.
#include "formula/real.glsl"
#include "iterate/orbit.glsl"
#include "iterate/stripes.glsl"

uniform vec2 trapCenter;
uniform float trapRadius;
uniform vec2 trapNormal;
uniform float trapGrowth;

// A pass nearer than this is kept at this size, and the rest in `nearestShrink`.
const float LOG2_TINY_PASS = -50.0;

lanes squaredDistanceToTrap(Complex z) {
  Complex offset = subtract(z, splat(trapCenter));
#if defined(LINE_TRAP)
  lanes gap = dotProduct(offset, splat(trapNormal));
  return gap * gap;
#elif defined(CIRCLE_TRAP)
  lanes gap = sqrt(norm(offset)) - trapRadius;
  return gap * gap;
#else
  return norm(offset);
#endif
}

// Call it after each step.
void mark(inout Orbit orbit) {
#ifdef TRAP_MARK
  orbit.trap = min(max(orbit.trap, 1e-30) * trapGrowth, squaredDistanceToTrap(orbit.z));
#endif
#ifdef STRIPE_MARK
#ifdef TRACK
  // A deep orbit passes so near to 0 that the square of z underflows.
  orbit.stripe = orbit.stripe * STRIPE_MEMORY + stripeOfAnySize(orbit.z);
#else
  orbit.stripe = orbit.stripe * STRIPE_MEMORY + stripeOf(orbit.z);
#endif
#endif
#ifdef NEAREST_MARK
  orbit.age += 1.0;
  // A step counts only if it is clearly nearer, or an orbit that is settling would never stop counting.
  lanes size = max(norm(orbit.z), 2.0 * exp2(2.0 * LOG2_TINY_PASS));
  orbit.nearestStep = pick(size, 0.9 * norm(orbit.nearest), orbit.age, orbit.nearestStep);
  orbit.nearest = choose(below(size, norm(orbit.nearest)), orbit.z, orbit.nearest);
#endif
}

#if defined(NEAREST_MARK) && defined(TRACK)
// Notes a pass at z·2^log2Unit, however near to 0 that is.
void markTinyPass(inout Orbit orbit, Complex z, float log2Unit, float age) {
  float log2Size = log2Modulus(z) + log2Unit;
  float log2Best = log2Modulus(orbit.nearest) + orbit.nearestShrink;
  if (log2Size >= log2Best) return;
  if (log2Size < log2Best - 0.076) orbit.nearestStep = age;
  orbit.nearestShrink = min(log2Size - LOG2_TINY_PASS, 0.0);
  orbit.nearest = scale(z, exp2(log2Unit - orbit.nearestShrink));
}
#endif
