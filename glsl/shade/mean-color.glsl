// The deferred pass that shows `meanLight`, which holds the mean of several samples in linear light.
#include "color/srgb.glsl"
#include "post/sharpen.glsl"
#include "output/pixel.glsl"

uniform sampler2D meanLight;

#define HAS_LIGHT
vec3 lightAt(Pixel pixel) { return fetchLight(meanLight, pixel); }

vec3 colorAt(Pixel pixel) { return encodeSrgb(lightAt(pixel)); }
