uniform float vignette;
uniform vec2 vignetteAxes;

void applyVignette(inout PostPixel pixel) {
  vec2 fromMiddle = (pixel.uv - 0.5) * vignetteAxes;
  float falloff = 1.0 - vignette * smoothstep(0.05, 0.6, dot(fromMiddle, fromMiddle));
  // The falloff is cubed, so that it looks about even once the light is encoded as sRGB.
  pixel.light = pixel.light * falloff * falloff * falloff;
}
