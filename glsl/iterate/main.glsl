// Takes each pixel's orbit from step `firstCount` to step `lastCount`, and writes the field. Row 0 is the top.
// With CHUNKED, it may begin from saved orbits and end by saving them, so that no one draw runs long.
#include "iterate/loops.glsl"
#include "iterate/main-bulbs.glsl"
#include "iterate/smooth-count.glsl"

uniform vec2 center;
// The place of `center` in pixels, and the move in the plane for a pixel to the right and a pixel down.
uniform vec2 centerPixel;
uniform vec2 perColumn;
uniform vec2 perRow;
// c in Julia mode, the first z in Mandelbrot mode.
uniform vec2 constant;
uniform bool skipsMainBulbs;
uniform float firstCount;
uniform float lastCount;
uniform float log2Bailout;
uniform bool isSmooth;

layout(location = 0) out vec4 sheets[OUTPUT_SHEETS];

#ifdef CHUNKED
uniform sampler2D saved[OUTPUT_SHEETS];
uniform bool isLastChunk;
#endif

void main() {
  lanes x = laneX() - centerPixel.x;
  lanes y = laneY() - centerPixel.y;
  Complex point = Complex(center.x + (x * perColumn.x + y * perRow.x), center.y + (x * perColumn.y + y * perRow.y));
#ifdef JULIA
  Complex c = splat(constant);
  Orbit orbit = Orbit(point);
  lanes count = lanes(0.0);
#else
  Complex c = point;
  Orbit orbit = Orbit(splat(constant));
  lanes count = choose(both(mask(skipsMainBulbs), inMainBulbs(c)), lanes(INSIDE), lanes(0.0));
#endif

#ifdef CHUNKED
  if (firstCount > 0.0) {
    count = LOAD(saved, 0);
    orbit.z = Complex(LOAD(saved, 1), LOAD(saved, 2));
  }
#endif

  runBlocks(orbit, count, c, lastCount - firstCount);
  runSteps(orbit, count, c, lastCount);

#ifdef CHUNKED
  if (!isLastChunk) {
    STORE(sheets, 0, count);
    STORE(sheets, 1, orbit.z.re);
    STORE(sheets, 2, orbit.z.im);
    return;
  }
#endif
  lanes escape = count + (isSmooth ? smoothPart(orbit.z, log2Bailout) : lanes(0.0));
  STORE(sheets, 0, choose(isBounded(orbit), lanes(INSIDE), escape));
}
