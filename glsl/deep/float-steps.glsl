// The fast loop, for a δ within the range of plain floats. It runs batches of eight iterations with no branch, and
// keeps the state after the last iteration that passed its tests. Whatever stops a pixel here is left to
// floatexp-steps.glsl.
#include "deep/difference.glsl"
#include "deep/perturbed-orbit.glsl"

// A perturbed orbit within a batch. `reference` is Z, and `steps` counts the batch's accepted iterations.
struct FloatState {
  Orbit orbit;
  Complex reference;
  Complex delta;
  float steps;
};

// The |δ|² below which a pixel leaves this loop.
const float TINY_NORM = exp2(2.0 * float(TINY_EXPONENT));

// Iterates `trial` once, to the reference point `next`. The result is copied to `accepted` if it and every earlier
// iteration of the batch passed the tests.
void floatStep(inout FloatState trial, inout FloatState accepted, inout bool mayContinue, vec2 next, Complex dc, float pixelStep) {
#ifdef CURVATURE
  bendForStep(trial.orbit, quotient(trial.orbit.dx, trial.orbit.z));
#endif
  advanceTangents(trial.orbit, trial.orbit.z, pixelStep);
#ifdef CURVATURE
  bendForDcTerm(trial.orbit, subtract(trial.orbit.dx, Complex(pixelStep, 0.0)));
#endif
  trial.delta = difference(trial.reference, trial.reference, trial.delta, 1.0, turnOf(trial.orbit));
  countStep(trial.orbit);
#ifndef JULIA
  trial.delta = add(trial.delta, dc);
#endif
  trial.reference = splat(next);
  trial.orbit.z = add(trial.reference, trial.delta);
  ACCUMULATE(trial.orbit)
#ifdef CURVATURE
  ACCUMULATE_SLOPES(trial.orbit, quotient(trial.orbit.dx, trial.orbit.z))
#endif
  bool passes = all(bvec3(mayContinue, isBounded(trial.orbit), norm(trial.delta) > TINY_NORM));
  accepted.orbit = choose(passes, trial.orbit, accepted.orbit);
  accepted.reference = choose(passes, trial.reference, accepted.reference);
  accepted.delta = choose(passes, trial.delta, accepted.delta);
  accepted.steps += float(passes);
  // Rebasing can wait for the end of the batch, unless waiting would lose more than three bits.
  mayContinue = all(bvec2(passes, norm(trial.orbit.z) * 64.0 > norm(trial.delta)));
}

// Two iterations from the reference point at `index`, with one texture fetch.
void floatPair(inout FloatState trial, inout FloatState accepted, inout bool mayContinue, int index, Complex dc, float pixelStep) {
  vec4 pair = tableTexel(pairs, index);
  floatStep(trial, accepted, mayContinue, pair.xy, dc, pixelStep);
  floatStep(trial, accepted, mayContinue, pair.zw, dc, pixelStep);
}

bool mustRebase(PerturbedOrbit perturbed, Complex reference) {
  return any(bvec2(norm(add(reference, perturbed.delta)) < norm(perturbed.delta), isAtEnd(perturbed)));
}

// Runs batches until the pixel is about to escape, δ becomes tiny, or the draw ends. δc is dcMantissa ·
// 2^pixelExponent.
void runFloatSteps(inout PerturbedOrbit perturbed, Complex dcMantissa) {
  if (!isRunning(perturbed) || perturbed.exponent < TINY_EXPONENT) return;
  Complex dc = scale(dcMantissa, powerOfTwo(pixelExponent));
  float pixelStep = pixelMantissa * powerOfTwo(pixelExponent);
  Complex reference = inUnits(pointAt(perturbed.index), 0);
  setExponent(perturbed, 0);
  // A BLA step may have ended here, and its summary knows only the reference's z.
  ACCUMULATE_TINY(perturbed.orbit, add(reference, perturbed.delta), 0.0)
  bool rebases = mustRebase(perturbed, reference);
  bool staysInFloats;
  do {
    perturbed.orbit.z = add(reference, perturbed.delta);
    rebase(perturbed, rebases, perturbed.orbit.z);
    FloatState accepted = FloatState(perturbed.orbit, choose(rebases, splat(vec2(0.0)), reference), perturbed.delta, 0.0);
    FloatState trial = accepted;
    bool mayContinue = true;
    floatPair(trial, accepted, mayContinue, perturbed.index, dc, pixelStep);
    floatPair(trial, accepted, mayContinue, perturbed.index + 2, dc, pixelStep);
    floatPair(trial, accepted, mayContinue, perturbed.index + 4, dc, pixelStep);
    floatPair(trial, accepted, mayContinue, perturbed.index + 6, dc, pixelStep);
    perturbed.orbit = accepted.orbit;
    perturbed.delta = accepted.delta;
    perturbed.index += int(accepted.steps);
    perturbed.count += accepted.steps;
    perturbed.turns -= 1;
    reference = accepted.reference;
    rebases = mustRebase(perturbed, reference);
    staysInFloats = any(bvec2(mayContinue, rebases));
  } while (all(bvec2(staysInFloats, isRunning(perturbed))));
  normalise(perturbed);
}
