#include "lanes/lanes.glsl"

struct Complex {
  lanes re;
  lanes im;
};

Complex splat(vec2 z) { return Complex(lanes(z.x), lanes(z.y)); }

Complex choose(mask condition, Complex ifTrue, Complex ifFalse) {
  return Complex(choose(condition, ifTrue.re, ifFalse.re), choose(condition, ifTrue.im, ifFalse.im));
}

// |z|²
lanes norm(Complex z) { return z.re * z.re + z.im * z.im; }

Complex subtract(Complex a, Complex b) { return Complex(a.re - b.re, a.im - b.im); }

// log₂|z|, also where |z|² would overflow.
lanes log2Modulus(Complex z) {
  lanes larger = max(abs(z.re), abs(z.im));
  lanes scale = choose(below(larger, lanes(1e18)), lanes(1.0), lanes(exp2(-66.0)));
  return 0.5 * log2(norm(Complex(z.re * scale, z.im * scale))) + choose(below(scale, lanes(1.0)), lanes(66.0), lanes(0.0));
}
