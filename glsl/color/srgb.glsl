// The curves of IEC 61966-2-1. The powers are minimax polynomials in a root, within 1/100 of an 8-bit level, since a CPU
// takes twice as long over pow(). They are macros so as to serve a colour, or one part of it in each lane.
#define SRGB_DECODING(value, root) ((value) * (value) * (0.05132102 + root * (1.02273012 + root * (-0.26700164 + root * 0.07235977))))
#define SRGB_ENCODING(root) (-0.06461326 + root * (0.19614846 + root * (1.12264951 + root * (-0.33546727 + root * 0.0813169))))

// Linear light to sRGB values.
vec3 encodeSrgb(vec3 light) {
  vec3 clipped = clamp(light, 0.0, 1.0);
  vec3 root = sqrt(sqrt(clipped));
  return mix(SRGB_ENCODING(root), clipped * 12.92, lessThan(clipped, vec3(0.0031308)));
}

// For values up to 1.
vec3 decodeSrgb(vec3 color) {
  vec3 lifted = max(color, 0.0) + 0.055;
  vec3 root = sqrt(lifted);
  return mix(SRGB_DECODING(lifted, root), color * (1.0 / 12.92), lessThan(color, vec3(0.04045)));
}
