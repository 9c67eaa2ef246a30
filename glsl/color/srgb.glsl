// The sRGB transfer curves of IEC 61966-2-1. Each power is a minimax polynomial in a root of its argument, right to
// 1/100 of an 8-bit level, because a CPU takes twice as long over pow(). The polynomials are macros so that they work
// both on a vec3 and on `lanes`.
#define SRGB_DECODING(value, root) ((value) * (value) * (0.05132102 + root * (1.02273012 + root * (-0.26700164 + root * 0.07235977))))
#define SRGB_ENCODING(root) (-0.06461326 + root * (0.19614846 + root * (1.12264951 + root * (-0.33546727 + root * 0.0813169))))

// For each primary, `value < limit ? ifBelow : otherwise`. See glsl/lanes/lanes.glsl for why this is not a `mix`.
vec3 pickPrimaries(vec3 value, float limit, vec3 ifBelow, vec3 otherwise) {
  return vec3(value.r < limit ? ifBelow.r : otherwise.r, value.g < limit ? ifBelow.g : otherwise.g, value.b < limit ? ifBelow.b : otherwise.b);
}

// Converts linear light to sRGB values, and clips it to the range from 0 to 1.
vec3 encodeSrgb(vec3 light) {
  vec3 clipped = clamp(light, 0.0, 1.0);
  vec3 root = sqrt(sqrt(clipped));
  return pickPrimaries(clipped, 0.0031308, clipped * 12.92, SRGB_ENCODING(root));
}

// Converts sRGB values of up to 1 to linear light.
vec3 decodeSrgb(vec3 color) {
  vec3 lifted = max(color, 0.0) + 0.055;
  vec3 root = sqrt(lifted);
  return pickPrimaries(color, 0.04045, color * (1.0 / 12.92), SRGB_DECODING(lifted, root));
}
