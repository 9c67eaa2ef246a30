// One step of an orbit: the formula, its derivatives, and the colourings' accumulators.
#include "formula/functions.glsl"
#include "formula/step.glsl"
#include "(formula)"
#include "iterate/accumulate.glsl"

// C_PER_X is the derivative of c as the pixel's point moves along the real axis.
#if defined(JULIA)
const vec2 C_PER_X = vec2(0.0);
#elif defined(FROM_BLOCKS)
uniform vec2 cPerPixel;
#define C_PER_X cPerPixel
#else
const vec2 C_PER_X = vec2(1.0, 0.0);
#endif

// `zPerX` is the derivative of the first z by the pixel's point: 1 if z starts at that point, and otherwise 0.
Orbit startOrbit(Complex z, float zPerX) {
  Orbit orbit = newOrbit(z);
#ifdef TANGENT
  orbit.dx.re = lanes(zPerX);
#endif
#ifdef SKEW_TANGENT
  orbit.dy.im = lanes(zPerX);
#endif
  return orbit;
}

// The step that an orbit is about to take.
Step nextStepOf(Orbit orbit, Complex c) {
  Step at = stepOf(orbit.z, c);
#ifdef KEEPS_PREVIOUS
  at.zprev = previousOf(orbit);
#endif
#ifdef KEEPS_PIXEL
  at.pixel = Complex(orbit.pixelRe, orbit.pixelIm);
#endif
#ifdef COUNTS_STEPS
  at.n = orbit.stepNumber;
#endif
#ifdef TURNS
  at.turn = orbit.turn;
#endif
  return at;
}

// Moves the orbit on to the next n, and a hybrid on to its next formula.
void countStep(inout Orbit orbit) {
#ifdef COUNTS_STEPS
  orbit.stepNumber += 1.0;
#endif
#ifdef TURNS
  orbit.turn = pick(orbit.turn, lanes(float(TURNS) - 1.5), orbit.turn + 1.0, lanes(0.0));
#endif
}

void advancePlainTangents(inout Orbit orbit, Step at) {
#ifdef TANGENT
  Step perX = stepOf(orbit.dx, splat(C_PER_X));
  perX.pixel = splat(vec2(1.0, 0.0));
#ifdef KEEPS_PREVIOUS
  perX.zprev = Complex(orbit.previousDxRe, orbit.previousDxIm);
  orbit.previousDxRe = orbit.dx.re;
  orbit.previousDxIm = orbit.dx.im;
#endif
  orbit.dx = tangent(at, perX);
#endif
#ifdef SKEW_TANGENT
  Step perY = stepOf(orbit.dy, splat(C_PER_X.yx));
  perY.pixel = splat(vec2(0.0, 1.0));
#ifdef KEEPS_PREVIOUS
  perY.zprev = Complex(orbit.previousDyRe, orbit.previousDyIm);
  orbit.previousDyRe = orbit.dy.re;
  orbit.previousDyIm = orbit.dy.im;
#endif
  orbit.dy = tangent(at, perY);
#endif
}

void advance(inout Orbit orbit, Complex c) {
  Step at = nextStepOf(orbit, c);
#if defined(CONVERGES) && defined(TANGENT)
  orbit.expansion += sphericalDerivativeNorm(orbit);
#endif
#ifdef KEEPS_PREVIOUS
  orbit.previousRe = orbit.z.re;
  orbit.previousIm = orbit.z.im;
#endif
  orbit.z = formula(at);
#ifdef TANGENT_LEADS
  at.z = orbit.z;
#endif
  advancePlainTangents(orbit, at);
#ifdef TANGENT_SUM
  orbit.sum = add(orbit.sum, orbit.dx);
#endif
  countStep(orbit);
  ACCUMULATE(orbit)
}
