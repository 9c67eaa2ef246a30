// Small measures of an orbit that both escape and convergence use.
#include "iterate/accumulate.glsl"

// log₂ log₂ |z| for a large z, given log₂|z|. The added 2 keeps it defined for a small z.
lanes logLogSize(lanes log2Size) { return log2(log2(2.0 + exp2(log2Size))); }

#ifdef TANGENT
// The gradient, by the pixel's point, of z's component along `direction`.
Complex gradientAlong(Complex direction, Orbit orbit) {
#ifdef SKEW_TANGENT
  return Complex(dotProduct(direction, orbit.dx), dotProduct(direction, orbit.dy));
#else
  return Complex(dotProduct(direction, orbit.dx), dotProduct(direction, timesI(orbit.dx)));
#endif
}
#endif
