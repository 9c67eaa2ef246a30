// The deferred pass that shades a stored field, at one sample for each pixel. It has one lane, whatever FIELD_LANES is.
#include "shade/load-field.glsl"
#include "shade/shade.glsl"

vec3 colorAt(Pixel pixel) {
  Color color = shade(loadField(pixel));
  return vec3(color.r, color.g, color.b);
}
