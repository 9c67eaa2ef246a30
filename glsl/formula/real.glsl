// Real functions that GLSL lacks or specifies too loosely: its sine may be wrong by 2⁻¹¹, and by any amount past ±π.
#include "lanes/complex.glsl"

const float PI = 3.141592653589793;

// `a < b ? ifLess : otherwise`, in each lane.
lanes pick(lanes a, lanes b, lanes ifLess, lanes otherwise) { return choose(below(a, b), ifLess, otherwise); }

// cos(angle) + i·sin(angle)
Complex cis(lanes angle) {
#ifdef DOUBLES
  return Complex(cos(angle), sin(angle));
#else
  // Reduces the angle to within a quarter turn of 0, with π split in two parts for precision, and then sums Taylor's
  // series.
  lanes halves = floor(angle * (1.0 / PI) + 0.5);
  lanes x = clamp((angle - halves * 3.140625) - halves * 9.67653589793e-4, -1.6, 1.6);
  lanes s = x * x;
  // The sign that the half turns give. It is not finite if the angle is not, which the clamp above might have hidden.
  lanes parity = 1.0 - 2.0 * (halves - 2.0 * floor(halves * 0.5));
  lanes even = 1.0 + s * (-0.5 + s * (4.16666667e-2 + s * (-1.38888889e-3 + s * (2.48015873e-5 + s * (-2.75573e-7 + s * 2.03e-9)))));
  lanes odd = 1.0 + s * (-0.166666667 + s * (8.33333333e-3 + s * (-1.98412698e-4 + s * (2.75573e-6 - s * 2.466e-8))));
  return Complex(parity * even, parity * x * odd);
#endif
}

// cosh(x) + i·sinh(x)
Complex hyperbolic(lanes x) {
  lanes rising = 0.5 * exp(abs(x));
  lanes falling = 0.25 / rising;
  lanes size = rising - falling;
#ifdef DOUBLES
  lanes near = sinh(x);
#else
  lanes near = x * (1.0 + x * x * (0.166666667 + x * x * 8.33333333e-3));
#endif
  return Complex(rising + falling, pick(abs(x), lanes(0.2), near, pick(x, lanes(0.0), -size, size)));
}

// The argument of z, in (−π, π]. It is 0 at z = 0, where GLSL's atan is undefined.
lanes argument(Complex z) {
  lanes larger = largerPart(z);
  lanes slope = pick(lanes(0.0), larger, min(abs(z.re), abs(z.im)) / larger, lanes(0.0));
#ifdef DOUBLES
  lanes angle = atan(slope);
#else
  // Subtracts an eighth of a turn where that brings the angle nearer to 0, and then sums the series for atan.
  lanes x = pick(slope, lanes(0.4142), slope, (slope - 1.0) / (slope + 1.0));
  lanes s = x * x;
  lanes series = 1.0 + s * (-0.3333333 + s * (0.199995 + s * (-0.142632 + s * (0.107288 - s * 0.0640))));
  lanes angle = pick(slope, lanes(0.4142), lanes(0.0), lanes(PI / 4.0)) + x * series;
#endif
  angle = pick(abs(z.re), abs(z.im), PI / 2.0 - angle, angle);
  angle = pick(z.re, lanes(0.0), PI - angle, angle);
  return pick(z.im, lanes(0.0), -angle, angle);
}
