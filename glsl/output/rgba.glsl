// Writes a pass's colours to an 8-bit target, with dither.
#include "color/dither.glsl"

// The picture's row for a fragment's row y is rowOrder.x + rowOrder.y·y. Row 0 is the top of a texture, but the bottom
// of a canvas.
uniform ivec2 rowOrder;

out vec4 color;

void main() {
  ivec2 position = ivec2(gl_FragCoord.x, rowOrder.x + rowOrder.y * int(gl_FragCoord.y));
  color = vec4(colorAt(pixelAt(position)) + dither(position) / 255.0, 1.0);
}
