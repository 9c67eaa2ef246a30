// The lines are a cosine, box-filtered over the pixel, so that lines too fine to show fade to their mean and cause no moiré.
uniform float scanlines;
uniform float scanlineCount;

void applyScanlines(inout PostPixel pixel) {
  float halfPixelPhase = 3.14159265 * scanlineCount / size.y;
  float amplitude = halfPixelPhase < 1.57 ? sin(halfPixelPhase) / halfPixelPhase : 0.0;
  float darkness = 0.5 + 0.5 * amplitude * cos(6.2831853 * fract(pixel.uv.y * scanlineCount));
  pixel.light *= 1.0 - scanlines * darkness;
}
