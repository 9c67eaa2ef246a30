// Noise of just under ±½ of an 8-bit level, so that gradients lose their bands and exact 8-bit colours stay exact. It
// is the R2 sequence over the pixel grid (Roberts, 2018), in integers so that every GPU gives the same pattern.
float dither(ivec2 pixel) {
  uint phase = uint(pixel.x) * 3242174889u + uint(pixel.y) * 2447445414u;
  return (float(int(phase >> 16)) / 65536.0 - 0.5) * 0.96;
}
