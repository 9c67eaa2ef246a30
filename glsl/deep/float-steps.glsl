// The fast loop, for an offset that plain floats hold. It runs blocks of steps without waiting for their tests, and keeps
// the last one that passed. Whatever stops a pixel here is left to the wide steps.
#include "deep/difference.glsl"
#include "deep/track.glsl"

struct Stride {
  Orbit orbit;
  Complex reference;
  Complex delta;
  float steps;
};

const float TINY_NORM = exp2(2.0 * float(TINY_EXPONENT));

void floatStep(inout Stride trial, inout Stride kept, inout bool isClear, vec2 next, Complex dc, float pixelStep) {
#ifdef CURVATURE
  bendForStep(trial.orbit, quotient(trial.orbit.dx, trial.orbit.z));
#endif
  moveTangents(trial.orbit, trial.orbit.z, pixelStep);
#ifdef CURVATURE
  bendForShareOfC(trial.orbit, subtract(trial.orbit.dx, Complex(pixelStep, 0.0)));
#endif
  trial.delta = difference(trial.reference, trial.reference, trial.delta, 1.0);
#ifndef JULIA
  trial.delta = add(trial.delta, dc);
#endif
  trial.reference = splat(next);
  trial.orbit.z = add(trial.reference, trial.delta);
  mark(trial.orbit);
#ifdef STRIPE_SLOPE
  markStripeSlope(trial.orbit, quotient(trial.orbit.dx, trial.orbit.z));
#endif
  bool passes = all(bvec3(isClear, isBounded(trial.orbit), norm(trial.delta) > TINY_NORM));
  kept.orbit = choose(passes, trial.orbit, kept.orbit);
  kept.reference = choose(passes, trial.reference, kept.reference);
  kept.delta = choose(passes, trial.delta, kept.delta);
  kept.steps += float(passes);
  // Starting over can wait for the end of the block, unless it would save more than three bits.
  isClear = all(bvec2(passes, norm(trial.orbit.z) * 64.0 > norm(trial.delta)));
}

void floatPair(inout Stride trial, inout Stride kept, inout bool isClear, int index, Complex dc, float pixelStep) {
  vec4 pair = entry(pairs, index);
  floatStep(trial, kept, isClear, pair.xy, dc, pixelStep);
  floatStep(trial, kept, isClear, pair.zw, dc, pixelStep);
}

bool mustStartOver(Track track, Complex reference) {
  return any(bvec2(norm(add(reference, track.delta)) < norm(track.delta), isEnd(track.index)));
}

void runFloatSteps(inout Track track, Complex wideDc) {
  if (!isRunning(track) || track.exponent < TINY_EXPONENT) return;
  Complex dc = scale(wideDc, powerOfTwo(pixelExponent));
  float pixelStep = pixelMantissa * powerOfTwo(pixelExponent);
  Complex reference = inUnits(pointAt(track.index), 0);
  setExponent(track, 0);
  bool startsOver = mustStartOver(track, reference);
  bool isUnhindered;
  do {
    track.orbit.z = add(reference, track.delta);
    startOver(track, startsOver, track.orbit.z);
    Stride kept = Stride(track.orbit, choose(startsOver, splat(vec2(0.0)), reference), track.delta, 0.0);
    Stride trial = kept;
    bool isClear = true;
    floatPair(trial, kept, isClear, track.index, dc, pixelStep);
    floatPair(trial, kept, isClear, track.index + 2, dc, pixelStep);
    floatPair(trial, kept, isClear, track.index + 4, dc, pixelStep);
    floatPair(trial, kept, isClear, track.index + 6, dc, pixelStep);
    track.orbit = kept.orbit;
    track.delta = kept.delta;
    track.index += int(kept.steps);
    track.count += kept.steps;
    track.turns -= 1;
    reference = kept.reference;
    startsOver = mustStartOver(track, reference);
    isUnhindered = any(bvec2(isClear, startsOver));
  } while (all(bvec2(isUnhindered, isRunning(track))));
  normalise(track);
}
