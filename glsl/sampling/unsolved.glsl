// Writes a sample mask: 1 for each 2×2 block of a field that has a pixel whose count is UNSOLVED.
#include "lanes/channels.glsl"

uniform sampler2D field[1];

out vec4 isUnsolved;

float countAt(ivec2 corner) {
  Pixel pixel = Pixel(ivec2(gl_FragCoord.xy), corner);
  return CHANNEL_AT(field, 0, pixel);
}

void main() {
  float lowest = min(min(countAt(ivec2(0, 0)), countAt(ivec2(1, 0))), min(countAt(ivec2(0, 1)), countAt(ivec2(1, 1))));
  isUnsolved = vec4(lowest < UNSOLVED + 0.5);
}
