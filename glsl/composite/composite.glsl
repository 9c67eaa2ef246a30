// The picture that is a finished shot, over the one that is leaving, under the titles. The shots may be smaller than it.
#include "color/srgb.glsl"
#include "output/pixel.glsl"
#include "composite/titles.glsl"

uniform vec2 size;
uniform sampler2D entering;
uniform sampler2D leaving;
uniform float progress;
uniform sampler2D order;
uniform sampler2D front;

float enteringShare(vec2 at) {
#ifdef WIPE
  vec2 ends = texelFetch(front, ivec2(0), 0).xy;
  float along = (textureLod(order, at, 0.0).r - ends.x) / max(ends.y - ends.x, 1e-3);
  // The grid does not see the very first and last pixels in the order.
  return mix((1.0 - smoothstep(0.0, 1.0, along)) * smoothstep(0.0, 0.08, progress), 1.0, smoothstep(0.88, 1.0, progress));
#else
  return smoothstep(0.0, 1.0, progress);
#endif
}

vec3 colorAt(Pixel pixel) {
  vec2 at = (vec2(positionOf(pixel)) + 0.5) / size;
  vec3 color = textureLod(entering, at, 0.0).rgb;
#ifdef LEAVING
  color = encodeSrgb(mix(decodeSrgb(textureLod(leaving, at, 0.0).rgb), decodeSrgb(color), enteringShare(at)));
#endif
  return withTitles(color, pixel);
}
