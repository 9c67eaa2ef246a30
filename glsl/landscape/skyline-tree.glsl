// Writes one level of the skyline tree. A texel of the lowest level holds the screen's y of four rows of the view map. A texel of
// a higher level holds the greatest value of each of four texels below it. The first row that reaches up to a ray is then found
// in one fetch for each level, however long the ray.
#include "landscape/camera.glsl"

uniform sampler2D lowerLevel;

out vec4 node;

float child(ivec2 texel) {
#ifdef LEAVES
  return screenYAt(rowToGround(mapOrigin.y + mapStep.y * (float(texel.y) + 0.5)), farHeight * reliefAt(texel));
#else
  vec4 below = texelFetch(lowerLevel, min(texel, textureSize(lowerLevel, 0) - 1), 0);
  return max(max(below.x, below.y), max(below.z, below.w));
#endif
}

void main() {
  ivec2 first = ivec2(gl_FragCoord.xy) * ivec2(1, 4);
  node = vec4(child(first), child(first + ivec2(0, 1)), child(first + ivec2(0, 2)), child(first + ivec2(0, 3)));
#ifdef LEAVES
  // Rows past the map's end are never met.
  node -= 1e9 * step(float(textureSize(reliefMap, 0).y), float(first.y) + vec4(0.5, 1.5, 2.5, 3.5));
#endif
}
