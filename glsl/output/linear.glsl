// Writes a picture as linear light, to be averaged with other samples. The mean of the alphas tells how far those differ.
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
