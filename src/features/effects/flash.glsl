// A flash is glare, so that the vignette does not darken it. Bright parts burn out first.
uniform float flash;

void applyFlash(inout PostPixel pixel) { pixel.glare += flash * flash * (1.0 + 3.0 * pixel.light); }
