// Writes a pass's colours as linear light, to be averaged with other samples or read by the post pass. Alpha is the
// squared sum of the channels, from whose mean glsl/sampling/unconverged.glsl finds the samples' variance.
#include "output/linear-color.glsl"

out vec4 linear;

void main() {
  Pixel pixel = pixelAt(ivec2(gl_FragCoord.xy));
  vec3 decoded = linearColorAt(pixel);
  float sum = decoded.r + decoded.g + decoded.b;
  linear = vec4(decoded, sum * sum);
}
