// Takes each pixel's orbit from step `firstCount` to step `lastCount`, and writes the field.
// With CHUNKED, it may begin from saved orbits and end by saving them, so that no one draw runs long.
#include "iterate/field.glsl"
#include "iterate/loops.glsl"
#include "iterate/main-bulbs.glsl"
#include "iterate/placement.glsl"
#include "iterate/saved-orbit.glsl"

uniform vec2 center;
uniform float log2PixelStep;
// c in Julia mode, the first z in Mandelbrot mode.
uniform vec2 constant;
uniform bool startsAtC;
uniform bool skipsMainBulbs;
uniform float firstCount;
uniform float lastCount;

void main() {
  Placement placement = place();
  Complex point = add(splat(center), placement.offset);
#ifdef JULIA
  Complex c = splat(constant);
  Orbit orbit = startOrbit(point, 1.0);
  lanes count = lanes(0.0);
#else
  Complex c = point;
  Orbit orbit = startOrbit(choose(mask(startsAtC), c, splat(constant)), float(startsAtC));
  lanes count = choose(both(mask(skipsMainBulbs), inMainBulbs(c)), lanes(INSIDE), lanes(0.0));
#endif
  mask beginsBounded = isBounded(orbit);
  count = choose(beginsBounded, count, lanes(-1.0));

#ifdef CHUNKED
  if (resumes) {
    count = LOAD(saved, 0);
    loadOrbit(orbit);
  }
#endif

  mask started = below(abs(count - firstCount), lanes(0.5));
#if defined(BLOCKS) && !defined(DOUBLES)
  runBlocks(orbit, count, started, c, lastCount - firstCount);
#endif
  runSteps(orbit, count, started, c, lastCount);

#ifdef CHUNKED
  if (!isLastChunk) {
    STORE(sheets, 0, count);
    saveOrbit(orbit);
    return;
  }
#endif
  Orbit after = orbit;
  advance(after, c);
  lanes escape = pick(count, lanes(lastCount), count + 1.0, lanes(INSIDE));
  writeField(orbit, choose(beginsBounded, after, orbit), escape, log2PixelStep + placement.log2Stretch);
}
