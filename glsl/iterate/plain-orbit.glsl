// Iteration without perturbation, in three parts: begin an orbit, run it, and turn its end into a sample of the field.
#include "iterate/field.glsl"
#include "iterate/loops.glsl"
#include "iterate/main-bulbs.glsl"
#include "iterate/placement.glsl"
#include "iterate/slow-steps.glsl"

// log₂ of a pixel's width in the plane.
uniform float log2PixelStep;
// The value of c in Julia mode, and the first z in Mandelbrot mode.
uniform vec2 constant;
// For Mandelbrot mode: whether the first z is c, in place of `constant`.
uniform bool startsAtC;
uniform bool skipsMainBulbs;
// The step at which this draw stops.
uniform float lastCount;

struct PlainOrbit {
  Orbit orbit;
  Complex c;
  // The number of steps taken. It is −1 for a point that begins outside the bailout, and INSIDE once the orbit is known
  // never to escape.
  lanes count;
};

PlainOrbit beginPlainOrbit(Placement placement) {
  Complex point = placement.point;
#ifdef JULIA
  PlainOrbit plain = PlainOrbit(startOrbit(point, 1.0), splat(constant), lanes(0.0));
#else
  Orbit orbit = startOrbit(choose(mask(startsAtC), point, splat(constant)), float(startsAtC));
  PlainOrbit plain = PlainOrbit(orbit, point, choose(both(mask(skipsMainBulbs), inMainBulbs(point)), lanes(INSIDE), lanes(0.0)));
#endif
#ifdef KEEPS_PIXEL
  plain.orbit.pixelRe = point.re;
  plain.orbit.pixelIm = point.im;
#endif
  START_STATISTICS(plain.orbit, log2PixelStep + placement.log2Stretch)
  plain.count = choose(isInBounds(plain.orbit), plain.count, lanes(-1.0));
#ifdef DISC
  plain.count = choose(placement.isBackground, lanes(INSIDE), plain.count);
#endif
  return plain;
}

// Takes the lanes that stand at step `first` on to step `last`, or to their escape.
void runPlainOrbit(inout PlainOrbit plain, float first, float last) {
  mask started = both(below(abs(plain.count - first), lanes(0.5)), mask(first >= 0.0 && first < last));
#ifdef SLOW_STEP_IS_DUE
  runWithSlowSteps(plain.orbit, plain.count, started, plain.c, last);
#else
#if defined(BATCHES) && !defined(DOUBLES)
  runBatches(plain.orbit, plain.count, started, plain.c, last - first);
#endif
  runSteps(plain.orbit, plain.count, started, plain.c, last);
#endif
}

// Takes the step that escapes, and gives the orbit's sample of the field.
FieldSample finishPlainOrbit(PlainOrbit plain, Placement placement) {
  Orbit after = plain.orbit;
  advance(after, plain.c);
  after = choose(below(plain.count, lanes(0.0)), plain.orbit, after);
  lanes escape = pick(plain.count, lanes(lastCount), plain.count + 1.0, lanes(INSIDE));
  lanes log2PerPixel = log2PixelStep + placement.log2Stretch;
  FieldSample point = fieldOf(plain.orbit, after, escape, log2PerPixel);
#ifdef JULIA_MAP
  mask isMapped = both(canLookUp(plain.orbit), below(abs(plain.count - 0.5 * lastCount), lanes(0.5 * lastCount)));
  lookUp(point, isMapped, plain.orbit, plain.count, lastCount, log2PerPixel);
#endif
  pullBack(point, placement);
  return point;
}

// A finished sample, with what the statistics take from the first z of a Julia set.
FieldSample withFirstZ(FieldSample rest, Complex z, Placement placement) {
  FieldSample point = rest;
#ifdef JULIA
  ADD_FIRST_Z(point, z, log2PixelStep + placement.log2Stretch)
#endif
  return point;
}
