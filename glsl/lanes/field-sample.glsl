#include "lanes/channels.glsl"
#include "lanes/complex.glsl"

// A FieldSample is all that the kernel finds out about a point, and all that shading can read. In storage the count is
// channel 0. DISTANCE and OUTWARD are defined as the indices of their channels if the field stores them; if it does
// not, those members are 0. FOR_EACH_STATISTIC_CHANNEL(X) expands to X(name, channel) for each channel of the
// colourings' statistics.
#define DECLARE_CHANNEL(name, channel) lanes name;

struct FieldSample {
  // The step at which the orbit escaped, or INSIDE (see src/shader/sentinel-counts.ts). It has a fraction where the
  // `coloring` parameter is "smooth".
  lanes count;
  // The estimated distance from the set, in samples of the field. Shading reads it through `pixelsFromSet`.
  lanes setDistance;
  // The direction away from the set, in the plane, as a unit vector.
  Complex outward;
  FOR_EACH_STATISTIC_CHANNEL(DECLARE_CHANNEL)
#ifdef BACKDROP
  // What glsl/layers/backdrop.glsl wrote for this sample.
  lanes backdropRed;
  lanes backdropGreen;
  lanes backdropBlue;
  lanes backdropInteriorShare;
#endif
};

#define CLEAR_CHANNEL(name, channel) point.name = lanes(0.0);

// A sample with this count, and 0 in every other channel.
FieldSample sampleOfCount(lanes count) {
  FieldSample point;
  point.count = count;
  point.setDistance = lanes(0.0);
  point.outward = splat(vec2(0.0));
  FOR_EACH_STATISTIC_CHANNEL(CLEAR_CHANNEL)
  return point;
}
