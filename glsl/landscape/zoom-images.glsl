// Finds a map's texels on a landscape's two zoom images, each of which is a map of the whole plane.
#include "landscape/ground-map.glsl"

// For each image: where the ground's origin lies on it, and the moves for a unit of x and of y, all before contraction.
uniform vec2 imageOrigins[2];
uniform vec4 imageAxes[2];
uniform float innerWeight;

// The texture coordinates on an image of a position in the map, in texels.
vec2 onImage(int image, vec2 position) {
  Complex ground = groundAt(position.x, position.y);
  return 0.5 + 0.5 * contracted(imageOrigins[image] + ground.re * imageAxes[image].xy + ground.im * imageAxes[image].zw);
}
