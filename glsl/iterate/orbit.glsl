// All that a pixel carries from one step to the next. Each optional part is a #define, whose value is its first channel
// in the saved state.
#include "lanes/complex.glsl"

uniform float bailoutSquared;
uniform float mostBendNorm;

struct Orbit {
  Complex z;
#ifdef TANGENT
  // How z moves as the pixel's point moves along the real axis: z′.
  Complex dx;
#endif
#ifdef SKEW_TANGENT
  // And along the imaginary axis, where that is not i·z′.
  Complex dy;
#endif
#ifdef TANGENT_SUM
  Complex sum;
#endif
#ifdef CURVATURE
  // z″/z′, for one pixel.
  Complex bend;
#endif
#ifdef STRIPE_SLOPE
  // The stripe sum changes by Im(o·stripeSlope) for an offset of o pixels.
  Complex stripeSlope;
#endif
#ifdef TRAP_MARK
  lanes trap;
#endif
#ifdef STRIPE_MARK
  lanes stripe;
#endif
#ifdef NEAREST_MARK
  Complex nearest;
  // log₂ of a factor for `nearest`, which only a deep zoom needs.
  lanes nearestShrink;
  lanes nearestStep;
  lanes age;
#endif
};

// An orbit with every part 0 but z, and no mark yet.
Orbit newOrbit(Complex z) {
  Orbit orbit;
  orbit.z = z;
#ifdef TANGENT
  orbit.dx = splat(vec2(0.0));
#endif
#ifdef SKEW_TANGENT
  orbit.dy = splat(vec2(0.0));
#endif
#ifdef TANGENT_SUM
  orbit.sum = splat(vec2(0.0));
#endif
#ifdef CURVATURE
  orbit.bend = splat(vec2(0.0));
#endif
#ifdef STRIPE_SLOPE
  orbit.stripeSlope = splat(vec2(0.0));
#endif
#ifdef TRAP_MARK
  orbit.trap = lanes(1e18);
#endif
#ifdef STRIPE_MARK
  orbit.stripe = lanes(0.0);
#endif
#ifdef NEAREST_MARK
  orbit.nearest = splat(vec2(1e9, 0.0));
  orbit.nearestStep = lanes(0.0);
  orbit.nearestShrink = lanes(0.0);
  orbit.age = lanes(0.0);
#endif
  return orbit;
}

Orbit choose(mask condition, Orbit ifTrue, Orbit ifFalse) {
  Orbit orbit;
  orbit.z = choose(condition, ifTrue.z, ifFalse.z);
#ifdef TANGENT
  orbit.dx = choose(condition, ifTrue.dx, ifFalse.dx);
#endif
#ifdef SKEW_TANGENT
  orbit.dy = choose(condition, ifTrue.dy, ifFalse.dy);
#endif
#ifdef TANGENT_SUM
  orbit.sum = choose(condition, ifTrue.sum, ifFalse.sum);
#endif
#ifdef CURVATURE
  orbit.bend = choose(condition, ifTrue.bend, ifFalse.bend);
#endif
#ifdef STRIPE_SLOPE
  orbit.stripeSlope = choose(condition, ifTrue.stripeSlope, ifFalse.stripeSlope);
#endif
#ifdef TRAP_MARK
  orbit.trap = choose(condition, ifTrue.trap, ifFalse.trap);
#endif
#ifdef STRIPE_MARK
  orbit.stripe = choose(condition, ifTrue.stripe, ifFalse.stripe);
#endif
#ifdef NEAREST_MARK
  orbit.nearest = choose(condition, ifTrue.nearest, ifFalse.nearest);
  orbit.nearestStep = choose(condition, ifTrue.nearestStep, ifFalse.nearestStep);
  orbit.nearestShrink = ifFalse.nearestShrink;
  orbit.age = choose(condition, ifTrue.age, ifFalse.age);
#endif
  return orbit;
}

// What is held against the bailout.
Complex escaping(Orbit orbit) {
#ifdef TANGENT_SUM
  return orbit.sum;
#else
  return orbit.z;
#endif
}

mask isBounded(Orbit orbit) {
#if defined(TANGENT_SUM)
  return both(within(norm(orbit.sum), bailoutSquared), isInRange(orbit.z));
#elif defined(CURVATURE)
  return both(within(norm(orbit.z), bailoutSquared), within(norm(orbit.bend), mostBendNorm));
#else
  return within(norm(orbit.z), bailoutSquared);
#endif
}
