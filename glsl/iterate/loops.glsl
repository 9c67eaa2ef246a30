#include "iterate/orbit.glsl"
#include "lanes/channels.glsl"

// |c|² up to which an orbit that has left the bailout radius can never come back. Negative if there is none.
uniform float oneWayNorm;
// An orbit that comes within a distance² of `trapNorm` of the anchor never escapes. The anchor is `trapCenter`; or, with
// SEEKS_CYCLES, the orbit's own place at ever rarer checkpoints (Brent, 1980).
uniform vec2 trapCenter;
uniform float trapNorm;

// A prime, so that the ends of blocks visit every point of nearly any cycle. Written out, as not every compiler unrolls.
#define THREE_TIMES(statement) statement; statement; statement
#define BLOCK_OF(statement) THREE_TIMES(THREE_TIMES(statement)); THREE_TIMES(statement); statement

// Runs whole blocks of steps with one test after each, and leaves each lane before the block in which it escapes.
// Both loops test at the bottom: llvmpipe runs the rest of a loop's body even when every lane has left it.
void runBlocks(inout Orbit orbit, inout lanes count, Complex c, float steps) {
  mask running = both(both(isBounded(orbit), below(count, lanes(INSIDE))), below(norm(c), lanes(oneWayNorm)));
  if (steps < BLOCK_STEPS || !anyLane(running)) return;
  Orbit trial = orbit;
  Complex anchor = splat(trapCenter);
  float done = 0.0;
  float checkpoint = 0.0;
  do {
    BLOCK_OF(advance(trial, c));
    done += BLOCK_STEPS;
    running = both(running, isBounded(trial));
    orbit = choose(running, trial, orbit);
    mask trapped = both(running, below(norm(subtract(trial.z, anchor)), lanes(trapNorm)));
    count = choose(trapped, lanes(INSIDE), choose(running, count + BLOCK_STEPS, count));
    running = both(running, opposite(trapped));
#ifdef SEEKS_CYCLES
    anchor = choose(mask(done >= checkpoint), trial.z, anchor);
    checkpoint = mix(checkpoint, done * 1.5, done >= checkpoint);
#endif
  } while (all(bvec2(done + BLOCK_STEPS <= steps, anyLane(running))));
}

// One tested step, in the lanes that are still running.
void stepOnce(inout Orbit orbit, inout lanes count, inout mask running, Complex c, float lastCount) {
  Orbit next = orbit;
  advance(next, c);
  orbit = choose(running, next, orbit);
  count = choose(running, count + 1.0, count);
  running = both(isBounded(orbit), below(count, lanes(lastCount)));
}

// Runs each lane to the very step at which it escapes, or to `lastCount`.
void runSteps(inout Orbit orbit, inout lanes count, Complex c, float lastCount) {
  mask running = both(isBounded(orbit), below(count, lanes(lastCount)));
  do {
    THREE_TIMES(stepOnce(orbit, count, running, c, lastCount));
  } while (anyLane(running));
}
