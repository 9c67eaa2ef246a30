uniform float gain;

void applyExposure(inout PostPixel pixel) { pixel.light *= gain; }
