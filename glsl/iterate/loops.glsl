// The iteration loops of the plain kernel. Each leaves an orbit at its last bounded step, whose number is `count`.
// The loops test at the bottom, because llvmpipe runs the rest of a loop's body even when every lane has left the loop.
#include "iterate/advance.glsl"
#include "iterate/julia-map.glsl"
#include "lanes/channels.glsl"

// The |c|² up to which steps run in batches. With ESCAPE_IS_FINAL, an orbit with such a c cannot come back once it has
// left the bailout radius, so one test at the end of a batch is enough.
uniform float batchNorm;
// An orbit whose squared distance from the anchor falls under `settledNorm` never escapes. The anchor is `firstAnchor`.
// With MOVES_ANCHOR it moves to the orbit's own z at ever rarer checkpoints (Brent, 1980).
uniform vec2 firstAnchor;
uniform float settledNorm;

// These macros unroll loops by hand, since not every compiler unrolls.
#define THREE_TIMES(statement) statement; statement; statement
#define FOUR_TIMES(statement) statement; statement; statement; statement

struct CycleDetector {
  Complex anchor;
  // The value of `done` at which the anchor next moves.
  float checkpoint;
  // For a hybrid: the turn at the anchor. The same z at another turn is no cycle.
  lanes turn;
};

CycleDetector newCycleDetector() { return CycleDetector(splat(firstAnchor), 0.0, lanes(0.0)); }

// Ends the lanes that have come back to the anchor, with the count INSIDE. `done` is the loop's progress so far.
void detectCycles(inout CycleDetector detector, inout lanes count, inout mask running, Orbit orbit, float done) {
  mask settled = both(running, below(norm(subtract(orbit.z, detector.anchor)), lanes(settledNorm)));
  settled = both(settled, maySettle(orbit));
#ifdef TURNS
  settled = both(settled, below(abs(orbit.turn - detector.turn), lanes(0.5)));
  detector.turn = choose(mask(done >= detector.checkpoint), orbit.turn, detector.turn);
#endif
  count = choose(settled, lanes(INSIDE), count);
  running = both(running, opposite(settled));
#ifdef MOVES_ANCHOR
  detector.anchor = choose(mask(done >= detector.checkpoint), orbit.z, detector.anchor);
  detector.checkpoint = done >= detector.checkpoint ? done * 1.5 : detector.checkpoint;
#endif
}

void stepInBatch(inout Orbit trial, inout mask running, Complex c) {
  advance(trial, c);
#ifndef ESCAPE_IS_FINAL
  running = both(running, isBounded(trial));
#endif
}

// Commits a trial orbit that has taken `steps` more steps, in the lanes where it is still bounded.
void commitIfBounded(Orbit trial, inout Orbit orbit, inout lanes count, inout mask running, float steps) {
  running = both(running, isBounded(trial));
#ifdef SLOW_STEP_IS_DUE
  running = both(running, opposite(SLOW_STEP_IS_DUE(trial)));
#endif
  orbit = choose(running, trial, orbit);
  count += choose(running, lanes(steps), lanes(0.0));
}

#ifdef ROUND_STEPS
// With ROUND_STEPS, a hybrid runs in whole rounds of its turns, and every running lane begins a round at turn 0. Setting
// the turn to that constant lets the compiler work out each step's turn, and drop the other turns' formulas.
void roundInBatch(inout Orbit trial, inout mask running, Complex c) {
  trial.turn = lanes(0.0);
  EACH_STEP_OF_ROUND(stepInBatch(trial, running, c));
}
#endif

// Runs batches of BATCH_STEPS steps. That number is a prime, so that the batches' ends visit every point of nearly any
// cycle. Each lane is left at its last commit before it escapes, and `runSteps` repeats the steps since then. With
// COMMITS_OFTEN, which is for costlier steps, that is at most four steps. A hybrid's batch is a whole number of rounds
// instead, as each of its cycles is.
void runBatches(inout Orbit orbit, inout lanes count, mask started, Complex c, float steps) {
  mask running = both(started, below(norm(c), lanes(batchNorm)));
  if (steps < BATCH_STEPS || !anyLane(running)) return;
  Orbit trial = orbit;
  CycleDetector detector = newCycleDetector();
  float done = 0.0;
  do {
#if defined(COMMITS_OFTEN) && defined(ROUND_STEPS)
    EACH_ROUND_OF_BATCH(roundInBatch(trial, running, c); commitIfBounded(trial, orbit, count, running, ROUND_STEPS));
#elif defined(COMMITS_OFTEN)
    FOUR_TIMES(stepInBatch(trial, running, c));
    commitIfBounded(trial, orbit, count, running, 4.0);
    FOUR_TIMES(stepInBatch(trial, running, c));
    commitIfBounded(trial, orbit, count, running, 4.0);
    FOUR_TIMES(stepInBatch(trial, running, c));
    stepInBatch(trial, running, c);
    commitIfBounded(trial, orbit, count, running, 5.0);
#else
#ifdef ROUND_STEPS
    EACH_ROUND_OF_BATCH(roundInBatch(trial, running, c));
#else
    THREE_TIMES(FOUR_TIMES(stepInBatch(trial, running, c)));
    stepInBatch(trial, running, c);
#endif
    commitIfBounded(trial, orbit, count, running, BATCH_STEPS);
#endif
    done += BATCH_STEPS;
    detectCycles(detector, count, running, trial, done);
    running = both(running, opposite(canLookUp(trial)));
  } while (all(bvec2(done + BATCH_STEPS <= steps, anyLane(running))));
}

void stepOnce(inout Orbit trial, inout Orbit orbit, inout lanes count, inout mask running, Complex c, float lastCount) {
  advance(trial, c);
  running = both(running, below(count, lanes(lastCount)));
  commitIfBounded(trial, orbit, count, running, 1.0);
#ifndef BATCHES
  running = both(running, opposite(canLookUp(trial)));
#endif
}

// Runs each lane to the very step before it escapes, or to `lastCount`.
void runSteps(inout Orbit orbit, inout lanes count, mask started, Complex c, float lastCount) {
  mask running = both(started, opposite(canLookUp(orbit)));
  Orbit trial = orbit;
  CycleDetector detector = newCycleDetector();
  float done = 0.0;
  // The CPU engine has one orbit in each thread, so a test is a branch, which costs next to nothing.
#if defined(DOUBLES) && defined(ROUND_STEPS)
#define STEP_OR_RETURN advance(trial, c); if (count >= lastCount || !isBounded(trial)) return; orbit = trial; count += 1.0
  while (running) {
    float nextCycleTest = count + BATCH_STEPS;
    do {
      trial.turn = 0.0;
      EACH_STEP_OF_ROUND(STEP_OR_RETURN);
    } while (count < nextCycleTest);
    done += BATCH_STEPS;
    detectCycles(detector, count, running, trial, done);
  }
#elif defined(DOUBLES)
  while (running && count < lastCount) {
    float nextCycleTest = min(count + BATCH_STEPS, lastCount);
    do {
      advance(trial, c);
      if (!isBounded(trial)) return;
      orbit = trial;
      count += 1.0;
    } while (count < nextCycleTest);
    done += BATCH_STEPS;
    detectCycles(detector, count, running, trial, done);
  }
#else
  do {
#if defined(ROUND_STEPS)
    trial.turn = lanes(0.0);
    EACH_STEP_OF_ROUND(stepOnce(trial, orbit, count, running, c, lastCount));
#elif defined(BATCHES)
    FOUR_TIMES(stepOnce(trial, orbit, count, running, c, lastCount));
    stepOnce(trial, orbit, count, running, c, lastCount);
#elif defined(LONG_FORMULA)
    stepOnce(trial, orbit, count, running, c, lastCount);
#else
    THREE_TIMES(stepOnce(trial, orbit, count, running, c, lastCount));
#endif
#ifndef BATCHES
    done += 1.0;
    detectCycles(detector, count, running, trial, done);
#endif
  } while (anyLane(running));
#endif
}
