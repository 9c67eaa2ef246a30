// Floatexp numbers: a float mantissa with an integer exponent, for magnitudes outside a float's range. The perturbation
// kernel has one lane.
#include "lanes/complex.glsl"

// The exponent of a floatexp 0. It must equal ZERO_EXPONENT in src/math/fixed.ts.
const int ZERO_EXPONENT = -16777216;

#ifdef DOUBLES
float powerOfTwo(int exponent) { return ldexp(1.0, clamp(exponent, -1023, 1000)); }
int exponentOf(float size) { return int(floor(log2(max(size, 1e-300)))); }
#else
// 2^exponent, exactly. The result is 0 below the range of a float.
float powerOfTwo(int exponent) { return intBitsToFloat((clamp(exponent, -127, 127) + 127) << 23); }
int exponentOf(float size) { return (floatBitsToInt(size) >> 23) - 127; }
#endif

// A point of a reference orbit. Each part has its own exponent.
struct FloatExpPoint {
  Complex mantissa;
  ivec2 exponents;
};

int exponentOf(FloatExpPoint point) { return max(point.exponents.x, point.exponents.y); }

// The point divided by 2^exponent. Each part is scaled up by at most 2^60, since a fold needs to know only that it is
// large.
Complex inUnits(FloatExpPoint point, int exponent) {
  ivec2 shifts = min(point.exponents - exponent, 60);
  return Complex(point.mantissa.re * powerOfTwo(shifts.x), point.mantissa.im * powerOfTwo(shifts.y));
}
