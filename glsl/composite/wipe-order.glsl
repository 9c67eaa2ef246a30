// Writes each pixel's order value: a wipe replaces pixels with lower values first. Outside the set the value is the
// escape count. Inside the set it rises from the picture's edge to its middle.
#include "lanes/channels.glsl"

uniform sampler2D field[1];
// Where the picture's first pixel lies on the field, and the moves on the field for a pixel to the right and a pixel
// down.
uniform vec2 origin;
uniform vec4 axes;
uniform vec2 fieldSize;
// The size of the whole picture, and the top left corner of this tile in it.
uniform vec2 size;
uniform vec2 corner;
// The iteration limit.
uniform float limit;

out vec4 order;

void main() {
  vec2 position = floor(gl_FragCoord.xy);
  Pixel pixel = pixelAt(ivec2(clamp(origin + position.x * axes.xy + position.y * axes.zw, vec2(0.0), fieldSize - 0.5)));
  float count = CHANNEL_AT(field, COUNT_CHANNEL, pixel);
  float inward = 1.0 - length(position + corner - 0.5 * size) / length(0.5 * size);
  order = vec4(count < limit ? count : limit * (1.0 + inward));
}
