// Iterates by perturbation, up to step `lastCount`, and writes the field; with CURVATURE, the state of a block.
// With CHUNKED, a draw runs for `turns` loop turns and saves each track. The last draw writes the field, with the count
// UNFINISHED for a track that needs more turns.
uniform float lastCount;

#include "deep/float-steps.glsl"
#include "deep/store-block.glsl"
#include "deep/wide-steps.glsl"
#include "iterate/field.glsl"
#include "iterate/placement.glsl"
#include "iterate/saved-orbit.glsl"
#include "iterate/store-field.glsl"

// The reference's c.
uniform vec2 constant;
uniform int turns;

#ifdef CHUNKED
void loadTrack(inout Track track) {
  loadOrbit(track.orbit);
  track.isDone = LOAD(saved, 0) < 0.0;
  track.delta = LOAD_PAIR(TRACK);
  track.anchor = LOAD_PAIR(TRACK + 2);
  track.exponent = int(LOAD(saved, TRACK + 4));
  track.anchorExponent = int(LOAD(saved, TRACK + 5));
  track.index = int(LOAD(saved, TRACK + 6));
  track.count = LOAD(saved, TRACK + 7);
  track.checkpoint = LOAD(saved, TRACK + 8);
}

void saveTrack(Track track) {
  saveOrbit(track.orbit);
  // As iterate/unfinished.glsl reads it.
  STORE(attachments, 0, track.isDone || track.count >= lastCount ? -1.0 : lastCount);
  STORE_PAIR(TRACK, track.delta);
  STORE_PAIR(TRACK + 2, track.anchor);
  STORE(attachments, TRACK + 4, float(track.exponent));
  STORE(attachments, TRACK + 5, float(track.anchorExponent));
  STORE(attachments, TRACK + 6, float(track.index));
  STORE(attachments, TRACK + 7, track.count);
  STORE(attachments, TRACK + 8, track.checkpoint);
}
#endif

void main() {
  Placement placement = place(laneX(), laneY());
  Complex offset = placement.offset;
  Complex zero = splat(vec2(0.0));
#ifdef JULIA
  Track track = Track(startOrbit(zero, pixelMantissa), offset, pixelExponent, firstIndex, 0.0, false, zero, 0, 0.0, turns);
  normalise(track);
  float log2Dc = -1e30;
#else
  Track track = Track(startOrbit(zero, 0.0), zero, ZERO_EXPONENT, firstIndex, 0.0, false, zero, 0, 0.0, turns);
  float log2Dc = log2Modulus(offset) + float(pixelExponent);
#endif
  track.orbit.z = wholeZ(track, pointAt(firstIndex), 0);
  bool beginsBounded = isBounded(track.orbit);
  track.isDone = !beginsBounded;
#ifdef CHUNKED
  if (resumes) loadTrack(track);
#endif

  if (isRunning(track)) {
    do {
      runWideSteps(track, offset);
      runSkips(track, offset, log2Dc);
      runFloatSteps(track, offset);
    } while (isRunning(track));
  }

#ifdef CHUNKED
  if (!isLastChunk || !(track.isDone || track.count >= lastCount)) {
    saveTrack(track);
    if (isLastChunk) STORE(attachments, 0, UNFINISHED);
    return;
  }
#endif
  // The last step is far from 0, where floats are enough.
  setExponent(track, 0);
  Orbit after = track.orbit;
  moveTangents(after, after.z, pixelMantissa * powerOfTwo(pixelExponent));
#ifdef JULIA
  after.z = formula(after.z, splat(constant));
#else
  after.z = formula(after.z, add(splat(constant), scale(offset, powerOfTwo(pixelExponent))));
#endif
#ifdef CURVATURE
  storeBlock(track.orbit, after.z, beginsBounded ? track.count : UNSOLVED);
#else
  mark(after);
  float escape = pick(track.count, lastCount, track.count + float(beginsBounded), INSIDE);
  storeField(fieldOf(track.orbit, choose(beginsBounded, after, track.orbit), escape, placement.log2Stretch));
#endif
}
