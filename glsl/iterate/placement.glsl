#include "src/features/warps.glsl"

// The place of the picture's middle in pixels, and the move in the plane for a pixel to the right and a pixel down.
uniform vec2 centerPixel;
uniform vec2 perColumn;
uniform vec2 perRow;
// Pixels from the middle to the point that offsets are measured from.
uniform vec2 originPixel;
// The picture's row at which the target begins.
uniform float firstRow;
// Half of the shorter side, in pixels.
uniform float halfSide;
// For a target that holds one wedge of a kaleidoscope: the move in the picture for a texel to the right.
uniform vec2 pixelsPerTexel;

struct Placement {
  Complex offset;
  // log₂ of how many times wider a warp makes a pixel in the plane.
  lanes log2Stretch;
};

Complex warpPixel(lanes x, lanes y) { return scale(warp(Complex(x / halfSide, y / halfSide)), lanes(halfSide)); }

// Where a point of the target lies in the plane. Row 0 is the top.
Placement place(lanes x, lanes y) {
#ifdef CURVATURE
  Complex pixel = Complex(x * BLOCK_SIDE - centerPixel.x, (y + firstRow) * BLOCK_SIDE - centerPixel.y);
#else
  Complex pixel = Complex(x - centerPixel.x, (y + firstRow) - centerPixel.y);
#endif
#ifdef WEDGE
  pixel = multiply(pixel, splat(pixelsPerTexel));
#endif
  lanes log2Stretch = lanes(0.0);
#ifdef WARPS
  Complex warped = warpPixel(pixel.re, pixel.im);
  lanes across = norm(subtract(warpPixel(pixel.re + 0.25, pixel.im), warped));
  lanes down = norm(subtract(warpPixel(pixel.re, pixel.im + 0.25), warped));
  log2Stretch = 0.5 * log2(max(8.0 * (across + down), 1e-6));
  pixel = warped;
#endif
#ifdef PERTURBED
  pixel = subtract(pixel, splat(originPixel));
#endif
  return Placement(Complex(pixel.re * perColumn.x + pixel.im * perRow.x, pixel.re * perColumn.y + pixel.im * perRow.y), log2Stretch);
}
