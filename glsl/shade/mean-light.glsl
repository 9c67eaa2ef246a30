#include "color/srgb.glsl"
#include "lanes/color.glsl"

lanes decoded(lanes value) {
  lanes lifted = max(value, 0.0) + 0.055;
  lanes root = sqrt(lifted);
  return choose(below(value, lanes(0.04045)), value * (1.0 / 12.92), SRGB_DECODING(lifted, root));
}

// The mean of the lanes' colours, in linear light.
vec3 meanLightOf(Color color) { return vec3(meanOf(decoded(color.r)), meanOf(decoded(color.g)), meanOf(decoded(color.b))); }
