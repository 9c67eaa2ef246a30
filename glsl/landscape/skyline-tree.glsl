// Writes one level of the skyline tree. A texel of the lowest level holds the screen's y of four rows of the view map. A texel of
// a higher level holds the greatest value of each of four texels below it. The first row that reaches up to a ray is then found
// in one fetch for each level, however long the ray.
#include "landscape/camera.glsl"

uniform sampler2D lowerLevel;

out vec4 node;

#ifdef LEAVES
// The screen's y of two rows of this column, from an even row on. Rows past the map's end are never met.
vec2 rowPair(int column, int row) {
  vec4 block = reliefBlock(ivec2(column, row) >> 1);
  vec2 heights = farHeight * ((column & 1) == 0 ? block.xz : block.yw);
  float first = mapOrigin.y + mapStep.y * (float(row) + 0.5);
  vec2 seen = vec2(screenYAt(rowToGround(first), heights.x), screenYAt(rowToGround(first + mapStep.y), heights.y));
  return row < 2 * textureSize(reliefMap, 0).y ? seen : vec2(-1e9);
}
#else
float greatestOf(int column, int row) {
  vec4 child = texelFetch(lowerLevel, ivec2(column, min(row, textureSize(lowerLevel, 0).y - 1)), 0);
  return max(max(child.x, child.y), max(child.z, child.w));
}

vec2 rowPair(int column, int row) { return vec2(greatestOf(column, row), greatestOf(column, row + 1)); }
#endif

void main() {
  ivec2 own = ivec2(gl_FragCoord.xy);
  node = vec4(rowPair(own.x, 4 * own.y), rowPair(own.x, 4 * own.y + 2));
}
