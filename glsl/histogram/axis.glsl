#include "histogram/bins.glsl"

// The output of least.glsl for the whole picture.
uniform sampler2D least;
uniform float limit;

// The second argument of `binOf`.
vec2 countAxis() {
  float first = texelFetch(least, ivec2(0), 0).x;
  return vec2(first, LIMIT_BIN / log2(limit + 2.0 - first));
}
