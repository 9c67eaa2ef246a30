// The tables of src/orbit/reference.ts.
#include "deep/floatexp.glsl"

uniform sampler2D points;
uniform sampler2D pairs;
uniform sampler2D blaTable;
// The orbit of 0 runs from index 0 to `criticalEnd`, and the one on which pixels begin from `firstIndex` to `lastIndex`.
uniform int criticalEnd;
uniform int firstIndex;
uniform int lastIndex;

vec4 entry(sampler2D table, int index) { return texelFetch(table, ivec2(index & (TABLE_WIDTH - 1), index >> TABLE_SHIFT), 0); }

FloatExpPoint pointAt(int index) {
  vec4 texel = entry(points, index);
  return FloatExpPoint(splat(texel.xy), ivec2(texel.zw));
}

bool isEnd(int index) { return any(bvec2(index == criticalEnd, index == lastIndex)); }
