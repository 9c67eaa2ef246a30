// Writes a pass's colours as linear light, to be averaged with other samples or read by the post pass. Alpha is the
// squared sum of the channels, from whose mean glsl/sampling/unconverged.glsl finds the samples' variance.
#include "color/srgb.glsl"

out vec4 linear;

void main() {
  Pixel pixel = pixelAt(ivec2(gl_FragCoord.xy));
#ifdef HAS_LIGHT
  vec3 decoded = lightAt(pixel);
#else
  vec3 decoded = decodeSrgb(colorAt(pixel));
#endif
  float sum = decoded.r + decoded.g + decoded.b;
  linear = vec4(decoded, sum * sum);
}
