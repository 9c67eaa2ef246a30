// Writes a picture as linear light, to be averaged with other samples.
#include "color/srgb.glsl"

out vec4 linear;

void main() {
  linear = vec4(decodeSrgb(colorAt(pixelAt(ivec2(gl_FragCoord.xy)))), 1.0);
}
