// Shades a field at half its resolution: each texel is the mean of 2×2 samples, in linear light. It has four lanes.
#include "shade/load-field.glsl"
#include "shade/mean-light.glsl"
#include "shade/shade.glsl"

out vec4 linear;

void main() { linear = vec4(meanLightOf(shade(loadField(ownPixel()))), 1.0); }
