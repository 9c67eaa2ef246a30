// Reads a stored field. The including file defines FIELD_CHANNEL(channel), which fetches a channel for `pixel`.
#include "lanes/field-sample.glsl"

uniform sampler2D field[FIELD_SHEETS];

FieldSample loadField(Pixel pixel) {
  FieldSample point = sampleOfCount(FIELD_CHANNEL(0));
#ifdef DISTANCE
  point.gap = FIELD_CHANNEL(DISTANCE);
#endif
#ifdef OUTWARD
  point.outward = Complex(FIELD_CHANNEL(OUTWARD), FIELD_CHANNEL(OUTWARD + 1));
#endif
#ifdef TRAP
  point.trap = FIELD_CHANNEL(TRAP);
#endif
#ifdef STRIPE
  point.stripe = FIELD_CHANNEL(STRIPE);
#endif
#ifdef CELL
  point.cell = FIELD_CHANNEL(CELL);
#endif
#ifdef INNER
  point.inner = FIELD_CHANNEL(INNER);
#endif
  return point;
}
