// Each loop leaves an orbit at its last bounded step, which `count` numbers.
// They test at the bottom: llvmpipe runs the rest of a loop's body even when every lane has left it.
#include "iterate/advance.glsl"
#include "iterate/julia-map.glsl"
#include "lanes/channels.glsl"

// |c|² up to which blocks are run. With ONE_WAY, it is as far as an orbit that has left the bailout radius cannot come back.
uniform float batchNorm;
// An orbit that comes within a distance² of `settledNorm` of the anchor never escapes. The anchor is `firstAnchor`; or,
// with SEEKS_CYCLES, the orbit's own place at ever rarer checkpoints (Brent, 1980).
uniform vec2 firstAnchor;
uniform float settledNorm;

// Loops are written out, as not every compiler unrolls.
#define THREE_TIMES(statement) statement; statement; statement
#define FOUR_TIMES(statement) statement; statement; statement; statement

struct Watch {
  Complex anchor;
  float checkpoint;
};

// Ends the lanes that have settled, `done` steps into a loop.
void watchForCycles(inout Watch watch, inout lanes count, inout mask running, Complex z, float done) {
  mask settled = both(running, below(norm(subtract(z, watch.anchor)), lanes(settledNorm)));
  count = choose(settled, lanes(INSIDE), count);
  running = both(running, opposite(settled));
#ifdef SEEKS_CYCLES
  watch.anchor = choose(mask(done >= watch.checkpoint), z, watch.anchor);
  watch.checkpoint = mix(watch.checkpoint, done * 1.5, done >= watch.checkpoint);
#endif
}

void stepInBatch(inout Orbit trial, inout mask running, Complex c) {
  advance(trial, c);
#ifndef ONE_WAY
  running = both(running, isBounded(trial));
#endif
}

// Keeps a trial orbit that has taken `steps` more steps, in the lanes where it is still bounded.
void keepIfBounded(Orbit trial, inout Orbit orbit, inout lanes count, inout mask running, float steps) {
  running = both(running, isBounded(trial));
  orbit = choose(running, trial, orbit);
  count += choose(running, lanes(steps), lanes(0.0));
}

// Runs blocks of BLOCK_STEPS steps, a prime, so that their ends visit every point of nearly any cycle. Each lane is left
// where it was last kept before it escapes. With KEEPS_OFTEN, for a dearer step, that is at most four steps back.
void runBatches(inout Orbit orbit, inout lanes count, mask started, Complex c, float steps) {
  mask running = both(started, below(norm(c), lanes(batchNorm)));
  if (steps < BATCH_STEPS || !anyLane(running)) return;
  Orbit trial = orbit;
  Watch watch = Watch(splat(firstAnchor), 0.0);
  float done = 0.0;
  do {
#ifdef KEEPS_OFTEN
    FOUR_TIMES(stepInBatch(trial, running, c));
    keepIfBounded(trial, orbit, count, running, 4.0);
    FOUR_TIMES(stepInBatch(trial, running, c));
    keepIfBounded(trial, orbit, count, running, 4.0);
    FOUR_TIMES(stepInBatch(trial, running, c));
    stepInBatch(trial, running, c);
    keepIfBounded(trial, orbit, count, running, 5.0);
#else
    THREE_TIMES(FOUR_TIMES(stepInBatch(trial, running, c)));
    stepInBatch(trial, running, c);
    keepIfBounded(trial, orbit, count, running, BATCH_STEPS);
#endif
    done += BATCH_STEPS;
    watchForCycles(watch, count, running, trial.z, done);
    running = both(running, opposite(canLookUp(trial)));
  } while (all(bvec2(done + BATCH_STEPS <= steps, anyLane(running))));
}

void stepOnce(inout Orbit trial, inout Orbit orbit, inout lanes count, inout mask running, Complex c, float lastCount) {
  advance(trial, c);
  running = both(running, below(count, lanes(lastCount)));
  keepIfBounded(trial, orbit, count, running, 1.0);
#ifndef BATCHES
  running = both(running, opposite(canLookUp(trial)));
#endif
}

// Runs each lane to the very step before it escapes, or to `lastCount`.
void runSteps(inout Orbit orbit, inout lanes count, mask started, Complex c, float lastCount) {
  mask running = both(started, opposite(canLookUp(orbit)));
  Orbit trial = orbit;
  Watch watch = Watch(splat(firstAnchor), 0.0);
  float done = 0.0;
#ifdef DOUBLES
  // With one orbit to a thread a test is a branch, which costs next to nothing.
  while (running && count < lastCount) {
    float pause = min(count + BATCH_STEPS, lastCount);
    do {
      advance(trial, c);
      if (!isBounded(trial)) return;
      orbit = trial;
      count += 1.0;
    } while (count < pause);
    done += BATCH_STEPS;
    watchForCycles(watch, count, running, trial.z, done);
  }
#else
  do {
#ifdef BATCHES
    FOUR_TIMES(stepOnce(trial, orbit, count, running, c, lastCount));
    stepOnce(trial, orbit, count, running, c, lastCount);
#else
#ifdef LONG_FORMULA
    stepOnce(trial, orbit, count, running, c, lastCount);
#else
    THREE_TIMES(stepOnce(trial, orbit, count, running, c, lastCount));
#endif
    done += 1.0;
    watchForCycles(watch, count, running, trial.z, done);
#endif
  } while (anyLane(running));
#endif
}
