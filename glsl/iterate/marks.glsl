// What the colourings note down along an orbit.
#include "formula/real.glsl"
#include "iterate/orbit.glsl"

uniform vec2 trapCenter;
uniform float trapRadius;
uniform vec2 trapNormal;
uniform float stripeDensity;

// The stripe average forgets by this factor a step. An even average of a long orbit would have no contrast left.
const float STRIPE_MEMORY = 0.95;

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
  orbit.trap = min(orbit.trap, squaredDistanceToTrap(orbit.z));
#endif
#ifdef STRIPE_MARK
  // Härkönen, "On smooth fractal coloring techniques", 2007. The cosine is even, as the sets are.
  orbit.stripe = orbit.stripe * STRIPE_MEMORY + cis(stripeDensity * argument(orbit.z)).re;
#endif
#ifdef NEAREST_MARK
  orbit.age += 1.0;
  // A step counts only if it is clearly nearer, or an orbit that is settling would never stop counting.
  orbit.nearestStep = pick(norm(orbit.z), 0.9 * norm(orbit.nearest), orbit.age, orbit.nearestStep);
  orbit.nearest = choose(below(norm(orbit.z), norm(orbit.nearest)), orbit.z, orbit.nearest);
#endif
}
