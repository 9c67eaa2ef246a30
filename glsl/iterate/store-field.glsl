// Writes a sample of the field to a kernel's outputs.
#include "iterate/attachments.glsl"
#include "lanes/field-sample.glsl"

#define STORE_CHANNEL(name, channel) STORE(channel, point.name);

// The kernel of blocks writes no field, and may have too few attachments for one.
#ifndef CURVATURE
void storeField(FieldSample point) {
  STORE(0, point.count);
#ifdef DISTANCE
  STORE(DISTANCE, point.setDistance);
#endif
#ifdef OUTWARD
  STORE(OUTWARD, point.outward.re);
  STORE(OUTWARD + 1, point.outward.im);
#endif
  FOR_EACH_STATISTIC_CHANNEL(STORE_CHANNEL)
}
#endif
