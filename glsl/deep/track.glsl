// A pixel's orbit as its offset δ from a reference orbit (Martin, 2013).
#include "deep/curvature.glsl"
#include "deep/reference.glsl"
#include "iterate/advance.glsl"
#include "lanes/channels.glsl"

// δ and the tangents, which are for one pixel, are all in units of 2^exponent.
struct Track {
  Orbit orbit;
  Complex delta;
  int exponent;
  int index;
  float count;
  bool isDone;
  // Where it started over at the last checkpoint, to tell when it repeats.
  Complex anchor;
  int anchorExponent;
  float checkpoint;
  // Loop turns left in this draw.
  int turns;
};

// A pixel's width is pixelMantissa · 2^pixelExponent. `perColumn` and `perRow` are in that power of two as well.
uniform float pixelMantissa;
uniform int pixelExponent;
// The relative distance² within which two starts are one.
uniform float repeatNorm;

bool isRunning(Track track) { return all(bvec3(!track.isDone, track.count < lastCount, track.turns > 0)); }

void scaleTangents(inout Orbit orbit, float factor) {
#ifdef TANGENT
  orbit.dx = scale(orbit.dx, factor);
#endif
#ifdef SKEW_TANGENT
  orbit.dy = scale(orbit.dy, factor);
#endif
}

void setExponent(inout Track track, int exponent) {
  float factor = powerOfTwo(track.exponent - exponent);
  track.delta = scale(track.delta, factor);
  scaleTangents(track.orbit, factor);
  track.exponent = exponent;
}

void normalise(inout Track track) {
  setExponent(track, track.exponent + max(exponentOf(largerPart(track.delta)), -100));
  track.exponent = max(track.exponent, ZERO_EXPONENT);
}

// Adds what δc brings: `perC` to δ, and `perX` and `perY` to the tangents, all in units of 2^exponent.
void addShareOfC(inout Track track, Complex perC, Complex perX, Complex perY, int exponent) {
#ifndef JULIA
  setExponent(track, max(track.exponent, exponent));
  float factor = powerOfTwo(exponent - track.exponent);
  track.delta = add(track.delta, scale(perC, factor));
#ifdef TANGENT
  Complex tangentBefore = track.orbit.dx;
  track.orbit.dx = add(track.orbit.dx, scale(perX, factor * pixelMantissa));
  bendForShareOfC(track.orbit, tangentBefore);
#endif
#ifdef SKEW_TANGENT
  track.orbit.dy = add(track.orbit.dy, scale(perY, factor * pixelMantissa));
#endif
#endif
  normalise(track);
}

// `perC` is how c moves for one pixel.
void moveTangents(inout Orbit orbit, Complex z, float perC) {
#ifdef TANGENT
  orbit.dx = tangent(z, z, orbit.dx, splat(C_PER_X * perC));
#endif
#ifdef SKEW_TANGENT
  orbit.dy = tangent(z, z, orbit.dy, splat(C_PER_X.yx * perC));
#endif
}

// Rebasing (Zhuoran, 2021): a pixel that is nearer to 0 than to the reference starts over on the orbit of 0, with its
// whole z as δ, where rounding would otherwise swallow its difference from its neighbours. `z` is in the track's unit.
void startOver(inout Track track, bool isNeeded, Complex z) {
  track.delta = choose(isNeeded, z, track.delta);
  track.index = isNeeded ? 0 : track.index;
  Complex anchor = scale(track.anchor, powerOfTwo(min(track.anchorExponent - track.exponent, 30)));
  bool repeats = all(bvec2(isNeeded, norm(subtract(z, anchor)) < repeatNorm * norm(z)));
  bool isCheckpoint = all(bvec2(isNeeded, track.count >= track.checkpoint));
  track.anchor = choose(isCheckpoint, z, track.anchor);
  track.anchorExponent = isCheckpoint ? track.exponent : track.anchorExponent;
  track.checkpoint = choose(isCheckpoint, track.count * 1.25, track.checkpoint);
  track.count = choose(repeats, INSIDE, track.count);
}
