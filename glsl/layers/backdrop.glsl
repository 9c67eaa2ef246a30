// Shades and blends the pictures of one field, as the backdrop of layers that have another field. It writes sRGB values,
// and in alpha the interior's share, for a mask.
#include "shade/load-field.glsl"
#include "shade/shade.glsl"

out vec4 values;

void main() {
  Stack stack = stackOf(loadField(ownPixel()));
  values = vec4(stack.color.r, stack.color.g, stack.color.b, stack.interiorShare);
}
