// With CURVATURE, one orbit stands for a whole block of pixels, which stay on a parabola through it:
// z(o) = z + z′·o·(1 + bend·o/2) for an offset o in pixels, where bend = z″/z′. See src/gpu/zoom-cache/block-pass.ts.
#include "iterate/advance.glsl"

// a/b for a b whose square is a float; 0 where b is.
Complex quotient(Complex a, Complex b) { return scale(multiply(a, Complex(b.re, -b.im)), 1.0 / max(norm(b), 1e-37)); }

// Call it before a step of zⁿ, with z′/z.
void bendForStep(inout Orbit orbit, Complex relativeTangent) {
#ifdef CURVATURE
  orbit.bend = add(orbit.bend, scale(relativeTangent, float(POWER - 1)));
#endif
}

// Call it once c's own share has been added to z′, with z′ as it was. That share is linear, so z″ stays as it is.
void bendForShareOfC(inout Orbit orbit, Complex tangentBefore) {
#if defined(CURVATURE) && !defined(JULIA)
  orbit.bend = multiply(orbit.bend, quotient(tangentBefore, orbit.dx));
#endif
}
