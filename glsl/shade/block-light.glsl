// Shades a field in linear light, with a 2×2 block in the four lanes of each fragment. It writes the block's mean. With
// PHASES it writes each of the four samples to a texture of its own instead, since a fragment cannot write four texels
// of one texture.
#include "shade/load-field.glsl"
#include "shade/mean-light.glsl"
#include "shade/shade.glsl"

#ifdef PHASES
layout(location = 0) out vec4 phases[4];

void main() {
  Color color = shade(loadField(ownPixel()));
  mat4 samples = transpose(mat4(decodeSrgbLanes(color.r), decodeSrgbLanes(color.g), decodeSrgbLanes(color.b), vec4(1.0)));
  phases[0] = samples[0];
  phases[1] = samples[1];
  phases[2] = samples[2];
  phases[3] = samples[3];
}
#else
out vec4 linear;

void main() { linear = vec4(meanLightOf(shade(loadField(ownPixel()))), 1.0); }
#endif
