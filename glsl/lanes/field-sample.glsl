#include "lanes/channels.glsl"
#include "lanes/complex.glsl"

// What iterating finds out about a point, and all that shading needs. In storage the count is channel 0, and each other
// part is a #define whose value is its channel. A part that is not defined is 0.
struct FieldSample {
  // The step at which the orbit escaped, or INSIDE.
  lanes count;
  // From the set, in pixels.
  lanes gap;
  // The direction away from the set, in the plane.
  Complex outward;
  lanes trap;
  lanes stripe;
  lanes cell;
  lanes inner;
};

FieldSample sampleOfCount(lanes count) {
  lanes zero = lanes(0.0);
  return FieldSample(count, zero, Complex(zero, zero), zero, zero, zero, zero);
}
