// Writes a picture as linear light, to be averaged with other samples. The mean of the alphas tells how far those differ.
#include "color/srgb.glsl"

out vec4 linear;

void main() {
  vec3 decoded = decodeSrgb(colorAt(pixelAt(ivec2(gl_FragCoord.xy))));
  float sum = decoded.r + decoded.g + decoded.b;
  linear = vec4(decoded, sum * sum);
}
