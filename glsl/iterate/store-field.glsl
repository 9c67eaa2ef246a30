#include "iterate/attachments.glsl"
#include "lanes/field-sample.glsl"

void storeField(FieldSample point) {
  STORE(attachments, 0, point.count);
#ifdef DISTANCE
  STORE(attachments, DISTANCE, point.gap);
#endif
#ifdef OUTWARD
  STORE(attachments, OUTWARD, point.outward.re);
  STORE(attachments, OUTWARD + 1, point.outward.im);
#endif
#ifdef TRAP
  STORE(attachments, TRAP, point.trap);
#endif
#ifdef STRIPE
  STORE(attachments, STRIPE, point.stripe);
#endif
#ifdef CELL
  STORE(attachments, CELL, point.cell);
#endif
#ifdef INNER
  STORE(attachments, INNER, point.inner);
#endif
}
