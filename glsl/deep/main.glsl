// The perturbation kernel. It iterates up to iteration `lastCount` and writes the field, or with CURVATURE the state of
// a block of pixels. With CHUNKED, a draw runs for at most `turns` loop turns, and saves each perturbed orbit for the
// next draw. The last draw writes the field, with the count UNFINISHED for an orbit that needs more turns.
uniform float lastCount;

#include "deep/float-steps.glsl"
#include "deep/store-block.glsl"
#include "deep/floatexp-steps.glsl"
#include "iterate/field.glsl"
#include "iterate/placement.glsl"
#include "iterate/saved-orbit.glsl"
#include "iterate/store-field.glsl"

// The reference orbit's c.
uniform vec2 constant;
uniform int turns;

#ifdef CHUNKED
void loadPerturbed(inout PerturbedOrbit perturbed) {
  loadOrbit(perturbed.orbit);
  perturbed.isDone = LOAD(saved, 0) < 0.0;
  perturbed.delta = LOAD_PAIR(PERTURBED);
  perturbed.checkpointZ = LOAD_PAIR(PERTURBED + 2);
  perturbed.exponent = int(LOAD(saved, PERTURBED + 4));
  perturbed.checkpointExponent = int(LOAD(saved, PERTURBED + 5));
  perturbed.index = int(LOAD(saved, PERTURBED + 6));
  perturbed.count = LOAD(saved, PERTURBED + 7);
  perturbed.nextCheckpoint = LOAD(saved, PERTURBED + 8);
#ifdef TURNS
  perturbed.endIndex = int(LOAD(saved, PERTURBED + 9));
  perturbed.checkpointTurn = LOAD(saved, PERTURBED + 10);
#endif
}

void savePerturbed(PerturbedOrbit perturbed) {
  saveOrbit(perturbed.orbit);
  // iterate/unfinished.glsl takes a negative first channel to mean that the orbit is finished.
  STORE(0, perturbed.isDone || perturbed.count >= lastCount ? -1.0 : lastCount);
  STORE_PAIR(PERTURBED, perturbed.delta);
  STORE_PAIR(PERTURBED + 2, perturbed.checkpointZ);
  STORE(PERTURBED + 4, float(perturbed.exponent));
  STORE(PERTURBED + 5, float(perturbed.checkpointExponent));
  STORE(PERTURBED + 6, float(perturbed.index));
  STORE(PERTURBED + 7, perturbed.count);
  STORE(PERTURBED + 8, perturbed.nextCheckpoint);
#ifdef TURNS
  STORE(PERTURBED + 9, float(perturbed.endIndex));
  STORE(PERTURBED + 10, perturbed.checkpointTurn);
#endif
}
#endif

void main() {
  Placement placement = place(laneX(), laneY());
  Complex offset = placement.offset;
  Complex zero = splat(vec2(0.0));
#ifdef JULIA
  PerturbedOrbit perturbed = PerturbedOrbit(startOrbit(zero, pixelMantissa), offset, pixelExponent, firstIndex, 0.0, false, zero, 0, 0.0, turns, lastIndex, 0.0);
  normalise(perturbed);
  float log2Dc = -1e30;
#else
  PerturbedOrbit perturbed = PerturbedOrbit(startOrbit(zero, 0.0), zero, ZERO_EXPONENT, firstIndex, 0.0, false, zero, 0, 0.0, turns, lastIndex, 0.0);
  float log2Dc = log2Modulus(offset) + float(pixelExponent);
#ifdef KEEPS_PIXEL
  perturbed.orbit.pixelRe = constant.x + offset.re * powerOfTwo(pixelExponent);
  perturbed.orbit.pixelIm = constant.y + offset.im * powerOfTwo(pixelExponent);
#endif
#endif
  perturbed.orbit.z = fullZ(perturbed, pointAt(firstIndex), 0);
  START_STATISTICS(perturbed.orbit, placement.log2Stretch)
  bool beginsBounded = isBounded(perturbed.orbit);
  perturbed.isDone = !beginsBounded || placement.isBackground;
#ifdef CHUNKED
  if (resumes) loadPerturbed(perturbed);
#endif

  if (isRunning(perturbed)) {
    do {
      runFloatExpSteps(perturbed, offset);
      runBlaSteps(perturbed, offset, log2Dc);
      runFloatSteps(perturbed, offset);
    } while (isRunning(perturbed));
  }

#ifdef CHUNKED
  if (!isLastChunk || !(perturbed.isDone || perturbed.count >= lastCount)) {
    savePerturbed(perturbed);
    if (isLastChunk) STORE(0, UNFINISHED);
    return;
  }
#endif
  // The escaping iteration is far from 0, so plain floats are precise enough for it.
  setExponent(perturbed, 0);
  Orbit after = perturbed.orbit;
  advanceTangents(after, after.z, pixelMantissa * powerOfTwo(pixelExponent));
#ifdef JULIA
  after.z = formula(nextStepOf(after, splat(constant)));
#else
  after.z = formula(nextStepOf(after, add(splat(constant), scale(offset, powerOfTwo(pixelExponent)))));
#endif
  countStep(after);
#ifdef CURVATURE
  storeBlock(perturbed.orbit, after.z, beginsBounded ? perturbed.count : UNSOLVED);
#else
  ACCUMULATE(after)
  float escape = pick(perturbed.count, lastCount, perturbed.count + float(beginsBounded), INSIDE);
  FieldSample point = fieldOf(perturbed.orbit, choose(beginsBounded, after, perturbed.orbit), escape, placement.log2Stretch);
#ifdef JULIA
  ADD_FIRST_Z(point, add(splat(center), scale(offset, powerOfTwo(pixelExponent))), placement.log2Stretch + log2(pixelMantissa) + float(pixelExponent))
#endif
  pullBack(point, placement);
  storeField(point);
#endif
}
