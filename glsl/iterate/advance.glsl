// One step of an orbit: the formula, its derivatives, and the colourings' accumulators.
#include "formula/functions.glsl"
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

void advance(inout Orbit orbit, Complex c) {
  Complex z = orbit.z;
  orbit.z = formula(z, c);
#ifdef TANGENT_LEADS
  z = orbit.z;
#endif
#ifdef TANGENT
  orbit.dx = tangent(z, c, orbit.dx, splat(C_PER_X));
#endif
#ifdef SKEW_TANGENT
  orbit.dy = tangent(z, c, orbit.dy, splat(C_PER_X.yx));
#endif
#ifdef TANGENT_SUM
  orbit.sum = add(orbit.sum, orbit.dx);
#endif
  ACCUMULATE(orbit)
}
