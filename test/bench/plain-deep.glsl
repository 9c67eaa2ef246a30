#version 300 es
// The yardstick for deep zooms: perturbation with rebasing, a fetch a step and no skipping.
// With WIDE, the offset is a mantissa and an exponent.
precision highp float;
precision highp int;
precision highp sampler2D;

uniform sampler2D points;
uniform int lastIndex;
uniform int iterations;
uniform vec2 middle;
uniform float pixelMantissa;
uniform int pixelExponent;
uniform float bailoutSquared;
out vec4 result;

vec2 times(vec2 a, vec2 b) { return vec2(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x); }
float powerOfTwo(int exponent) { return intBitsToFloat((clamp(exponent, -127, 127) + 127) << 23); }

void main() {
  vec2 dc = (gl_FragCoord.xy - middle) * vec2(pixelMantissa, -pixelMantissa);
  vec2 delta = vec2(0.0);
  int exponent = pixelExponent;
  int index = 0;
  int count = 0;
#ifndef WIDE
  dc *= powerOfTwo(pixelExponent);
#endif
  for (; count <= iterations; count++) {
    vec4 point = texelFetch(points, ivec2(index & 4095, index >> 12), 0);
#ifdef WIDE
    int unit = max(int(point.z), exponent);
    vec2 reference = point.xy * powerOfTwo(int(point.z) - unit);
    vec2 offset = delta * powerOfTwo(exponent - unit);
    vec2 z = reference + offset;
    if (dot(z, z) * powerOfTwo(2 * unit) > bailoutSquared) break;
    if (dot(z, z) < dot(offset, offset) || index == lastIndex) {
      delta = z;
      exponent = unit;
      reference = vec2(0.0);
      index = 0;
    }
    int next = max(exponent + unit, pixelExponent);
    delta = times(reference + z, delta) * powerOfTwo(exponent + unit - next) + dc * powerOfTwo(pixelExponent - next);
    int shift = (floatBitsToInt(max(abs(delta.x), abs(delta.y))) >> 23) - 127;
    delta *= powerOfTwo(-shift);
    exponent = next + shift;
#else
    vec2 reference = point.xy;
    vec2 z = reference + delta;
    if (dot(z, z) > bailoutSquared) break;
    if (dot(z, z) < dot(delta, delta) || index == lastIndex) {
      delta = z;
      reference = vec2(0.0);
      index = 0;
    }
    delta = times(reference + z, delta) + dc;
#endif
    index++;
  }
  result = vec4(count > iterations ? -1.0 : float(count));
}
