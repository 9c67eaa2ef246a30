// One pass of a running maximum along the shadow map's rows, toward the sun. It finds the heights up to which each texel is
// hidden from the sun's upper edge (x) and from its lower edge (y). Each pass looks four times as far as the last.
#include "landscape/camera.glsl"

uniform sampler2D earlierScan;
// The texels between two taps. It is 1 in the FIRST pass, which reads the relief.
uniform int stride;
uniform int lastColumn;
// The tangents of the two edges' elevations.
uniform vec2 sunSlopes;

out vec4 shadowHeights;

float towardSun(int column) { return mapRadii.x * expanded(mapOrigin.x + mapStep.x * (float(column) + 0.5)); }

void main() {
  ivec2 own = ivec2(gl_FragCoord.xy);
  vec2 highest = vec2(-1e3);
  for (int tap = 0; tap < 4; tap++) {
    ivec2 texel = ivec2(min(own.x + tap * stride, lastColumn), own.y);
#ifdef FIRST
    vec2 heights = vec2(farHeight * reliefAt(texel));
#else
    vec2 heights = texelFetch(earlierScan, texel, 0).xy;
#endif
    highest = max(highest, heights - sunSlopes * (towardSun(texel.x) - towardSun(own.x)));
  }
  shadowHeights = vec4(highest, 0.0, 0.0);
}
