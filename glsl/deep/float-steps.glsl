// The fast loop, for an offset that plain floats hold. It runs blocks of steps without waiting for their tests, and keeps
// the last one that passed. Whatever stops a pixel here is left to the wide steps.
#include "deep/difference.glsl"
#include "deep/perturbed-orbit.glsl"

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
  ACCUMULATE(trial.orbit)
#ifdef CURVATURE
  ACCUMULATE_SLOPES(trial.orbit, quotient(trial.orbit.dx, trial.orbit.z))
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

bool mustRebase(PerturbedOrbit perturbed, Complex reference) {
  return any(bvec2(norm(add(reference, perturbed.delta)) < norm(perturbed.delta), isEnd(perturbed.index)));
}

void runFloatSteps(inout PerturbedOrbit perturbed, Complex dcMantissa) {
  if (!isRunning(perturbed) || perturbed.exponent < TINY_EXPONENT) return;
  Complex dc = scale(dcMantissa, powerOfTwo(pixelExponent));
  float pixelStep = pixelMantissa * powerOfTwo(pixelExponent);
  Complex reference = inUnits(pointAt(perturbed.index), 0);
  setExponent(perturbed, 0);
  bool rebases = mustRebase(perturbed, reference);
  bool isUnhindered;
  do {
    perturbed.orbit.z = add(reference, perturbed.delta);
    rebase(perturbed, rebases, perturbed.orbit.z);
    Stride kept = Stride(perturbed.orbit, choose(rebases, splat(vec2(0.0)), reference), perturbed.delta, 0.0);
    Stride trial = kept;
    bool isClear = true;
    floatPair(trial, kept, isClear, perturbed.index, dc, pixelStep);
    floatPair(trial, kept, isClear, perturbed.index + 2, dc, pixelStep);
    floatPair(trial, kept, isClear, perturbed.index + 4, dc, pixelStep);
    floatPair(trial, kept, isClear, perturbed.index + 6, dc, pixelStep);
    perturbed.orbit = kept.orbit;
    perturbed.delta = kept.delta;
    perturbed.index += int(kept.steps);
    perturbed.count += kept.steps;
    perturbed.turns -= 1;
    reference = kept.reference;
    rebases = mustRebase(perturbed, reference);
    isUnhindered = any(bvec2(isClear, rebases));
  } while (all(bvec2(isUnhindered, isRunning(perturbed))));
  normalise(perturbed);
}
