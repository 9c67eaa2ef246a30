#include "output/pixel.glsl"

// Premultiplied sRGB values, whose edge is clear where it is not the picture's, and the pixel at their top left.
uniform sampler2D titles;
uniform ivec2 titlesCorner;

vec3 withTitles(vec3 color, Pixel pixel) {
#ifdef TITLES
  vec4 ink = texelFetch(titles, clamp(positionOf(pixel) - titlesCorner, ivec2(0), textureSize(titles, 0) - 1), 0);
  return ink.rgb + (1.0 - ink.a) * color;
#else
  return color;
#endif
}
