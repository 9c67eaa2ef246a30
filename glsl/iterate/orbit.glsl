// The state that a pixel carries from one step to the next. A #define turns each optional part on, and its value is
// that part's first channel in a saved orbit.
#include "lanes/complex.glsl"

uniform float bailoutSquared;
// For CONVERGES: an orbit ends when the square of its last move is less than this.
uniform float toleranceSquared;
// For CURVATURE: the |bend|² past which a block's orbit ends.
uniform float maxBendNorm;

// FOR_EACH_ACCUMULATOR(X) expands to X(name, initial, channel) for each accumulator of the colourings' statistics,
// and for each number that the formula needs: see src/passes/iterate/formula-state.ts.
#define DECLARE_ACCUMULATOR(name, initial, channel) lanes name;
#define START_ACCUMULATOR(name, initial, channel) orbit.name = lanes(initial);
#define CHOOSE_ACCUMULATOR(name, initial, channel) orbit.name = choose(condition, ifTrue.name, ifFalse.name);

struct Orbit {
  Complex z;
#ifdef TANGENT
  // The tangent z′: the derivative of z as the pixel's point moves along the real axis.
  Complex dx;
#endif
#ifdef SKEW_TANGENT
  // The derivative along the imaginary axis, for a formula in which that is not i·z′.
  Complex dy;
#endif
#ifdef TANGENT_SUM
  // The sum of z′ over all steps so far, for the escape tests that use the derivative.
  Complex sum;
#endif
#ifdef CURVATURE
  // The curvature z″/z′, for a move of one pixel.
  Complex bend;
#endif
  FOR_EACH_ACCUMULATOR(DECLARE_ACCUMULATOR)
};

// An orbit before its first step, with every derivative 0.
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
  FOR_EACH_ACCUMULATOR(START_ACCUMULATOR)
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
  FOR_EACH_ACCUMULATOR(CHOOSE_ACCUMULATOR)
  return orbit;
}

// The value that is compared with the bailout.
Complex escaping(Orbit orbit) {
#ifdef TANGENT_SUM
  return orbit.sum;
#else
  return orbit.z;
#endif
}

#ifdef KEEPS_PREVIOUS
Complex previousOf(Orbit orbit) { return Complex(orbit.previousRe, orbit.previousIm); }

Complex lastMoveOf(Orbit orbit) { return subtract(orbit.z, previousOf(orbit)); }
#endif

#ifdef TANGENT
// The square of the speed at which z moves on the Riemann sphere as the pixel's point moves in the plane.
lanes sphericalDerivativeNorm(Orbit orbit) {
  lanes shrink = 1.0 / (1.0 + norm(orbit.z));
#ifdef SKEW_TANGENT
  return 0.5 * (norm(scale(orbit.dx, shrink)) + norm(scale(orbit.dy, shrink)));
#else
  return norm(scale(orbit.dx, shrink));
#endif
}
#endif

// Whether an orbit has not escaped. This is the only test of its first z.
mask isInBounds(Orbit orbit) {
#if defined(ONLY_CONVERGES)
  return isInRange(orbit.z);
#elif defined(TANGENT_SUM)
  return both(within(norm(orbit.sum), bailoutSquared), isInRange(orbit.z));
#elif defined(CURVATURE)
  return both(within(norm(orbit.z), bailoutSquared), within(norm(orbit.bend), maxBendNorm));
#else
  return within(norm(orbit.z), bailoutSquared);
#endif
}

// Whether an orbit goes on after a step: it has neither escaped nor converged.
mask isBounded(Orbit orbit) {
#ifdef CONVERGES
  return both(isInBounds(orbit), opposite(below(norm(lastMoveOf(orbit)), lanes(toleranceSquared))));
#else
  return isInBounds(orbit);
#endif
}
