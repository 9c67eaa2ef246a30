// Numbers with an exponent beside them, for sizes that no float holds. The deep kernel has one lane.
#include "lanes/complex.glsl"

// Below this exponent a wide number counts as 0.
const int ZERO_EXPONENT = -16777216;

#ifdef DOUBLES
float powerOfTwo(int exponent) { return ldexp(1.0, clamp(exponent, -1023, 1000)); }
int exponentOf(float size) { return int(floor(log2(max(size, 1e-300)))); }
#else
// Exact, and 0 below the range of a float.
float powerOfTwo(int exponent) { return intBitsToFloat((clamp(exponent, -127, 127) + 127) << 23); }
int exponentOf(float size) { return (floatBitsToInt(size) >> 23) - 127; }
#endif

// A point of a reference orbit. Each part has its own exponent.
struct FloatExpPoint {
  Complex mantissa;
  ivec2 exponents;
};

int exponentOf(FloatExpPoint point) { return max(point.exponents.x, point.exponents.y); }

// The point over 2^exponent. A part that would be huge is only large, which is all that a fold needs to know.
Complex inUnits(FloatExpPoint point, int exponent) {
  ivec2 shifts = min(point.exponents - exponent, 60);
  return Complex(point.mantissa.re * powerOfTwo(shifts.x), point.mantissa.im * powerOfTwo(shifts.y));
}
