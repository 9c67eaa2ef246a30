// Maps a fragment to its point in the complex plane, through the warps if any is on.
#include "src/features/warps.glsl"

// The position of the picture's middle in pixels, and the moves in the plane for a pixel to the right and a pixel down.
uniform vec2 centerPixel;
uniform vec2 perColumn;
uniform vec2 perRow;
// For PERTURBED: the reference orbit's point, in pixels from the picture's middle. Offsets are measured from it.
uniform vec2 originPixel;
// The picture's row at which the target begins.
uniform float firstRow;
// Half of the picture's shorter side, in pixels.
uniform float halfSide;
// For a target that holds one wedge of a kaleidoscope: the move in the picture for a texel to the right.
uniform vec2 pixelsPerTexel;

struct Placement {
  // The point's offset in the plane from the picture's middle, or with PERTURBED from the reference orbit's point.
  Complex offset;
  // log₂ of the factor by which the warps widen this pixel in the plane.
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
  // The stretch is estimated by finite differences over a quarter of a pixel.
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
