// Takes each pixel's orbit from step `firstCount` to step `lastCount`, and writes the field.
// With CHUNKED, it may begin from saved orbits and end by saving them, so that no one draw runs long.
#include "iterate/saved-orbit.glsl"
#include "iterate/store-field.glsl"
#include "iterate/trace.glsl"

uniform float firstCount;

void main() {
  Placement placement = place(laneX(), laneY());
  Trace trace = beginTrace(placement);
#ifdef CHUNKED
  if (resumes) {
    trace.count = LOAD(saved, 0);
    loadOrbit(trace.orbit);
  }
#endif

  runTrace(trace, firstCount, lastCount);

#ifdef CHUNKED
  if (!isLastChunk) {
    STORE(attachments, 0, trace.count);
    saveOrbit(trace.orbit);
    return;
  }
#endif
  storeField(endTrace(trace, placement));
}
