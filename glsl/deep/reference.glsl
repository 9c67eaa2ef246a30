// Reads the reference orbits and the BLA table. `Reference` in src/orbit/reference.ts describes them.
#include "deep/floatexp.glsl"

uniform sampler2D points;
uniform sampler2D pairs;
uniform sampler2D blaTable;
uniform sampler2D criticalOrbits;
// The critical orbit runs from index 0 to `criticalEnd`, and a hybrid's are listed in `criticalOrbits`. The primary orbit,
// on which pixels begin, runs from `firstIndex` to `lastIndex`.
uniform int criticalEnd;
uniform int firstIndex;
uniform int lastIndex;

#ifdef MAX_TABLE_WIDTH
// This GPU's textures are too narrow for a table's rows, so src/gpu/gl/table-textures.ts has cut the rows shorter.
vec4 tableTexel(sampler2D table, int index) { return texelFetch(table, ivec2(index % MAX_TABLE_WIDTH, index / MAX_TABLE_WIDTH), 0); }
#else
vec4 tableTexel(sampler2D table, int index) { return texelFetch(table, ivec2(index & (TABLE_WIDTH - 1), index >> TABLE_SHIFT), 0); }
#endif

FloatExpPoint pointAt(int index) {
  vec4 texel = tableTexel(points, index);
  return FloatExpPoint(splat(texel.xy), ivec2(texel.zw));
}
