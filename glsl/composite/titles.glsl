#include "output/pixel.glsl"

// The titles in premultiplied sRGB values. The texture's edge texels are transparent, except along the picture's own
// edge, so clamping a lookup is safe.
uniform sampler2D titles;
// The picture's pixel at the top left of `titles`.
uniform ivec2 titlesCorner;

vec3 withTitles(vec3 color, Pixel pixel) {
#ifdef TITLES
  vec4 title = texelFetch(titles, clamp(positionOf(pixel) - titlesCorner, ivec2(0), textureSize(titles, 0) - 1), 0);
  return title.rgb + (1.0 - title.a) * color;
#else
  return color;
#endif
}
