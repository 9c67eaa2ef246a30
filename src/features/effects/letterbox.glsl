// The half-width and the half-height, in pixels, that the bars leave.
uniform vec2 opening;

void applyLetterbox(inout PostPixel pixel) {
  vec2 coverage = clamp(opening - abs(pixel.position - 0.5 * size) + 0.5, 0.0, 1.0);
  pixel.light = pixel.light * coverage.x * coverage.y;
}
