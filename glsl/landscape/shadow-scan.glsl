// One pass of a running maximum along the shadow map's rows, toward the sun. It finds the heights up to which each texel is
// hidden from the sun's upper edge (x) and from its lower edge (y), and the thickness of the penumbra below y (z).
// Each pass looks four times as far as the last.
#include "landscape/camera.glsl"

uniform sampler2D earlierScan;
// The texels between two taps. It is 1 in the FIRST pass, which reads the relief.
uniform int stride;
uniform int lastColumn;
// The tangents of the two edges' elevations.
uniform vec2 sunSlopes;
// As in glsl/landscape/illumination.glsl.
uniform float shadowBlur;

out vec4 shadowHeights;

float towardSun(int column) { return mapRadii.x * expanded(mapOrigin.x + mapStep.x * (float(column) + 0.5)); }

// A ridge is widened by half a texel. Otherwise its crest would fall between texels in some frames, and its shadow would flicker.
float casterHeightAt(ivec2 texel) {
  float relief = reliefAt(texel);
  vec2 at = mapOrigin + mapStep * (vec2(texel) + 0.5);
  vec2 place = vec2(expanded(at.x), expanded(at.y));
  float rise = 0.5 * shadowBlur * (1.0 + 2.5 * dot(place, place)) * (1.0 - relief) * (1.0 - relief);
  return farHeight < 0.0 ? min(farHeight * relief + rise, 0.0) : farHeight * relief;
}

void main() {
  ivec2 own = ivec2(gl_FragCoord.xy);
  vec3 highest = vec3(-1e3);
  for (int tap = 0; tap < 4; tap++) {
    ivec2 texel = ivec2(min(own.x + tap * stride, lastColumn), own.y);
#ifdef FIRST
    vec3 shadow = vec3(vec2(casterHeightAt(texel)), 0.0);
#else
    vec3 shadow = texelFetch(earlierScan, texel, 0).xyz;
#endif
    shadow += vec3(-sunSlopes, sunSlopes.x - sunSlopes.y) * (towardSun(texel.x) - towardSun(own.x));
    highest = vec3(max(highest.x, shadow.x), shadow.y > highest.y ? shadow.yz : highest.yz);
  }
  shadowHeights = vec4(highest, 0.0);
}
