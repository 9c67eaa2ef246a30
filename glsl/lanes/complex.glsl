// Complex arithmetic on one number in each lane.
#include "lanes/lanes.glsl"

struct Complex {
  lanes re;
  lanes im;
};

// The same number in every lane.
Complex splat(vec2 z) { return Complex(lanes(z.x), lanes(z.y)); }

Complex choose(mask condition, Complex ifTrue, Complex ifFalse) {
  return Complex(choose(condition, ifTrue.re, ifFalse.re), choose(condition, ifTrue.im, ifFalse.im));
}

// |z|²
lanes norm(Complex z) { return z.re * z.re + z.im * z.im; }

lanes largerPart(Complex z) { return max(abs(z.re), abs(z.im)); }

// The dot product of two numbers, taken as vectors in the plane.
lanes dotProduct(Complex a, Complex b) { return a.re * b.re + a.im * b.im; }

Complex add(Complex a, Complex b) { return Complex(a.re + b.re, a.im + b.im); }

Complex subtract(Complex a, Complex b) { return Complex(a.re - b.re, a.im - b.im); }

Complex scale(Complex z, lanes factor) { return Complex(z.re * factor, z.im * factor); }

Complex timesI(Complex z) { return Complex(-z.im, z.re); }

Complex multiply(Complex a, Complex b) { return Complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re); }

// Whether z is within the range of a float, with room to spare. The CPU engine's doubles are held to the same range, so
// that both engines give the same picture.
mask isInRange(Complex z) { return within(abs(z.re) + abs(z.im), 4e37); }

// The value of `log2Modulus` for a number that is out of range.
const float LOG2_OVERFLOW = 125.0;

// log₂|z|, also where |z|² would overflow. It is finite whatever z is.
lanes log2Modulus(Complex z) {
  mask isLarge = below(lanes(1e18), largerPart(z));
  lanes shrunk = norm(scale(z, choose(isLarge, lanes(exp2(-66.0)), lanes(1.0))));
  lanes size = 0.5 * log2(max(shrunk, 1e-37)) + choose(isLarge, lanes(66.0), lanes(0.0));
  return choose(isInRange(z), size, lanes(LOG2_OVERFLOW));
}
