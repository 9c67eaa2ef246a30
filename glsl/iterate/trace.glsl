// The plain kernel in three parts: begin an orbit, run it, and turn its end into a sample of the field.
#include "iterate/field.glsl"
#include "iterate/loops.glsl"
#include "iterate/main-bulbs.glsl"
#include "iterate/placement.glsl"

uniform vec2 center;
uniform float log2PixelStep;
// c in Julia mode, the first z in Mandelbrot mode.
uniform vec2 constant;
uniform bool startsAtC;
uniform bool skipsMainBulbs;
uniform float lastCount;

struct Trace {
  Orbit orbit;
  Complex c;
  // The steps taken; −1 for a point that begins outside the bailout.
  lanes count;
};

Trace beginTrace(Placement placement) {
  Complex point = add(splat(center), placement.offset);
#ifdef JULIA
  Trace trace = Trace(startOrbit(point, 1.0), splat(constant), lanes(0.0));
#else
  Orbit orbit = startOrbit(choose(mask(startsAtC), point, splat(constant)), float(startsAtC));
  Trace trace = Trace(orbit, point, choose(both(mask(skipsMainBulbs), inMainBulbs(point)), lanes(INSIDE), lanes(0.0)));
#endif
  trace.count = choose(isBounded(trace.orbit), trace.count, lanes(-1.0));
  return trace;
}

// Takes the lanes that stand at step `first` on to step `last`, or to their escape.
void runTrace(inout Trace trace, float first, float last) {
  mask started = both(below(abs(trace.count - first), lanes(0.5)), mask(first >= 0.0 && first < last));
#if defined(BATCHES) && !defined(DOUBLES)
  runBatches(trace.orbit, trace.count, started, trace.c, last - first);
#endif
  runSteps(trace.orbit, trace.count, started, trace.c, last);
}

FieldSample endTrace(Trace trace, Placement placement) {
  Orbit after = trace.orbit;
  advance(after, trace.c);
  after = choose(below(trace.count, lanes(0.0)), trace.orbit, after);
  lanes escape = pick(trace.count, lanes(lastCount), trace.count + 1.0, lanes(INSIDE));
  lanes log2PerPixel = log2PixelStep + placement.log2Stretch;
  FieldSample point = fieldOf(trace.orbit, after, escape, log2PerPixel);
#ifdef JULIA_MAP
  mask isMapped = both(canLookUp(trace.orbit), below(abs(trace.count - 0.5 * lastCount), lanes(0.5 * lastCount)));
  lookUp(point, isMapped, trace.orbit, trace.count, lastCount, log2PerPixel);
#endif
  return point;
}
