#include "lanes/complex.glsl"

// The place of the picture's centre in pixels, and the move in the plane for a pixel to the right and a pixel down.
uniform vec2 centerPixel;
uniform vec2 perColumn;
uniform vec2 perRow;
// The picture's row at which the target begins.
uniform float firstRow;

// Each lane's point, from the centre. Row 0 is the top.
Complex offsetFromCenter() {
  lanes x = laneX() - centerPixel.x;
  lanes y = (laneY() + firstRow) - centerPixel.y;
  return Complex(x * perColumn.x + y * perRow.x, x * perColumn.y + y * perRow.y);
}
