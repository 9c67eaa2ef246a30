uniform float bloom;

void applyBloom(inout PostPixel pixel) { pixel.light += bloom * textureLod(glow, pixel.uv, 0.0).rgb; }
