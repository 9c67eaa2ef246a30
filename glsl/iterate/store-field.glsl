#include "iterate/sheets.glsl"
#include "lanes/field-sample.glsl"

void storeField(FieldSample point) {
  STORE(sheets, 0, point.count);
#ifdef DISTANCE
  STORE(sheets, DISTANCE, point.gap);
#endif
#ifdef OUTWARD
  STORE(sheets, OUTWARD, point.outward.re);
  STORE(sheets, OUTWARD + 1, point.outward.im);
#endif
#ifdef TRAP
  STORE(sheets, TRAP, point.trap);
#endif
#ifdef STRIPE
  STORE(sheets, STRIPE, point.stripe);
#endif
#ifdef CELL
  STORE(sheets, CELL, point.cell);
#endif
#ifdef INNER
  STORE(sheets, INNER, point.inner);
#endif
}
