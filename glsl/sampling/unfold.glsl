// Makes a whole symmetric picture from the part of it that was drawn. See src/passes/iterate/symmetry.ts.
#include "src/features/warps.glsl"

uniform sampler2D drawn;
// For point symmetry: the drawn half, shaded as it looks on the other side of the middle.
uniform sampler2D drawnOpposite;
// The whole picture's size in pixels.
uniform vec2 size;
// For a wedge: the texture coordinates of its tip, and the change in those coordinates over half of the picture's
// shorter side.
uniform vec2 wedgeTip;
uniform vec2 wedgeScale;

out vec4 linear;

void main() {
#if defined(WEDGE)
  vec2 place = (gl_FragCoord.xy - 0.5 * size) / (0.5 * min(size.x, size.y));
  Complex folded = foldedByMirrors(splat(place));
  linear = textureLod(drawn, wedgeTip + vec2(folded.re, folded.im) * wedgeScale, 0.0);
#else
  ivec2 own = ivec2(gl_FragCoord.xy);
  ivec2 other = ivec2(size) - 1 - own;
#if defined(MIRROR)
  linear = texelFetch(drawn, ivec2(min(own.x, other.x), own.y), 0);
#else
  linear = own.y <= other.y ? texelFetch(drawn, own, 0) : texelFetch(drawnOpposite, other, 0);
#endif
#endif
}
