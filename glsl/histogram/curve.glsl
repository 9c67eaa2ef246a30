// Adds up the rows' histograms, and writes the curve from a bin to its rank as a quadratic B-spline, which leaves no
// kinks in a gradient. Each texel has one bin's coefficients, from the constant up. The last is a header: the axis, and 1.
#include "histogram/axis.glsl"

// The output of rows.glsl.
uniform sampler2D rows;

out vec4 piece;

float sumAt(float bin, int row) {
  vec4 isWanted = 1.0 - min(abs(vec4(0.0, 1.0, 2.0, 3.0) - mod(bin, 4.0)), 1.0);
  return dot(texelFetch(rows, ivec2(min(bin, HISTOGRAM_BINS - 1.0) / 4.0, row), 0), isWanted);
}

void main() {
  float bin = floor(gl_FragCoord.x);
  vec4 sums = vec4(0.0);
  int row = 0;
  do {
    sums += vec4(sumAt(bin, row), sumAt(bin + 1.0, row), sumAt(bin + 2.0, row), sumAt(HISTOGRAM_BINS - 1.0, row));
    row += 1;
  } while (row < LATTICE_SIDE);
  vec3 ranks = sums.xyz / max(sums.w, 1e-6);
  piece = vec4(0.5 * (ranks.x + ranks.y), ranks.y - ranks.x, 0.5 * (ranks.x + ranks.z) - ranks.y, 0.0);
  if (bin > HISTOGRAM_BINS - 1.5) piece = vec4(countAxis(), 1.0, 0.0);
}
