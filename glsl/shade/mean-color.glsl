// The picture that is the mean of several samples.
#include "color/srgb.glsl"
#include "output/pixel.glsl"

uniform sampler2D meanLight;

vec3 colorAt(Pixel pixel) { return encodeSrgb(fetch(meanLight, pixel).rgb); }
