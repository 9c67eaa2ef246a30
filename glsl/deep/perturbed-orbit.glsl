// A pixel's orbit as its offset δ from a reference orbit (Martin, 2013).
#include "deep/curvature.glsl"
#include "deep/reference.glsl"
#include "iterate/advance.glsl"
#include "lanes/channels.glsl"

// δ and the tangents, which are for one pixel, are all in units of 2^exponent.
struct PerturbedOrbit {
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

bool isRunning(PerturbedOrbit perturbed) { return all(bvec3(!perturbed.isDone, perturbed.count < lastCount, perturbed.turns > 0)); }

void scaleTangents(inout Orbit orbit, float factor) {
#ifdef TANGENT
  orbit.dx = scale(orbit.dx, factor);
#endif
#ifdef SKEW_TANGENT
  orbit.dy = scale(orbit.dy, factor);
#endif
}

void setExponent(inout PerturbedOrbit perturbed, int exponent) {
  float factor = powerOfTwo(perturbed.exponent - exponent);
  perturbed.delta = scale(perturbed.delta, factor);
  scaleTangents(perturbed.orbit, factor);
  perturbed.exponent = exponent;
}

void normalise(inout PerturbedOrbit perturbed) {
  setExponent(perturbed, perturbed.exponent + max(exponentOf(largerPart(perturbed.delta)), -100));
  perturbed.exponent = max(perturbed.exponent, ZERO_EXPONENT);
}

// Adds what δc brings: `perC` to δ, and `perX` and `perY` to the tangents, all in units of 2^exponent.
void addShareOfC(inout PerturbedOrbit perturbed, Complex perC, Complex perX, Complex perY, int exponent) {
#ifndef JULIA
  setExponent(perturbed, max(perturbed.exponent, exponent));
  float factor = powerOfTwo(exponent - perturbed.exponent);
  perturbed.delta = add(perturbed.delta, scale(perC, factor));
#ifdef TANGENT
  Complex tangentBefore = perturbed.orbit.dx;
  perturbed.orbit.dx = add(perturbed.orbit.dx, scale(perX, factor * pixelMantissa));
  bendForShareOfC(perturbed.orbit, tangentBefore);
#endif
#ifdef SKEW_TANGENT
  perturbed.orbit.dy = add(perturbed.orbit.dy, scale(perY, factor * pixelMantissa));
#endif
#endif
  normalise(perturbed);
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
void rebase(inout PerturbedOrbit perturbed, bool isNeeded, Complex z) {
  perturbed.delta = choose(isNeeded, z, perturbed.delta);
  perturbed.index = isNeeded ? 0 : perturbed.index;
  Complex anchor = scale(perturbed.anchor, powerOfTwo(min(perturbed.anchorExponent - perturbed.exponent, 30)));
  bool repeats = all(bvec2(isNeeded, norm(subtract(z, anchor)) < repeatNorm * norm(z)));
  bool isCheckpoint = all(bvec2(isNeeded, perturbed.count >= perturbed.checkpoint));
  perturbed.anchor = choose(isCheckpoint, z, perturbed.anchor);
  perturbed.anchorExponent = isCheckpoint ? perturbed.exponent : perturbed.anchorExponent;
  perturbed.checkpoint = choose(isCheckpoint, perturbed.count * 1.25, perturbed.checkpoint);
  perturbed.count = choose(repeats, INSIDE, perturbed.count);
}
