#include "color/srgb.glsl"
#include "lanes/color.glsl"

// Converts one sRGB value in each lane to linear light.
lanes decodeSrgbLanes(lanes value) {
  lanes lifted = max(value, 0.0) + 0.055;
  lanes root = sqrt(lifted);
  return choose(below(value, lanes(0.04045)), value * (1.0 / 12.92), SRGB_DECODING(lifted, root));
}

// The mean of the lanes' colours, in linear light.
vec3 meanLightOf(Color color) { return vec3(meanOf(decodeSrgbLanes(color.r)), meanOf(decodeSrgbLanes(color.g)), meanOf(decodeSrgbLanes(color.b))); }
