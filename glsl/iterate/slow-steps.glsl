// Runs an orbit whose statistic has slow work at a few of its steps, such as a texture fetch. llvmpipe runs both sides of
// every branch, so the work cannot be in the usual loops. They stop before a step that needs it, as they do before an
// escape, and go on after the slow loop here.
#include "iterate/loops.glsl"

#ifdef SLOW_STEP_IS_DUE
// Such steps come in runs, so the slow loop goes on until this many in a row have not needed it.
const float PATIENCE = 4.0;

// Takes one step or more in the lanes that are `running`, and ends those that escape, repeat or reach `lastCount`.
void runSlowSteps(inout Orbit orbit, inout lanes count, inout mask running, Complex c, float lastCount, inout CycleDetector detector, inout float done) {
  float quietSteps = PATIENCE;
  do {
    Orbit trial = orbit;
    advance(trial, c);
    running = both(running, both(below(count, lanes(lastCount)), isBounded(trial)));
    quietSteps = anyLane(both(running, SLOW_STEP_IS_DUE(trial))) ? 0.0 : quietSteps + 1.0;
    // A cycle cannot be cut short while each turn of it still changes the statistic.
    mask hasChanged = TAKE_SLOW_STEP(trial);
    detector.anchor = choose(hasChanged, splat(firstAnchor), detector.anchor);
    orbit = choose(running, trial, orbit);
    count += choose(running, lanes(1.0), lanes(0.0));
    done += 1.0;
    detectCycles(detector, count, running, orbit, done);
  } while (all(bvec2(quietSteps < PATIENCE, anyLane(running))));
}

void runWithSlowSteps(inout Orbit orbit, inout lanes count, mask started, Complex c, float lastCount) {
  mask running = started;
  CycleDetector detector = newCycleDetector();
  float done = 0.0;
  do {
#ifdef BATCHES
    runBatches(orbit, count, running, c, lastCount - largestOf(choose(running, count, lanes(0.0))));
#endif
    runSteps(orbit, count, running, c, lastCount);
    runSlowSteps(orbit, count, running, c, lastCount, detector, done);
  } while (anyLane(running));
}
#endif
