// The cumulative histogram of each row of samples, with four bins in a texel: the weight of the counts up to each bin.
#include "histogram/axis.glsl"

uniform sampler2D samples;

out vec4 sums;

void main() {
  vec2 axis = countAxis();
  vec4 bins = 4.0 * floor(gl_FragCoord.x) + vec4(0.0, 1.0, 2.0, 3.0);
  vec4 sum = vec4(0.0);
  int index = 0;
  do {
    vec2 weighted = texelFetch(samples, ivec2(index, gl_FragCoord.y), 0).xy;
    // A sample is shared between two bins, so that it moves smoothly from one to the next. The inside ranks last.
    float bin = weighted.x > 0.5 * INSIDE ? LIMIT_BIN + 2.0 : binOf(weighted.x, axis);
    sum += weighted.y * clamp(bins - bin, 0.0, 1.0);
    index += 1;
  } while (index < LATTICE_SIDE);
  sums = sum;
}
