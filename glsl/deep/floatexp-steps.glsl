// Single iterations in floatexp arithmetic, for a δ of any size. They are slow, so they run only where neither a BLA
// step nor the float loop can.
#include "deep/difference.glsl"
#include "deep/bla.glsl"

// Z + δ, in units of 2^exponent.
Complex fullZ(PerturbedOrbit perturbed, FloatExpPoint reference, int exponent) {
  return add(inUnits(reference, exponent), scale(perturbed.delta, powerOfTwo(perturbed.exponent - exponent)));
}

// Iterates at least once, which tells whether the orbit escapes here. While δ is too small for the float loop, it goes
// on to the next index at which a BLA step can begin.
void runFloatExpSteps(inout PerturbedOrbit perturbed, Complex dc) {
  FloatExpPoint reference = pointAt(perturbed.index);
  bool isTiny;
  do {
    if (isAtEnd(perturbed)) setExponent(perturbed, max(perturbed.exponent, exponentOf(reference)));
    Complex z = fullZ(perturbed, reference, perturbed.exponent);
    bool rebases = any(bvec2(norm(z) < norm(perturbed.delta), isAtEnd(perturbed)));
    rebase(perturbed, rebases, z);
    if (any(bvec2(rebases, perturbed.index == 0))) {
      reference = FloatExpPoint(splat(vec2(0.0)), ivec2(ZERO_EXPONENT));
      normalise(perturbed);
    }

    int unit = max(exponentOf(reference), perturbed.exponent);
    Complex scaled = fullZ(perturbed, reference, unit);
    perturbed.orbit.z = scale(scaled, powerOfTwo(unit));
    if (perturbed.count > 0.0) {
      ACCUMULATE_TINY(perturbed.orbit, scaled, float(unit))
    }
    float turn = turnOf(perturbed.orbit);
    PerturbedOrbit next = perturbed;
    next.delta = difference(inUnits(reference, unit), inUnits(reference, perturbed.exponent), perturbed.delta, powerOfTwo(perturbed.exponent - unit), turn);
#ifdef CURVATURE
    bendForStep(next.orbit, scale(ratio(next.orbit.dx, scaled), powerOfTwo(perturbed.exponent - unit)));
#endif
    advanceTangents(next.orbit, scaled, 0.0);
    next.exponent += (POWER_AT(turn) - 1) * unit;
    countStep(next.orbit);
    addDcTerm(next, dc, splat(vec2(1.0, 0.0)), splat(vec2(0.0, 1.0)), pixelExponent);
    next.index += 1;
    next.count += 1.0;
    reference = pointAt(next.index);
    next.orbit.z = fullZ(next, reference, 0);
    WITH_PLAIN_TANGENTS(next, ACCUMULATE(next.orbit))
#ifdef CURVATURE
    ACCUMULATE_SLOPES(next.orbit, ratio(scale(next.orbit.dx, powerOfTwo(next.exponent)), next.orbit.z))
#endif

    if (isBounded(next.orbit)) perturbed = next;
    else perturbed.isDone = true;
#ifdef JULIA
    // Only an attracting cycle shrinks an offset to nothing.
    if (perturbed.exponent == ZERO_EXPONENT) perturbed.count = INSIDE;
#endif
    perturbed.turns -= 1;
    isTiny = perturbed.exponent < TINY_EXPONENT;
  } while (all(bvec3(isRunning(perturbed), isTiny, !canBeginBlaStep(perturbed.index))));
}
