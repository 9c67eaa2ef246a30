// The picture that is one sample of a stored field. It has one lane, whatever the field's FIELD_LANES.
#include "shade/load-field.glsl"
#include "shade/shade.glsl"

vec3 colorAt(Pixel pixel) {
  Color color = shade(loadField(pixel));
  return vec3(color.r, color.g, color.b);
}
