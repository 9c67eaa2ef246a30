// Saves an orbit at the end of one draw, and loads it in the next. Channel 0 is left for the orbit's count.
#include "iterate/orbit.glsl"
#include "iterate/attachments.glsl"

#ifdef CHUNKED
uniform sampler2D saved[OUTPUT_ATTACHMENTS];
// Whether this draw begins from `saved`.
uniform bool resumes;
// Whether this draw writes the field, in place of saved orbits.
uniform bool isLastChunk;

#define LOAD_PAIR(first) Complex(LOAD(saved, first), LOAD(saved, first + 1))
#define STORE_PAIR(first, pair) STORE(first, pair.re); STORE(first + 1, pair.im)
#define LOAD_ACCUMULATOR(name, initial, channel) orbit.name = LOAD(saved, channel);
#define SAVE_ACCUMULATOR(name, initial, channel) STORE(channel, orbit.name);

void loadOrbit(inout Orbit orbit) {
  orbit.z = LOAD_PAIR(1);
#ifdef TANGENT
  orbit.dx = LOAD_PAIR(TANGENT);
#endif
#ifdef SKEW_TANGENT
  orbit.dy = LOAD_PAIR(SKEW_TANGENT);
#endif
#ifdef TANGENT_SUM
  orbit.sum = LOAD_PAIR(TANGENT_SUM);
#endif
#ifdef CURVATURE
  orbit.bend = LOAD_PAIR(CURVATURE);
#endif
  FOR_EACH_ACCUMULATOR(LOAD_ACCUMULATOR)
}

void saveOrbit(Orbit orbit) {
  STORE_PAIR(1, orbit.z);
#ifdef TANGENT
  STORE_PAIR(TANGENT, orbit.dx);
#endif
#ifdef SKEW_TANGENT
  STORE_PAIR(SKEW_TANGENT, orbit.dy);
#endif
#ifdef TANGENT_SUM
  STORE_PAIR(TANGENT_SUM, orbit.sum);
#endif
#ifdef CURVATURE
  STORE_PAIR(CURVATURE, orbit.bend);
#endif
  FOR_EACH_ACCUMULATOR(SAVE_ACCUMULATOR)
}
#endif
