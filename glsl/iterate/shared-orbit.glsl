// The samples of a pixel of a Julia set keep to a straight line through its centre's orbit for as long as the pixel's
// footprint is small. So that one orbit is run for them all, and they part only for their last few steps.
#include "iterate/trace.glsl"

#ifdef SHARES_ORBIT
// |z′|² up to which the samples share an orbit.
uniform float sharedStretchNorm;

Complex firstLaneOf(Complex z) { return Complex(lanes(firstOf(z.re)), lanes(firstOf(z.im))); }

#define COPY_FIRST_LANE(name, initial, channel) first.name = lanes(firstOf(orbit.name));

// The first lane's orbit in every lane. Compilers then drop the work of the other three.
Orbit firstLaneOf(Orbit orbit) {
  Orbit first = newOrbit(firstLaneOf(orbit.z));
  first.dx = firstLaneOf(orbit.dx);
  FOR_EACH_ACCUMULATOR(COPY_FIRST_LANE)
  return first;
}

void stepShared(inout Orbit trial, inout Trace trace, inout mask running) {
  advance(trial, trace.c);
  mask isNarrow = both(within(norm(trial.dx), sharedStretchNorm), below(largerPart(trial.z), lanes(mapRadius)));
  running = both(running, both(isNarrow, below(trace.count, lanes(lastCount))));
  keepIfBounded(trial, trace.orbit, trace.count, running, 1.0);
}

void runShared(inout Trace trace) {
  mask running = below(lanes(-0.5), trace.count);
  Orbit trial = trace.orbit;
  Watch watch = Watch(splat(firstAnchor), 0.0);
  float done = 0.0;
  do {
    stepShared(trial, trace, running);
#ifndef LONG_FORMULA
    FOUR_TIMES(stepShared(trial, trace, running));
#endif
    done += 1.0;
    watchForCycles(watch, trace.count, running, trial.z, done);
    trial = firstLaneOf(trial);
    trace.orbit = firstLaneOf(trace.orbit);
    trace.count = lanes(firstOf(trace.count));
    watch.anchor = firstLaneOf(watch.anchor);
    running = mask(firstOf(running));
  } while (firstOf(running));
}

// Moves a sample's trace on to where the shared one stands. `offset` is from the pixel's centre, in the plane.
void joinShared(inout Trace trace, Trace centre, Complex offset) {
  mask hasMoved = below(lanes(0.5), centre.count);
  Orbit moved = centre.orbit;
  moved.z = add(moved.z, multiply(moved.dx, offset));
  trace.orbit = choose(hasMoved, moved, trace.orbit);
  trace.count = choose(hasMoved, centre.count, trace.count);
}
#endif
