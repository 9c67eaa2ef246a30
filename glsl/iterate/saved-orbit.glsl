// An orbit between two draws. Channel 0 is its count.
#include "iterate/orbit.glsl"
#include "iterate/attachments.glsl"

#ifdef CHUNKED
uniform sampler2D saved[OUTPUT_ATTACHMENTS];
uniform bool resumes;
uniform bool isLastChunk;

#define LOAD_PAIR(first) Complex(LOAD(saved, first), LOAD(saved, first + 1))
#define STORE_PAIR(first, pair) STORE(attachments, first, pair.re); STORE(attachments, first + 1, pair.im)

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
#ifdef STRIPE_SLOPE
  orbit.stripeSlope = LOAD_PAIR(STRIPE_SLOPE);
#endif
#ifdef TRAP_MARK
  orbit.trap = LOAD(saved, TRAP_MARK);
#endif
#ifdef STRIPE_MARK
  orbit.stripe = LOAD(saved, STRIPE_MARK);
#endif
#ifdef NEAREST_MARK
  orbit.nearest = LOAD_PAIR(NEAREST_MARK);
  orbit.nearestStep = LOAD(saved, NEAREST_MARK + 2);
  orbit.age = LOAD(saved, NEAREST_MARK + 3);
  orbit.nearestShrink = LOAD(saved, NEAREST_MARK + 4);
#endif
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
#ifdef STRIPE_SLOPE
  STORE_PAIR(STRIPE_SLOPE, orbit.stripeSlope);
#endif
#ifdef TRAP_MARK
  STORE(attachments, TRAP_MARK, orbit.trap);
#endif
#ifdef STRIPE_MARK
  STORE(attachments, STRIPE_MARK, orbit.stripe);
#endif
#ifdef NEAREST_MARK
  STORE_PAIR(NEAREST_MARK, orbit.nearest);
  STORE(attachments, NEAREST_MARK + 2, orbit.nearestStep);
  STORE(attachments, NEAREST_MARK + 3, orbit.age);
  STORE(attachments, NEAREST_MARK + 4, orbit.nearestShrink);
#endif
}
#endif
