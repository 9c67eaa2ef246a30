#include "histogram/bins.glsl"

// The output of curve.glsl, or all 0 if no histogram was taken.
uniform sampler2D histogram;

vec4 curvePiece(float bin) { return texelFetch(histogram, ivec2(bin, 0), 0); }

// The share of the picture that has lower counts, or `fallback` if there is no histogram.
lanes rankOf(lanes count, lanes fallback) {
  vec4 header = curvePiece(HISTOGRAM_BINS - 1.0);
  lanes bin = binOf(count, header.xy);
#if LANES == 4
  mat4 piece = transpose(mat4(curvePiece(bin.x), curvePiece(bin.y), curvePiece(bin.z), curvePiece(bin.w)));
#else
  vec4 piece = curvePiece(bin);
#endif
  lanes along = fract(bin);
  return mix(fallback, piece[0] + along * (piece[1] + along * piece[2]), header.z);
}
