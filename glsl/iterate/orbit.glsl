#include "lanes/complex.glsl"

uniform float bailoutSquared;

// All that a pixel carries from one step to the next.
struct Orbit {
  Complex z;
};

void advance(inout Orbit orbit, Complex c) {
  Complex z = orbit.z;
  orbit.z = Complex((z.re + z.im) * (z.re - z.im) + c.re, (z.re + z.re) * z.im + c.im);
}

mask isBounded(Orbit orbit) { return within(norm(orbit.z), bailoutSquared); }

Orbit choose(mask condition, Orbit ifTrue, Orbit ifFalse) { return Orbit(choose(condition, ifTrue.z, ifFalse.z)); }
