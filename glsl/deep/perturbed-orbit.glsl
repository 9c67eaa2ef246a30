// Perturbation (Martin, 2013): a pixel's orbit z is kept as its offset δ from a reference orbit Z.
#include "deep/curvature.glsl"
#include "deep/reference.glsl"
#include "iterate/advance.glsl"
#include "lanes/channels.glsl"

// δ and the tangents in `orbit` are mantissas, in units of 2^exponent. The tangents are derivatives per pixel.
struct PerturbedOrbit {
  Orbit orbit;
  Complex delta;
  int exponent;
  // The index of Z in the reference tables.
  int index;
  // The number of iterations so far.
  float count;
  bool isDone;
  // Cycle detection compares z at each rebase with z at an earlier rebase, checkpointZ · 2^checkpointExponent.
  Complex checkpointZ;
  int checkpointExponent;
  // The count from which the next rebase becomes the checkpoint.
  float nextCheckpoint;
  // Loop turns left in this draw.
  int turns;
  // For a hybrid: the index of the last point of the reference orbit that Z is on, and the hybrid's turn at the checkpoint.
  int endIndex;
  float checkpointTurn;
};

#ifdef TURNS
float turnOf(Orbit orbit) { return orbit.turn; }
bool isAtEnd(PerturbedOrbit perturbed) { return perturbed.index == perturbed.endIndex; }
#else
float turnOf(Orbit orbit) { return 0.0; }
bool isAtEnd(PerturbedOrbit perturbed) { return any(bvec2(perturbed.index == criticalEnd, perturbed.index == lastIndex)); }
#endif

// A pixel's width is pixelMantissa · 2^pixelExponent. `perColumn` and `perRow` are in that power of two as well.
uniform float pixelMantissa;
uniform int pixelExponent;
// The squared relative distance within which z at a rebase counts as equal to z at the checkpoint.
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

// Runs statements for which the tangents must be plain floats, and then puts their mantissas back.
#ifdef STATISTICS_READ_TANGENTS
void copyTangents(inout Orbit orbit, Orbit from) {
  orbit.dx = from.dx;
#ifdef SKEW_TANGENT
  orbit.dy = from.dy;
#endif
}
#define WITH_PLAIN_TANGENTS(state, statements) { Orbit kept = state.orbit; scaleTangents(state.orbit, powerOfTwo(state.exponent)); statements copyTangents(state.orbit, kept); }
#else
#define WITH_PLAIN_TANGENTS(state, statements) statements
#endif

// Rescales the mantissas to units of 2^exponent. The values that they stand for are unchanged.
void setExponent(inout PerturbedOrbit perturbed, int exponent) {
  float factor = powerOfTwo(perturbed.exponent - exponent);
  perturbed.delta = scale(perturbed.delta, factor);
  scaleTangents(perturbed.orbit, factor);
  perturbed.exponent = exponent;
}

// Chooses the exponent so that the larger part of δ's mantissa is from 1 to 2.
void normalise(inout PerturbedOrbit perturbed) {
  setExponent(perturbed, perturbed.exponent + max(exponentOf(largerPart(perturbed.delta)), -100));
  perturbed.exponent = max(perturbed.exponent, ZERO_EXPONENT);
}

// Adds an iteration's or a BLA step's term in δc: `perC` to δ, and `perX` and `perY` to the tangents. All three are in
// units of 2^exponent. A Julia set has no such term.
void addDcTerm(inout PerturbedOrbit perturbed, Complex perC, Complex perX, Complex perY, int exponent) {
#ifndef JULIA
  setExponent(perturbed, max(perturbed.exponent, exponent));
  float factor = powerOfTwo(exponent - perturbed.exponent);
  perturbed.delta = add(perturbed.delta, scale(perC, factor));
#ifdef TANGENT
  Complex tangentBefore = perturbed.orbit.dx;
  perturbed.orbit.dx = add(perturbed.orbit.dx, scale(perX, factor * pixelMantissa));
  bendForDcTerm(perturbed.orbit, tangentBefore);
#endif
#ifdef SKEW_TANGENT
  perturbed.orbit.dy = add(perturbed.orbit.dy, scale(perY, factor * pixelMantissa));
#endif
#endif
  normalise(perturbed);
}

// Advances the tangents through one iteration at z. `perC` is the change of c from one pixel to the next.
void advanceTangents(inout Orbit orbit, Complex z, float perC) {
  Step at = stepOf(z, z);
  at.turn = turnOf(orbit);
#ifdef TANGENT
  orbit.dx = tangent(at, stepOf(orbit.dx, splat(C_PER_X * perC)));
#endif
#ifdef SKEW_TANGENT
  orbit.dy = tangent(at, stepOf(orbit.dy, splat(C_PER_X.yx * perC)));
#endif
}

// Rebasing (Zhuoran, 2021): when |z| < |δ|, rounding would swallow a pixel's difference from its neighbours, so the
// pixel moves to the start of the critical orbit, with its full z as δ. `z` is in units of 2^perturbed.exponent. A
// pixel that rebases twice at the same z is periodic, and so inside the set. A hybrid moves to the critical orbit that
// begins with its own turn (as in Fraktaler 3), and is periodic only if the turn is the same too.
void rebase(inout PerturbedOrbit perturbed, bool isNeeded, Complex z) {
  perturbed.delta = choose(isNeeded, z, perturbed.delta);
#ifdef TURNS
  if (isNeeded) {
    vec4 critical = tableTexel(criticalOrbits, int(perturbed.orbit.turn));
    perturbed.index = int(critical.x);
    perturbed.endIndex = int(critical.y);
  }
#else
  perturbed.index = isNeeded ? 0 : perturbed.index;
#endif
  Complex checkpointZ = scale(perturbed.checkpointZ, powerOfTwo(min(perturbed.checkpointExponent - perturbed.exponent, 30)));
  bool repeats = all(bvec3(isNeeded, maySettle(perturbed.orbit), norm(subtract(z, checkpointZ)) < repeatNorm * norm(z)));
  bool isCheckpoint = all(bvec2(isNeeded, perturbed.count >= perturbed.nextCheckpoint));
#ifdef TURNS
  repeats = all(bvec2(repeats, perturbed.orbit.turn == perturbed.checkpointTurn));
  perturbed.checkpointTurn = choose(isCheckpoint, perturbed.orbit.turn, perturbed.checkpointTurn);
#endif
  perturbed.checkpointZ = choose(isCheckpoint, z, perturbed.checkpointZ);
  perturbed.checkpointExponent = isCheckpoint ? perturbed.exponent : perturbed.checkpointExponent;
  perturbed.nextCheckpoint = choose(isCheckpoint, perturbed.count * 1.25, perturbed.nextCheckpoint);
  perturbed.count = choose(repeats, INSIDE, perturbed.count);
}
