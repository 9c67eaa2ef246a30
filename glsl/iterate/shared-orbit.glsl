// In a Julia set, the orbits of a pixel's samples are a linear function of their offsets from its centre for as long as
// the pixel's footprint is small. So only the centre's orbit is run until then, and each sample runs just its last few
// steps.
#include "iterate/plain-orbit.glsl"

#ifdef SHARES_ORBIT
// The |z′|² up to which the samples share an orbit.
uniform float sharedTangentNorm;

Complex firstLaneOf(Complex z) { return Complex(lanes(firstOf(z.re)), lanes(firstOf(z.im))); }

#define COPY_FIRST_LANE(name, initial, channel) first.name = lanes(firstOf(orbit.name));

// Copies the first lane's orbit to every lane. Compilers then drop the work of the other three lanes.
Orbit firstLaneOf(Orbit orbit) {
  Orbit first = newOrbit(firstLaneOf(orbit.z));
  first.dx = firstLaneOf(orbit.dx);
  FOR_EACH_ACCUMULATOR(COPY_FIRST_LANE)
  return first;
}

void stepShared(inout Orbit trial, inout PlainOrbit plain, inout mask running) {
  advance(trial, plain.c);
  mask isNarrow = both(within(norm(trial.dx), sharedTangentNorm), below(largerPart(trial.z), lanes(mapRadius)));
  running = both(running, both(isNarrow, below(plain.count, lanes(lastCount))));
  commitIfBounded(trial, plain.orbit, plain.count, running, 1.0);
}

// Runs the centre's orbit until the pixel's footprint is too wide to share it, or until it ends.
void runShared(inout PlainOrbit plain) {
  mask running = below(lanes(-0.5), plain.count);
  Orbit trial = plain.orbit;
  CycleDetector detector = newCycleDetector();
  float done = 0.0;
  do {
    stepShared(trial, plain, running);
#ifndef LONG_FORMULA
    FOUR_TIMES(stepShared(trial, plain, running));
#endif
    done += 1.0;
    detectCycles(detector, plain.count, running, trial, done);
    trial = firstLaneOf(trial);
    plain.orbit = firstLaneOf(plain.orbit);
    plain.count = lanes(firstOf(plain.count));
    detector.anchor = firstLaneOf(detector.anchor);
    running = mask(firstOf(running));
  } while (firstOf(running));
}

// Moves a sample's orbit on to the step that the shared orbit has reached. `offset` is the sample's offset from the
// pixel's centre, in the plane.
void joinShared(inout PlainOrbit plain, PlainOrbit centerOrbit, Complex offset) {
  mask hasMoved = below(lanes(0.5), centerOrbit.count);
  Orbit moved = centerOrbit.orbit;
  moved.z = add(moved.z, multiply(moved.dx, offset));
  plain.orbit = choose(hasMoved, moved, plain.orbit);
  plain.count = choose(hasMoved, centerOrbit.count, plain.count);
}
#endif
