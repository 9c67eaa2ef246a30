// Shades a field in linear light, a 2×2 block in the four lanes of each fragment. It writes the block's mean; or with
// PHASES each of its four samples to a texture of its own, since a fragment cannot write four texels of one.
#include "shade/load-field.glsl"
#include "shade/mean-light.glsl"
#include "shade/shade.glsl"

#ifdef PHASES
layout(location = 0) out vec4 phases[4];

void main() {
  Color color = shade(loadField(ownPixel()));
  mat4 samples = transpose(mat4(decoded(color.r), decoded(color.g), decoded(color.b), vec4(1.0)));
  phases[0] = samples[0];
  phases[1] = samples[1];
  phases[2] = samples[2];
  phases[3] = samples[3];
}
#else
out vec4 linear;

void main() { linear = vec4(meanLightOf(shade(loadField(ownPixel()))), 1.0); }
#endif
