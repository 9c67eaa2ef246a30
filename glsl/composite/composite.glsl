// The composite pass shows the picture `over`. With JOINS it blends that over the picture `under`, and with TITLES it
// lays the titles on top. Both pictures hold sRGB values, and may be smaller than the result.
#include "color/srgb.glsl"
#include "composite/titles.glsl"
#include "output/pixel.glsl"

// The result's size in pixels.
uniform vec2 size;
uniform sampler2D over;
uniform sampler2D under;
// The transition's progress, from 0 to 1.
uniform float progress;
// For a wipe: each pixel's order value (see wipe-order.glsl), and one texel with the order values at which the front
// begins and ends.
uniform sampler2D order;
uniform sampler2D front;

#ifdef DOUBLES
// The CPU engine has no filtering, and draws every picture at the result's size.
vec3 colorOf(sampler2D picture, Pixel pixel, vec2 uv) { return fetch(picture, pixel).rgb; }
#else
vec3 colorOf(sampler2D picture, Pixel pixel, vec2 uv) { return textureLod(picture, uv, 0.0).rgb; }
#endif

// The weight of `over` in the blend.
float overShare(vec2 uv) {
#ifdef WIPE
  vec2 ends = texelFetch(front, ivec2(0), 0).xy;
  float along = (textureLod(order, uv, 0.0).r - ends.x) / max(ends.y - ends.x, 1e-3);
  // The front is estimated from a grid, which misses the very first and last pixels in the order. A short fade at each
  // end of the wipe covers those pixels.
  return mix((1.0 - smoothstep(0.0, 1.0, along)) * smoothstep(0.0, 0.08, progress), 1.0, smoothstep(0.88, 1.0, progress));
#else
  return smoothstep(0.0, 1.0, progress);
#endif
}

vec3 colorAt(Pixel pixel) {
  vec2 uv = (vec2(positionOf(pixel)) + 0.5) / size;
  vec3 color = colorOf(over, pixel, uv);
#ifdef JOINS
  color = encodeSrgb(mix(decodeSrgb(colorOf(under, pixel, uv)), decodeSrgb(color), overShare(uv)));
#endif
  return withTitles(color, pixel);
}
