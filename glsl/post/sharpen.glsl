// An unsharp mask for a picture that will be enlarged. It makes up for the blur of the browser's bilinear filter.
#include "output/pixel.glsl"

#ifdef SHARPENS
uniform float sharpening;

vec3 fetchLight(sampler2D image, Pixel pixel) {
  ivec2 last = textureSize(image, 0) - 1;
  ivec2 position = min(positionOf(pixel), last);
  ivec2 low = max(position - 1, 0);
  ivec2 high = min(position + 1, last);
  vec3 around = texelFetch(image, ivec2(low.x, position.y), 0).rgb + texelFetch(image, ivec2(high.x, position.y), 0).rgb;
  around += texelFetch(image, ivec2(position.x, low.y), 0).rgb + texelFetch(image, ivec2(position.x, high.y), 0).rgb;
  // The mask works on square roots of light, which are roughly perceptual. In linear light a highlight would get a
  // black ring.
  vec3 own = sqrt(texelFetch(image, position, 0).rgb);
  vec3 root = max(own + sharpening * (own - sqrt(0.25 * around)), 0.0);
  return root * root;
}
#else
vec3 fetchLight(sampler2D image, Pixel pixel) { return fetch(image, pixel).rgb; }
#endif
