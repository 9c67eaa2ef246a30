#include "lanes/color.glsl"

// An sRGB value in linear light, as `decodeSrgb` of color/srgb.glsl.
lanes decoded(lanes value) {
  lanes curve = pow((max(value, 0.0) + 0.055) / 1.055, lanes(2.4));
  return choose(below(value, lanes(0.04045)), value / 12.92, curve);
}

// The mean of the lanes' colours, in linear light.
vec3 meanLightOf(Color color) { return vec3(meanOf(decoded(color.r)), meanOf(decoded(color.g)), meanOf(decoded(color.b))); }
