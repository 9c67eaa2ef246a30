// With CURVATURE, one orbit stands for a whole block of pixels, by a second-order Taylor series in a pixel's offset o
// from the block's middle: z(o) = z + z′·o·(1 + bend·o/2), where bend = z″/z′. See src/gpu/zoom-cache/block-pass.ts.
#include "iterate/advance.glsl"

// a/b, where |b|² must fit a float. The result is 0 if b is 0.
Complex quotient(Complex a, Complex b) { return scale(multiply(a, Complex(b.re, -b.im)), 1.0 / max(norm(b), 1e-37)); }

// Updates z″/z′ for the map z → zⁿ. `relativeTangent` is z′/z before the iteration.
void bendForStep(inout Orbit orbit, Complex relativeTangent) {
#ifdef CURVATURE
  orbit.bend = add(orbit.bend, scale(relativeTangent, float(POWER_AT(orbit.turn) - 1)));
#endif
}

// Updates z″/z′ after the derivative of c has been added to z′. That term is linear, so z″ is unchanged.
void bendForDcTerm(inout Orbit orbit, Complex tangentBefore) {
#if defined(CURVATURE) && !defined(JULIA)
  orbit.bend = multiply(orbit.bend, quotient(tangentBefore, orbit.dx));
#endif
}
