#include "color/srgb.glsl"

// A pass's colour as linear light. A pass that has the light already is not made to encode it first.
vec3 linearColorAt(Pixel pixel) {
#ifdef HAS_LIGHT
  return lightAt(pixel);
#else
  return decodeSrgb(colorAt(pixel));
#endif
}
