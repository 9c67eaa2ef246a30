// The plain kernel: takes each pixel's orbit from step `firstCount` to step `lastCount`, and writes the field. With
// CHUNKED, a draw may begin from saved orbits and end by saving them, so that no single draw runs long.
#include "iterate/saved-orbit.glsl"
#include "iterate/store-field.glsl"
#include "iterate/plain-orbit.glsl"

uniform float firstCount;

void main() {
  Placement placement = place(laneX(), laneY());
  PlainOrbit plain = beginPlainOrbit(placement);
#ifdef CHUNKED
  if (resumes) {
    plain.count = LOAD(saved, 0);
    loadOrbit(plain.orbit);
  }
#endif

  runPlainOrbit(plain, firstCount, lastCount);

#ifdef CHUNKED
  if (!isLastChunk) {
    STORE(0, plain.count);
    saveOrbit(plain.orbit);
    return;
  }
#endif
  storeField(withFirstZ(finishPlainOrbit(plain, placement), placement.point, placement));
}
