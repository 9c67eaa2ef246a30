// Includes the kernel's part of each colouring that has an orbit statistic. A colouring can use all that comes before
// "(statistics)". src/passes/iterate/statistics.ts lists the files, and defines the macros that call their functions,
// such as ACCUMULATE.
#include "formula/functions.glsl"
#include "iterate/orbit.glsl"
#include "lanes/field-sample.glsl"

// The last step of an orbit, from which a statistic's `finish` function sets its channels.
struct OrbitEnd {
  // The orbit at its last step within the bailout, and one step later.
  Orbit before;
  Orbit after;
  // The step at which `after` escaped, or INSIDE.
  lanes count;
  // Whether the orbit escaped or converged, and `after.z` is finite.
  mask hasAfter;
  // Whether it ended by converging, and not by escaping.
  mask hasConverged;
  // The value that ended it: the one that passed the bailout, or the last move if it converged.
  Complex last;
  // Mixing a value from `before` to `after` by this weight, where `hasAfter`, leaves no seam between two counts.
  lanes afterWeight;
};

#define ITERATE
#include "(statistics)"
#undef ITERATE
