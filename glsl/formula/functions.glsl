// Complex functions on their principal branches, as in src/math/complex.ts. A pole or an overflow gives a value that is
// not finite.
#include "formula/parameters.glsl"
#include "formula/real.glsl"

mask isZero(Complex z) { return within(largerPart(z), 0.0); }

// `modulus` and `divide` scale by the larger part first, so that no square overflows.
lanes modulus(Complex z) {
  lanes larger = max(largerPart(z), 1e-37);
  return larger * sqrt(norm(scale(z, 1.0 / larger)));
}

Complex divide(Complex a, Complex b) {
  lanes shrink = 1.0 / largerPart(b);
  Complex small = Complex(b.re * shrink, -b.im * shrink);
  Complex quotient = multiply(a, scale(small, shrink / norm(small)));
  // A GPU that has no infinity would give 0 at the pole.
  return Complex(choose(isZero(b), lanes(notFinite), quotient.re), quotient.im);
}

// a/b, or 0 where b is 0.
Complex ratio(Complex a, Complex b) { return choose(isZero(b), splat(vec2(0.0)), divide(a, b)); }

// z, or 1 where z is 0.
Complex orOne(Complex z) { return choose(isZero(z), splat(vec2(1.0, 0.0)), z); }

// z/|z|, or 1 where z is 0.
Complex unit(Complex z) { return orOne(scale(z, 1.0 / max(modulus(z), 1e-37))); }

Complex complexExp(Complex z) { return scale(cis(z.im), exp(z.re)); }

Complex complexLog(Complex z) { return Complex(choose(isZero(z), lanes(-notFinite), log(modulus(z))), argument(z)); }

Complex complexPower(Complex base, Complex exponent) {
  // 0 to a power is 0, 1 or not finite, as the exponent's real part is positive, zero or negative.
  Complex atZero = Complex(pick(lanes(0.0), exponent.re, lanes(0.0), pick(exponent.re, lanes(0.0), lanes(notFinite), lanes(1.0))), lanes(0.0));
  return choose(isZero(base), atZero, complexExp(multiply(exponent, complexLog(base))));
}

Complex complexSqrt(Complex z) {
  lanes larger = sqrt(0.5 * (modulus(z) + abs(z.re)));
  lanes smaller = 0.5 * abs(z.im) / max(larger, 1e-30);
  lanes im = pick(z.re, lanes(0.0), larger, smaller);
  return Complex(pick(z.re, lanes(0.0), smaller, larger), pick(z.im, lanes(0.0), -im, im));
}

Complex complexSinh(Complex z) {
  Complex along = hyperbolic(z.re);
  Complex around = cis(z.im);
  return Complex(along.im * around.re, along.re * around.im);
}

Complex complexCosh(Complex z) {
  Complex along = hyperbolic(z.re);
  Complex around = cis(z.im);
  return Complex(along.re * around.re, along.im * around.im);
}

// Past a real part of ±20, tanh is ±1 to the last digit. Clamping there keeps sinh and cosh from overflowing.
Complex complexTanh(Complex z) {
  Complex clamped = Complex(pick(lanes(20.0), z.re, lanes(20.0), pick(z.re, lanes(-20.0), lanes(-20.0), z.re)), z.im);
  return divide(complexSinh(clamped), complexCosh(clamped));
}

// z/i
Complex overI(Complex z) { return Complex(z.im, -z.re); }

Complex complexSin(Complex z) { return overI(complexSinh(timesI(z))); }

Complex complexCos(Complex z) { return complexCosh(timesI(z)); }

Complex complexTan(Complex z) { return overI(complexTanh(timesI(z))); }
